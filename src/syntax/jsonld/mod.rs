//! JSON-LD. Oxigraph's parser reads it, and says nothing of places, so an edit first finds where each quad stands.

mod changes;
mod compact;
mod context;
mod depth;
mod edit;
mod json;
mod outline;
mod parse;
mod print;
mod retype;
mod sites;
mod spellings;
mod surroundings;

pub(super) use edit::edit;
pub(super) use parse::{JSON_LD, parse};
