//! The built-ins of SWRL (section 8 of the submission), but for those on lists and URIs.
//!
//! Each is a relation. Arguments of the wrong type are not in it, so an error of XPath is a built-in that is false.

mod arithmetic;
mod dates;
mod table;
#[cfg(test)]
mod tests;
mod text;

pub(crate) use table::BuiltIn;
