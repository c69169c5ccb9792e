//! Puts each new value of an RDF text where the value that it replaces stood.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::store::{Id, Quad, Triple};
use crate::syntax::editing::editor::Editor;
use crate::syntax::editing::splice::Splice;
use crate::syntax::reading::content::Content;

#[derive(Default)]
pub(super) struct ReplacedValues {
    /// By block and position within it. To the rest of the change, these triples stay.
    sites: FxHashSet<(usize, usize)>,
    new_objects: FxHashMap<Quad, Id>,
    splices: Vec<Splice>,
}

impl ReplacedValues {
    /// Makes those of the replacements that the editor can make.
    pub(super) fn new(content: &Content, replacements: &FxHashMap<Quad, Id>, editor: &mut impl Editor) -> Self {
        let mut replaced = Self::default();
        if replacements.is_empty() {
            return replaced;
        }
        for block in 0..content.blocks.len() {
            let quads = content.quads_of(block).enumerate();
            let (values, old): (Vec<_>, Vec<_>) =
                quads.filter_map(|(position, quad)| Some(((position, *replacements.get(&quad)?), quad))).unzip();
            if values.is_empty() {
                continue;
            }
            for ((splice, (position, new)), quad) in editor.replace(block, &values).into_iter().zip(values).zip(old) {
                let Some(splice) = splice else { continue };
                replaced.sites.insert((block, position));
                replaced.new_objects.insert(quad, new);
                replaced.splices.push(splice);
            }
        }
        replaced
    }

    pub(super) fn is_at(&self, block: usize, position: usize) -> bool {
        self.sites.contains(&(block, position))
    }

    /// The added quads that have found their place.
    pub(super) fn placed(&self) -> FxHashSet<Quad> {
        self.new_objects.keys().map(|&old| Quad { triple: self.current(old), ..old }).collect()
    }

    /// The triple with its new value, if it has one.
    pub(super) fn current(&self, quad: Quad) -> Triple {
        self.new_objects.get(&quad).map_or(quad.triple, |&object| Triple { object, ..quad.triple })
    }

    /// Adds the splices, but for those within text that the other splices take out.
    pub(super) fn add_to(self, splices: &mut Vec<Splice>) {
        let mut gone: Vec<_> = splices.iter().map(|it| it.range.clone()).filter(|range| !range.is_empty()).collect();
        gone.sort_by_key(|range| range.start);
        splices.extend(self.splices.into_iter().filter(|splice| {
            let next = gone.partition_point(|range| range.end <= splice.range.start);
            gone.get(next).is_none_or(|range| splice.range.start < range.start)
        }));
    }
}
