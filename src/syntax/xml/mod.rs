//! What RDF/XML and OWL/XML share.

mod entities;
mod reader;

pub(crate) use reader::{Attribute, Element, Name, Reader};

use crate::error::{Error, Result};
use crate::syntax::iri::excerpt;

/// Appends text as character data, or as the value of an attribute.
pub(super) fn escape(out: &mut String, text: &str, in_attribute: bool) -> Result<()> {
    for c in text.chars() {
        match c {
            '&' => out.push_str("&amp;"),
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '\r' => out.push_str("&#13;"),
            '"' if in_attribute => out.push_str("&quot;"),
            '\n' if in_attribute => out.push_str("&#10;"),
            '\t' if in_attribute => out.push_str("&#9;"),
            '\n' | '\t' => out.push(c),
            '\0'..' ' | '\u{FFFE}' | '\u{FFFF}' => {
                let code = u32::from(c);
                let text = excerpt(text);
                return Err(Error::Input(format!(
                    "XML cannot hold the character U+{code:04X} of {text:?}; write Turtle"
                )));
            }
            _ => out.push(c),
        }
    }
    Ok(())
}

pub(super) fn escaped(text: &str, in_attribute: bool) -> Result<String> {
    let mut out = String::new();
    escape(&mut out, text, in_attribute)?;
    Ok(out)
}

/// Appends an attribute, with a space before it.
pub(super) fn attribute(out: &mut String, name: &str, value: &str) -> Result<()> {
    out.extend([" ", name, "=\""]);
    escape(out, value, true)?;
    out.push('"');
    Ok(())
}

/// Markup with character references for all that is not ASCII, which every legacy encoding can hold.
pub(super) fn in_ascii(markup: &str) -> String {
    markup.chars().map(|c| if c.is_ascii() { c.to_string() } else { format!("&#{};", u32::from(c)) }).collect()
}
