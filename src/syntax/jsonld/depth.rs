//! Refuses what would take the parser too deep: nested JSON, and terms that are defined through other terms.

use rustc_hash::FxHashMap;

use super::json::{JsonKind, JsonTree};
use crate::syntax::limits;
use crate::syntax::reading::sink::{Fault, Parse};

pub(super) fn check(text: &str) -> Parse<()> {
    check_json_nesting(text)?;
    // The parser has the better words for a text that is no JSON.
    let Some(tree) = JsonTree::parse(text) else { return Ok(()) };
    for value in (0..tree.values.len()).filter(|&value| tree[value].key == "@context") {
        for context in tree.items(value) {
            let entries = &tree[context].children;
            if entries.len() <= limits::JSON_NESTING {
                continue;
            }
            let by_term = entries.iter().map(|&entry| (&*tree[entry].key, entry)).collect();
            let mut chains = TermChains { tree: &tree, by_term, lengths: FxHashMap::default() };
            for &entry in entries {
                chains.length(entry, 1)?;
            }
        }
    }
    Ok(())
}

struct TermChains<'a> {
    tree: &'a JsonTree<'a>,
    by_term: FxHashMap<&'a str, usize>,
    lengths: FxHashMap<usize, usize>,
}

impl TermChains<'_> {
    /// The longest chain of definitions from an entry, which is itself so far down in one.
    fn length(&mut self, entry: usize, depth: usize) -> Parse<usize> {
        let tree = self.tree;
        let known = self.lengths.get(&entry).copied();
        if depth + known.unwrap_or(1) > limits::JSON_NESTING + 1 {
            let message =
                format!("the nesting of term definitions is deeper than the limit of {} levels", limits::JSON_NESTING);
            return Err(Fault::at(tree[entry].start, message));
        }
        if let Some(length) = known {
            return Ok(length);
        }
        // A cycle ends here, and the parser reports it.
        self.lengths.insert(entry, 0);
        let fields = if tree[entry].kind == JsonKind::Object { &tree[entry].children[..] } else { &[entry] };
        let mut longest = 0;
        for name in fields.iter().filter_map(|&field| tree[field].as_str()).chain([&*tree[entry].key]) {
            for term in [name, name.split(':').next().unwrap_or(name)] {
                if let Some(&other) = self.by_term.get(term) {
                    longest = longest.max(self.length(other, depth + 1)?);
                }
            }
        }
        self.lengths.insert(entry, longest + 1);
        Ok(longest + 1)
    }
}

fn check_json_nesting(text: &str) -> Parse<()> {
    let mut depth = 0usize;
    let mut in_string = false;
    let mut escaped = false;
    for (offset, byte) in text.bytes().enumerate() {
        match byte {
            _ if escaped => escaped = false,
            b'\\' => escaped = true,
            b'"' => in_string = !in_string,
            b'[' | b'{' if !in_string => depth += 1,
            b']' | b'}' if !in_string => depth = depth.saturating_sub(1),
            _ => {}
        }
        if depth > limits::JSON_NESTING {
            return Err(Fault::at(
                offset,
                format!("nesting is deeper than the limit of {} levels", limits::JSON_NESTING),
            ));
        }
    }
    Ok(())
}
