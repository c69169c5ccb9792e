//! Finds the declarations, the pieces of syntax and the use of each name, with one pass over the graph.

use super::reader::Reader;
use crate::owl::kinds::{Kinds, Name};
use crate::owl::ontology::{Form, Meaning, Node};
use crate::owl::triple_kind::{CONSTRUCTORS, DEMANDS, TripleKind};
use crate::store::{Id, IdMap, Triple, vocab};

impl Reader<'_> {
    /// Gives the triples that may start or belong to a statement, in the order of the graph.
    pub(super) fn survey(&mut self, hints: &[Triple]) -> Vec<Triple> {
        let terms = self.terms;
        let graph = self.graph;
        let mut is_syntax = self.find_nodes();
        let mut structure = self.find_rules(&mut is_syntax);
        let mut uses = IdMap::<Kinds>::default();
        let mut reserved = Vec::new();
        for triple in graph.iter() {
            let (name, kind) = match triple.predicate {
                vocab::TYPE => (triple.object, Kinds::CLASS),
                property => (property, Kinds::taking(terms, triple.object)),
            };
            if vocab::is_fixed(name) {
                match name {
                    vocab::THING | vocab::LABEL | vocab::COMMENT => {}
                    vocab::SAME_AS | vocab::DIFFERENT_FROM if kind == Kinds::OBJECT => {}
                    _ => reserved.push(triple),
                }
            } else if !is_syntax.get(triple.subject) && !self.ontology.rule_typings.contains(&triple) {
                let known = uses.entry(name);
                *known = *known | kind;
            }
        }

        for &triple in hints.iter().chain(&reserved) {
            self.declare(triple);
        }
        for triple in reserved {
            self.sort(triple, &mut structure);
        }
        for (name, kinds) in uses.iter() {
            for kind in [Kinds::CLASS, Kinds::OBJECT, Kinds::DATA].into_iter().filter(|&kind| kinds.has(kind)) {
                self.note_use(name, kind, &is_syntax, &mut structure);
            }
        }
        let mut nodes: Vec<Id> = self.ontology.nodes.keys().copied().collect();
        nodes.sort_unstable();
        for triple in nodes.into_iter().flat_map(|node| graph.matching(Some(node), None, None)) {
            self.note_on_syntax(triple, &mut structure);
        }
        structure.sort_by_cached_key(|&triple| graph.row(triple));
        structure
    }

    /// Records the resources that are syntax, and gives a dense table of them.
    fn find_nodes(&mut self) -> IdMap<bool> {
        let terms = self.terms;
        let graph = self.graph;
        let mut is_syntax = IdMap::default();
        let mut mark = |ids: &mut dyn Iterator<Item = Id>, form, meaning| {
            for id in ids {
                self.ontology.nodes.entry(id).or_insert(Node { form, meaning });
                *is_syntax.entry(id) = true;
            }
        };
        let typed = |class| graph.subjects(vocab::TYPE, class);
        let having = |predicate| graph.matching(None, Some(predicate), None).map(|triple| triple.subject);
        let is_blank = |id: &Id| terms.is_blank(*id);

        mark(&mut typed(vocab::ONTOLOGY), Form::Header, Meaning::Annotation);
        let reifiers = [vocab::AXIOM, vocab::ANNOTATION].into_iter().flat_map(typed);
        mark(&mut reifiers.chain(having(vocab::ANNOTATED_SOURCE)), Form::Reifier, Meaning::Ignored);
        // What RDF 1.2 says about a triple is an annotation, whether or not the triple is asserted.
        mark(&mut having(vocab::REIFIES).chain(having(vocab::FORM_SUBJECT)), Form::Reifier, Meaning::Annotation);

        let groups = [vocab::ALL_DIFFERENT, vocab::ALL_DISJOINT_CLASSES, vocab::ALL_DISJOINT_PROPERTIES];
        let statements = typed(vocab::NEGATIVE_PROPERTY_ASSERTION);
        let mut statements = statements.chain(groups.into_iter().flat_map(typed).filter(is_blank));
        mark(&mut statements, Form::Statement, Meaning::Ignored);

        let predicates = CONSTRUCTORS.into_iter().chain(DEMANDS).chain([vocab::FIRST, vocab::REST, vocab::INVERSE_OF]);
        let expressions = predicates.flat_map(having).chain(typed(vocab::RESTRICTION));
        mark(&mut expressions.filter(is_blank), Form::Expression, Meaning::Ignored);
        is_syntax
    }

    fn declare(&mut self, Triple { subject, predicate, object }: Triple) {
        let Some(kinds) = Kinds::declared_by(object) else { return };
        if predicate != vocab::TYPE || self.ontology.form(subject).is_some_and(|form| form != Form::Header) {
            return;
        }
        if object == vocab::NAMED_INDIVIDUAL {
            self.ontology.signature.individuals.insert(subject);
        } else if Name::of(self.terms, subject) == Name::Free {
            self.ontology.kinds.add(subject, kinds);
        }
    }

    fn sort(&mut self, triple: Triple, structure: &mut Vec<Triple>) {
        match TripleKind::of(self.terms, &self.ontology.kinds, triple) {
            TripleKind::Structure if self.ontology.form(triple.subject) != Some(Form::Reifier) => {
                structure.push(triple)
            }
            triple_kind @ TripleKind::Meaningless if self.ontology.owner(triple, triple_kind).is_none() => {
                self.ontology.ignored.push(triple);
            }
            _ => {}
        }
    }

    /// Takes in that some triples use a name as a kind of entity. Only unusual ones are looked at again.
    fn note_use(&mut self, name: Id, kind: Kinds, is_syntax: &IdMap<bool>, structure: &mut Vec<Triple>) {
        let terms = self.terms;
        let graph = self.graph;
        let (triple_kind, users) = match kind {
            Kinds::CLASS => (
                TripleKind::of_type(terms, &self.ontology.kinds, name),
                graph.matching(None, Some(vocab::TYPE), Some(name)),
            ),
            _ => (
                TripleKind::of_property(terms, &self.ontology.kinds, name, kind),
                graph.matching(None, Some(name), None),
            ),
        };
        let users = users.filter(|triple| {
            !is_syntax.get(triple.subject) && (kind == Kinds::CLASS || Kinds::taking(terms, triple.object) == kind)
        });
        match triple_kind {
            TripleKind::Assertion(..) if self.ontology.is_expression(name) => structure.extend(users),
            TripleKind::Assertion(..) => self.ontology.kinds.add(name, kind),
            // Facets.
            TripleKind::Structure => {
                for triple in users {
                    if terms.is_blank(triple.subject) {
                        let node = Node { form: Form::Expression, meaning: Meaning::Ignored };
                        self.ontology.nodes.insert(triple.subject, node);
                    } else {
                        structure.push(triple);
                    }
                }
            }
            TripleKind::Meaningless => {
                let before = self.ontology.ignored.len();
                self.ontology.ignored.extend(users);
                self.warn_meaningless(name, kind, self.ontology.ignored.len() - before);
            }
            _ => {}
        }
    }

    fn warn_meaningless(&mut self, name: Id, kind: Kinds, count: usize) {
        let fault = match kind {
            Kinds::CLASS => "is used as a type and is no class",
            _ if !self.kinds(name).has(Kinds::DECLARED) => "is not part of RDF, RDFS or OWL",
            Kinds::DATA => "is an object property and is given a literal",
            _ => "is a data property and is given a resource",
        };
        let triples = if count == 1 { "1 triple is".into() } else { format!("{count} triples are") };
        self.ontology.warnings.push(format!("{} {fault}, so {triples} ignored", self.name(name)));
    }

    /// Takes in a triple that the pass left out because its subject is syntax.
    fn note_on_syntax(&mut self, triple: Triple, structure: &mut Vec<Triple>) {
        let name = if triple.predicate == vocab::TYPE { triple.object } else { triple.predicate };
        let triple_kind = TripleKind::of(self.terms, &self.ontology.kinds, triple);
        match (triple_kind, self.ontology.owner(triple, triple_kind)) {
            (TripleKind::Assertion(..) | TripleKind::Equality, Some(_)) => {
                self.ontology.signature.exempt.insert(triple);
            }
            (TripleKind::Assertion(..), None) if self.ontology.is_expression(name) => structure.push(triple),
            (TripleKind::Assertion(name, kind), None) => self.ontology.kinds.add(name, kind),
            _ if !vocab::is_fixed(name) => self.sort(triple, structure),
            _ => {}
        }
    }
}
