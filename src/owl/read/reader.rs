//! The state of one reading, and its bounded access to the graph.

use rustc_hash::FxHashSet;

use crate::owl::kinds::{KindTable, Kinds};
use crate::owl::ontology::{Form, Meaning, Ontology};
use crate::store::{Graph, Id, Prefixes, Terms, Triple, vocab};

pub(super) const MAX_DEPTH: usize = 200;
/// How far shared blank nodes may unfold beyond the size of the graph: in one axiom, and in all of them.
const UNFOLDING_PER_AXIOM: usize = 500_000;
const UNFOLDING_IN_ALL: usize = 20_000_000;

/// The error says why the axiom cannot be read.
pub(super) type Parsed<T> = Result<T, String>;

pub(super) struct Reader<'a> {
    pub(super) terms: &'a Terms,
    pub(super) graph: &'a Graph,
    pub(super) ontology: Ontology,
    pub(super) prefixes: Prefixes,
    /// The triples read so far whose subject is an entity, and not a piece of syntax.
    pub(super) consumed: FxHashSet<Triple>,
    /// The cells of the lists in rules.
    pub(super) rule_cells: FxHashSet<Id>,
    /// The expressions being read, outermost first.
    path: Vec<Id>,
    steps: usize,
    steps_before_axiom: usize,
}

impl<'a> Reader<'a> {
    pub(super) fn new(terms: &'a Terms, graph: &'a Graph, kinds: KindTable) -> Self {
        let mut prefixes = Prefixes::default();
        prefixes.declare_standard();
        let ontology = Ontology { kinds, ..Ontology::default() };
        let consumed = FxHashSet::default();
        Self {
            terms,
            graph,
            ontology,
            prefixes,
            consumed,
            rule_cells: FxHashSet::default(),
            path: Vec::new(),
            steps: 0,
            steps_before_axiom: 0,
        }
    }

    pub(super) fn kinds(&self, id: Id) -> Kinds {
        self.ontology.kinds.of(id)
    }

    pub(super) fn name(&self, id: Id) -> String {
        self.prefixes.term(self.terms, id)
    }

    pub(super) fn start_axiom(&mut self) {
        self.steps_before_axiom = self.steps;
    }

    pub(super) fn is_exhausted(&self) -> bool {
        self.steps > UNFOLDING_IN_ALL + 16 * self.graph.len()
    }

    fn step(&mut self) -> Parsed<()> {
        self.steps += 1;
        if self.steps - self.steps_before_axiom > UNFOLDING_PER_AXIOM + 2 * self.graph.len() || self.is_exhausted() {
            return Err("its shared blank nodes unfold to an expression that is too large".into());
        }
        Ok(())
    }

    /// Reads what lies inside an expression, guarding against cycles and depth.
    pub(super) fn inside<T>(&mut self, node: Id, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.path.contains(&node) {
            return Err("an expression contains itself".into());
        }
        if self.path.len() >= MAX_DEPTH {
            return Err(format!("expressions are nested more than {MAX_DEPTH} deep"));
        }
        self.path.push(node);
        let result = read(self);
        self.path.pop();
        result
    }

    /// The only triple that the node has with any of these predicates.
    pub(super) fn optional(&mut self, node: Id, predicates: &[Id]) -> Parsed<Option<Triple>> {
        self.step()?;
        let graph = self.graph;
        let mut found = predicates.iter().flat_map(|&predicate| graph.matching(Some(node), Some(predicate), None));
        let Some(triple) = found.next() else { return Ok(None) };
        match found.next().map(|other| other.predicate) {
            Some(other) if other == triple.predicate => Err(format!("{} has several values", self.name(other))),
            Some(other) => Err(format!("one node has both {} and {}", self.name(triple.predicate), self.name(other))),
            None => {
                if !self.ontology.nodes.contains_key(&node) {
                    self.consumed.insert(triple);
                }
                Ok(Some(triple))
            }
        }
    }

    pub(super) fn required(&mut self, node: Id, predicates: &[Id]) -> Parsed<Triple> {
        self.optional(node, predicates)?.ok_or_else(|| {
            let names: Vec<_> = predicates.iter().take(3).map(|&predicate| self.name(predicate)).collect();
            format!("{}{} is missing", names.join(" or "), if predicates.len() > 3 { " or the like" } else { "" })
        })
    }

    pub(super) fn value(&mut self, node: Id, predicate: Id) -> Parsed<Id> {
        Ok(self.required(node, &[predicate])?.object)
    }

    pub(super) fn list(&mut self, head: Id) -> Parsed<Vec<Id>> {
        let mut members = Vec::new();
        let mut cell = head;
        let mut landmark = head;
        // Some published ontologies end a list with the bare RDF namespace.
        while cell != vocab::NIL && self.terms.iri(cell) != Some(vocab::RDF) {
            members.push(self.value(cell, vocab::FIRST)?);
            cell = self.value(cell, vocab::REST)?;
            if cell == landmark {
                return Err("a list runs in a circle".into());
            }
            if members.len().is_power_of_two() {
                landmark = cell;
            }
        }
        Ok(members)
    }

    pub(super) fn list_of<T>(&mut self, head: Id, read: fn(&mut Self, Id) -> Parsed<T>) -> Parsed<Vec<T>> {
        let members = self.list(head)?;
        let mut items = Vec::with_capacity(members.len());
        for member in members {
            items.push(read(self, member)?);
        }
        Ok(items)
    }

    /// Gives a meaning to a node and the expressions below it. What the schema uses stays the schema's.
    pub(super) fn claim(&mut self, root: Id, meaning: Meaning) {
        let mut pending = vec![root];
        while let Some(id) = pending.pop() {
            let Some(node) = self.ontology.nodes.get_mut(&id) else { continue };
            let is_free = node.meaning == Meaning::Ignored || (meaning == Meaning::Schema && node.meaning != meaning);
            if is_free && node.form != Form::Header && (id == root || node.form == Form::Expression) {
                node.meaning = meaning;
                pending.extend(self.graph.matching(Some(id), None, None).map(|triple| triple.object));
            }
        }
    }
}
