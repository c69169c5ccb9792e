//! Turns a change of quads into a change of a JSON-LD text, and proves it by parsing the result.

use rustc_hash::FxHashSet;

use super::parse::NamedText;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::store::{Edit, Terms};
use crate::syntax::digest::Digest;
use crate::syntax::editing::editor::Original;
use crate::syntax::editing::splice::{self, Splice};
use crate::syntax::jsonld;

/// The verified splices, or nothing if the text has to be written afresh.
pub(crate) fn splices(
    terms: &Terms,
    document: Original<'_>,
    edit: &Edit,
    control: &Control,
) -> Result<Option<Vec<Splice>>> {
    let Some(splice) = jsonld::edit(terms, document, edit) else { return Ok(None) };
    let splices = vec![splice];
    let text: String = splice::apply(document.text, &splices).collect();
    let named = NamedText { name: document.name, text: &text, location: document.location };
    let parsed = match named.parse(Some(document.format), control) {
        Err(Error::Syntax { .. } | Error::Input(_)) => return Ok(None),
        parsed => parsed?,
    };
    let removed: FxHashSet<_> = edit.remove.iter().collect();
    let intended = document.content.quads().filter(|quad| !removed.contains(quad)).chain(edit.add.iter().copied());
    Ok((Digest::of(&parsed.terms, parsed.content.quads()) == Digest::of(terms, intended)).then_some(splices))
}
