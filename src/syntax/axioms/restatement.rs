//! A change of triples as a change of axioms: which blocks of a text go, and which statements come in their place.

use std::collections::{BTreeSet, VecDeque};

use rustc_hash::{FxHashMap, FxHashSet};

use super::from_triples;
use super::kinds::Kinds;
use super::to_triples::{Header, triples_of};
use super::tree::Node;
use crate::control::Control;
use crate::error::Result;
use crate::store::{Edit, Graph, Id, Quad, Triple, vocab};
use crate::syntax::editing::editor::Page;
use crate::syntax::editing::replacements::{lexical_change, replacements};
use crate::syntax::editing::splice::Splice;
use crate::syntax::format::Format;
use crate::syntax::writing::layout;
use crate::syntax::xml;

pub(crate) struct NewStatement {
    pub(crate) node: Node,
    /// A key that it shares with the blocks that it belongs near.
    pub(crate) subject: Id,
    /// The block whose place it takes.
    pub(crate) replaces: Option<usize>,
}

pub(crate) struct Restatement {
    /// The blocks that are cut or replaced.
    pub(crate) going: BTreeSet<usize>,
    pub(crate) statements: Vec<NewStatement>,
    /// The changes to blocks in which only the text of one value changes.
    pub(crate) splices: Vec<Splice>,
    /// All that the new text is meant to say.
    pub(crate) intended: Vec<Triple>,
}

impl Restatement {
    /// Gives nothing if the header has to be written again, or if some triple would be part of no axiom.
    pub(crate) fn new(page: &Page<'_>, kinds: &Kinds<'_>, edit: &Edit, control: &Control) -> Result<Option<Self>> {
        let change = TripleChange::new(page, edit);
        let mut going = BTreeSet::new();
        let mut splices = Vec::new();
        let mut retyped = FxHashSet::default();
        for block in (0..page.content.blocks.len()).filter(|&block| change.touches(block)) {
            match change.retype(block) {
                Some(splice) => {
                    splices.push(splice);
                    retyped.extend(page.content.triples_of(block).iter().filter_map(|&old| change.successor(old)));
                }
                None if block == 0 => return Ok(None),
                None => _ = going.insert(block),
            }
        }

        let mut loose: Vec<Triple> = going.iter().flat_map(|&block| page.content.triples_of(block)).copied().collect();
        loose.retain(|triple| !change.removed.contains(triple));
        loose.extend(change.added.iter().filter(|triple| !retyped.contains(triple)));
        layout::sort(page.terms, &mut loose);
        let ontology = Some(page.content.blocks[0].subject);
        let reading = from_triples::read(kinds, &loose, ontology, control)?;
        // An expression has no place of its own here, so it goes with the last axiom that used it.
        let is_remnant =
            |triple: &Triple| kinds.ontology.is_unused_expression(triple.subject) && !change.added.contains(*triple);
        if !reading.leftovers.iter().all(is_remnant) {
            return Ok(None);
        }
        let Ok((restated, subjects)) = triples_of(page.terms, Header::default(), ontology, &reading.statements) else {
            return Ok(None);
        };

        let loose: FxHashSet<Triple> = loose.into_iter().collect();
        let mut intended: Vec<Triple> = page.content.triples.iter().copied().chain(change.added.iter()).collect();
        intended.retain(|triple| !change.removed.contains(triple) && !loose.contains(triple));
        intended.extend(restated);
        let places = change.places(&going, &reading.origins);
        let statements = reading.statements.into_iter().zip(subjects).zip(places);
        let statements =
            statements.map(|((node, subject), replaces)| NewStatement { node, subject, replaces }).collect();
        Ok(Some(Self { going, statements, splices, intended }))
    }
}

struct TripleChange<'a> {
    page: &'a Page<'a>,
    removed: FxHashSet<Triple>,
    added: Graph,
    new_values: FxHashMap<Quad, Id>,
    /// The unlabelled blank nodes that gain a triple, other than a new value for an old one.
    entered: FxHashSet<Id>,
    /// The triples that gain an annotation node.
    annotated: FxHashSet<Triple>,
}

impl<'a> TripleChange<'a> {
    fn new(page: &'a Page<'a>, edit: &Edit) -> Self {
        let added: Graph = edit.add.iter().map(|quad| quad.triple).collect();
        let new_values = replacements(page.terms, edit);
        let successors: FxHashSet<Triple> =
            new_values.iter().map(|(old, &object)| Triple { object, ..old.triple }).collect();
        let ontology = page.content.blocks[0].subject;
        let entered = added
            .iter()
            .filter(|triple| !successors.contains(triple))
            .flat_map(|triple| [triple.subject, triple.object])
            .filter(|&id| page.terms.is_blank(id) && !page.is_labelled(id) && id != ontology)
            .collect();
        let named_by = |source: Triple| {
            let value = |predicate| added.objects(source.subject, predicate).next();
            Some(Triple::new(source.object, value(vocab::ANNOTATED_PROPERTY)?, value(vocab::ANNOTATED_TARGET)?))
        };
        let annotated = added.matching(None, Some(vocab::ANNOTATED_SOURCE), None).filter_map(named_by).collect();
        let removed = edit.remove.iter().map(|quad| quad.triple).collect();
        Self { page, removed, added, new_values, entered, annotated }
    }

    fn successor(&self, old: Triple) -> Option<Triple> {
        self.new_values.get(&Quad { triple: old, graph: None }).map(|&object| Triple { object, ..old })
    }

    fn touches(&self, block: usize) -> bool {
        self.gains(block) || self.page.content.triples_of(block).iter().any(|triple| self.removed.contains(triple))
    }

    /// Whether new triples become part of the block's axiom.
    fn gains(&self, block: usize) -> bool {
        let triples = self.page.content.triples_of(block);
        if let &[only] = triples
            && block > 0
            && self.annotated.contains(&self.successor(only).unwrap_or(only))
        {
            return true;
        }
        triples.iter().any(|triple| self.entered.contains(&triple.subject) || self.entered.contains(&triple.object))
    }

    /// Changes just the text of a literal, or of the version IRI, if that is all that happens to the block.
    fn retype(&self, block: usize) -> Option<Splice> {
        let triples = self.page.content.triples_of(block);
        let first = *triples.iter().find(|triple| self.removed.contains(triple))?;
        let new = self.successor(first)?.object;
        let follows = |triple: &Triple| {
            if triple.object == first.object {
                self.successor(*triple).is_some_and(|successor| successor.object == new)
            } else {
                !self.removed.contains(triple)
            }
        };
        if self.page.document.format == Format::Obo || self.gains(block) || !triples.iter().all(follows) {
            return None;
        }
        let [before, after] = self.spellings(first, new)?;
        let span = &self.page.content.blocks[block].span;
        let mut found = self.page.lines.text[span.clone()].match_indices(&before);
        let start = span.start + found.next()?.0;
        found.next().is_none().then(|| Splice { range: start..start + before.len(), text: after })
    }

    /// The old and the new object as they stand in the text, between their delimiters.
    fn spellings(&self, old: Triple, new: Id) -> Option<[String; 2]> {
        let terms = self.page.terms;
        let is_version = old.predicate == vocab::VERSION_IRI;
        let [before, after] = if is_version {
            [terms.iri(old.object)?, terms.iri(new)?]
        } else {
            lexical_change(terms, old.object, new)?
        };
        let spell = |text: &str| match (self.page.document.format.is_xml(), is_version) {
            (true, true) => xml::escaped(text, true).ok().map(|text| format!("\"{text}\"")),
            (true, false) => {
                xml::escaped(text, false).ok().map(|text| format!(">{}</", text.replace('\n', self.page.lines.end)))
            }
            (false, true) => Some(format!("<{text}>")),
            (false, false) => Some(format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))),
        };
        Some([spell(before)?, spell(after)?])
    }

    /// For the main triple of each statement, the block that had it, or else one that had a triple much like it.
    fn places(&self, going: &BTreeSet<usize>, origins: &[Triple]) -> Vec<Option<usize>> {
        let mut exact = FxHashMap::<Triple, VecDeque<usize>>::default();
        let mut similar = FxHashMap::<_, VecDeque<usize>>::default();
        let likenesses = |it: Triple| [(Some(it.subject), it.predicate, None), (None, it.predicate, Some(it.object))];
        for &block in going {
            for &triple in self.page.content.triples_of(block) {
                exact.entry(self.successor(triple).unwrap_or(triple)).or_default().push_back(block);
                for likeness in likenesses(triple) {
                    similar.entry(likeness).or_default().push_back(block);
                }
            }
        }
        let mut places = Vec::with_capacity(origins.len());
        for origin in origins {
            // The last block that had a triple takes all further statements of it.
            let next = |blocks: &mut VecDeque<usize>| {
                if blocks.len() > 1 { blocks.pop_front() } else { blocks.front().copied() }
            };
            places.push(exact.get_mut(origin).and_then(next));
        }
        let mut taken: FxHashSet<usize> = places.iter().flatten().copied().collect();
        for (place, &origin) in places.iter_mut().zip(origins).filter(|(place, _)| place.is_none()) {
            *place = likenesses(origin).iter().find_map(|likeness| {
                let blocks = similar.get_mut(likeness)?;
                std::iter::from_fn(|| blocks.pop_front()).find(|&block| taken.insert(block))
            });
        }
        places
    }
}
