//! Changes just the text of a literal that is replaced by one of its own language or datatype.

use rustc_hash::{FxHashMap, FxHashSet};

use super::changes::JsonChanges;
use super::json::{JsonKind, JsonTree};
use super::sites::QuadSite;
use crate::store::{Edit, Id, Quad, Terms, Triple};
use crate::syntax::editing::replacements::{lexical_change, replacements};

/// Makes those replacements, so that the sites have their new quads, and gives the rest of the edit.
pub(super) fn retype(
    terms: &Terms,
    tree: &JsonTree<'_>,
    sites: &mut [QuadSite],
    edit: &Edit,
    changes: &mut JsonChanges,
) -> Edit {
    let mut new_objects = replacements(terms, edit);
    let mut scalars = FxHashMap::default();
    for (position, site) in sites.iter().enumerate() {
        let Some(&new) = new_objects.get(&site.quad) else { continue };
        match new_scalar(terms, tree, site, new) {
            Some(scalar) => _ = scalars.insert(position, scalar),
            None => _ = new_objects.remove(&site.quad),
        }
    }
    let mut placed = FxHashSet::default();
    for (position, (value, text)) in scalars {
        let quad = &mut sites[position].quad;
        if let Some(&object) = new_objects.get(quad) {
            *quad = Quad { triple: Triple { object, ..quad.triple }, ..*quad };
            placed.insert(*quad);
            changes.retype(tree, value, text);
        }
    }
    Edit {
        remove: edit.remove.iter().copied().filter(|quad| !new_objects.contains_key(quad)).collect(),
        add: edit.add.iter().copied().filter(|quad| !placed.contains(quad)).collect(),
    }
}

/// The one scalar of a site that spells its literal, and what is to stand there.
fn new_scalar(terms: &Terms, tree: &JsonTree<'_>, site: &QuadSite, new: Id) -> Option<(usize, String)> {
    let [before, after] = lexical_change(terms, site.quad.triple.object, new)?;
    let spells_it = |&value: &usize| tree[value].as_str() == Some(before) || tree[value].kind == JsonKind::Bare(before);
    let mut found = (site.value..tree[site.value].after).filter(spells_it);
    let value = found.next()?;
    if found.next().is_some() {
        return None;
    }
    if tree[value].as_str().is_some() {
        return Some((value, serde_json::Value::from(after).to_string()));
    }
    let is_integer = |text: &str| text.parse::<i32>().is_ok_and(|number| number.to_string() == text);
    let is_truth_value = |text: &str| matches!(text, "true" | "false");
    let stays_bare = (is_integer(before) && is_integer(after)) || (is_truth_value(before) && is_truth_value(after));
    stays_bare.then(|| (value, after.to_owned()))
}
