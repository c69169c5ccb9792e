//! Finds the triple terms and reifiers among the triples to write, so that they get the syntax of RDF 1.2.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::store::{Graph, Id, Terms, Triple, triple_terms, vocab};
use crate::syntax::limits;

/// The blank nodes that are written as the triples that they stand for.
#[derive(Default)]
pub(crate) struct Folded {
    /// Those written `<<( ... )>>`.
    pub(super) terms: FxHashMap<Id, Triple>,
    /// Those written `<< ... >>`.
    pub(super) reifiers: FxHashMap<Id, Triple>,
    /// The subjects and objects inside them. A blank one can only be given by its label there.
    quoted: FxHashSet<Id>,
}

impl Folded {
    /// Takes the encoding of triple terms out of the triples, but for nodes that need a label or have several uses.
    pub(crate) fn take_terms(terms: &Terms, triples: &mut Vec<Triple>, needs_label: &dyn Fn(Id) -> bool) -> Self {
        let mut folded = Self::default();
        if !triples.iter().any(|triple| triple.predicate == vocab::FORM_SUBJECT) {
            return folded;
        }
        let graph: Graph = triples.iter().copied().collect();
        let foldable = |node: Id| {
            if !terms.is_blank(node) || needs_label(node) || graph.contains(triple_terms::typing(node)) {
                return None;
            }
            let quoted = triple_terms::quoted_by(&graph, node)?;
            let is_triple = !terms.is_literal(quoted.subject) && terms.iri(quoted.predicate).is_some();
            (is_triple && graph.matching(None, None, Some(node)).nth(1).is_none()).then_some(quoted)
        };
        for user in graph.iter().filter(|triple| !triple_terms::PARTS.contains(&triple.predicate)) {
            let mut node = user.object;
            for _ in 0..limits::TRIPLE_TERM_NESTING {
                let Some(quoted) = foldable(node) else { break };
                folded.terms.insert(node, quoted);
                folded.quoted.extend([quoted.subject, quoted.object]);
                node = quoted.object;
            }
        }
        triples.retain(|triple| !folded.terms.contains_key(&triple.subject));
        folded
    }

    /// Takes out the `rdf:reifies` of each blank reifier that has one other triple, as the lines of RDF-star need.
    pub(super) fn take_reifiers(&mut self, terms: &Terms, triples: &mut Vec<Triple>, needs_label: &dyn Fn(Id) -> bool) {
        let mut mentions = FxHashMap::<Id, usize>::default();
        let mut links = FxHashMap::<Id, usize>::default();
        for triple in triples.iter().chain(self.terms.values()) {
            *mentions.entry(triple.subject).or_default() += 1;
            *mentions.entry(triple.object).or_default() += 1;
            *links.entry(triple.subject).or_default() += usize::from(triple.predicate == vocab::REIFIES);
        }
        for &Triple { subject, predicate, object } in triples.iter() {
            let is_free = terms.is_blank(subject) && !needs_label(subject) && !self.quoted.contains(&subject);
            let is_only_link = predicate == vocab::REIFIES && links[&subject] == 1 && mentions[&subject] == 2;
            if is_free
                && is_only_link
                && let Some(&quoted) = self.terms.get(&object)
            {
                self.reifiers.insert(subject, quoted);
            }
        }
        triples.retain(|triple| triple.predicate != vocab::REIFIES || !self.reifiers.contains_key(&triple.subject));
    }

    /// Whether a blank node has to be written as a term, and not in brackets.
    pub(super) fn pins(&self, id: Id) -> bool {
        self.terms.contains_key(&id) || self.quoted.contains(&id)
    }

    /// A term as `plain` spells it, unless it stands for a triple.
    pub(crate) fn spell(&self, id: Id, plain: &dyn Fn(Id) -> String) -> String {
        let inside = |it: &Triple| [it.subject, it.predicate, it.object].map(|id| self.spell(id, plain)).join(" ");
        if let Some(quoted) = self.terms.get(&id) {
            format!("<<( {} )>>", inside(quoted))
        } else if let Some(quoted) = self.reifiers.get(&id) {
            format!("<< {} >>", inside(quoted))
        } else {
            plain(id)
        }
    }
}

/// Takes the type off each encoded triple term that has one use, so that it is written as a triple term again.
pub(crate) fn drop_encoding_types(terms: &Terms, triples: &mut Vec<Triple>) {
    if !triples.iter().any(|triple| triple.object == vocab::PROPOSITION_FORM) {
        return;
    }
    let graph: Graph = triples.iter().copied().collect();
    let is_term = |&node: &Id| {
        terms.is_blank(node)
            && triple_terms::quoted_by(&graph, node).is_some()
            && graph.matching(None, None, Some(node)).count() == 1
    };
    let typed = graph.subjects(vocab::TYPE, vocab::PROPOSITION_FORM);
    let typings: FxHashSet<Triple> = typed.filter(is_term).map(triple_terms::typing).collect();
    triples.retain(|triple| !typings.contains(triple));
}
