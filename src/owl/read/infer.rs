//! Gives undeclared entities the kinds that the schema uses them as.

use rustc_hash::FxHashMap;

use super::reader::{MAX_DEPTH, Reader};
use crate::owl::kinds::{Kinds, Name};
use crate::owl::triple_kind::characteristic;
use crate::store::{Id, Triple, vocab};

impl Reader<'_> {
    pub(super) fn infer_kinds(&mut self, structure: &[Triple]) {
        for &triple in structure {
            self.infer_classes(triple);
        }
        let mut links = FxHashMap::<Id, Vec<Id>>::default();
        for &triple in structure {
            self.start_axiom();
            if self.is_rule(triple) {
                for (property, kind) in self.rule_properties(triple.subject) {
                    self.suggest(property, kind);
                }
            }
            for pair in self.infer_properties(triple).windows(2) {
                links.entry(pair[0]).or_default().push(pair[1]);
                links.entry(pair[1]).or_default().push(pair[0]);
            }
        }
        // Properties that an axiom relates are of one kind.
        let mut pending: Vec<Id> = links.keys().copied().collect();
        while let Some(property) = pending.pop() {
            let kinds = self.property_kinds(property);
            for &other in links.get(&property).into_iter().flatten() {
                let before = self.kinds(other);
                self.suggest(other, kinds);
                if self.kinds(other) != before {
                    pending.push(other);
                }
            }
        }
        let is_open = |kinds: Kinds| kinds.has(Kinds::IN_SCHEMA) && !kinds.has(Kinds::LOGICAL | Kinds::DECLARED);
        let open: Vec<_> = self.ontology.kinds.iter().filter(|&(_, kinds)| is_open(kinds)).collect();
        for (property, _) in open {
            self.ontology.kinds.add(property, Kinds::OBJECT | Kinds::GUESSED);
        }
    }

    /// Whether a property or inverse is an object property, a data property, both or neither.
    pub(super) fn property_kinds(&self, id: Id) -> Kinds {
        if self.ontology.is_expression(id) { Kinds::OBJECT } else { self.kinds(id).only(Kinds::LOGICAL) }
    }

    /// The kind of property whose values a class or data range holds; none if nothing tells.
    pub(super) fn filler_kind(&self, mut id: Id) -> Kinds {
        for _ in 0..MAX_DEPTH {
            if !self.ontology.is_expression(id) {
                return match (self.kinds(id).has(Kinds::CLASS), self.ontology.kinds.is_datatype(self.terms, id)) {
                    (true, false) => Kinds::OBJECT,
                    (false, true) => Kinds::DATA,
                    _ => Kinds::NONE,
                };
            }
            let mut operand = None;
            for triple in self.graph.matching(Some(id), None, None) {
                match (triple.predicate, triple.object) {
                    (vocab::TYPE, vocab::DATATYPE | vocab::DATA_RANGE)
                    | (vocab::ON_DATATYPE | vocab::DATATYPE_COMPLEMENT_OF, _) => return Kinds::DATA,
                    (vocab::ON_PROPERTY | vocab::COMPLEMENT_OF, _) => return Kinds::OBJECT,
                    (vocab::ONE_OF | vocab::UNION_OF | vocab::INTERSECTION_OF, list) => {
                        operand = self.graph.objects(list, vocab::FIRST).next().map(|first| (triple.predicate, first));
                    }
                    _ => {}
                }
            }
            match operand {
                Some((vocab::ONE_OF, member)) => return Kinds::taking(self.terms, member),
                Some((_, first)) => id = first,
                None => break,
            }
        }
        Kinds::NONE
    }

    fn infer_classes(&mut self, Triple { subject, predicate, object }: Triple) {
        let (ids, kind) = match predicate {
            vocab::SUB_CLASS_OF | vocab::DISJOINT_WITH => ([subject, object], Kinds::CLASS),
            vocab::DOMAIN if !self.kinds(subject).is_annotation_only() => ([object; 2], Kinds::CLASS),
            vocab::ON_DATATYPE | vocab::DATATYPE_COMPLEMENT_OF => ([subject; 2], Kinds::DATATYPE),
            vocab::EQUIVALENT_CLASS if self.filler_kind(object) == Kinds::DATA => ([subject; 2], Kinds::DATATYPE),
            _ => return,
        };
        for id in ids {
            let is_open = !self.kinds(id).has(Kinds::CLASS | Kinds::DATATYPE) && !self.ontology.is_expression(id);
            if is_open && Name::of(self.terms, id) == Name::Free {
                self.ontology.kinds.add(id, kind);
            }
        }
    }

    /// Notes what the triple says of properties, and gives those that it shows to be of one kind.
    fn infer_properties(&mut self, Triple { subject, predicate, object }: Triple) -> Vec<Id> {
        let (properties, kind) = match predicate {
            vocab::SUB_PROPERTY_OF | vocab::EQUIVALENT_PROPERTY | vocab::PROPERTY_DISJOINT_WITH => {
                (vec![subject, object], Kinds::NONE)
            }
            vocab::INVERSE_OF => (vec![subject, object], Kinds::OBJECT),
            vocab::DOMAIN => (vec![subject], Kinds::NONE),
            vocab::RANGE => (vec![subject], self.filler_kind(object)),
            vocab::ON_PROPERTY => (vec![object], self.restricted_kind(subject)),
            // A list that is broken is reported when its axiom is read.
            vocab::PROPERTY_CHAIN_AXIOM => {
                ([self.list(object).unwrap_or_default(), vec![subject]].concat(), Kinds::OBJECT)
            }
            vocab::HAS_KEY => {
                for key in self.list(object).unwrap_or_default() {
                    self.suggest(key, Kinds::NONE);
                }
                return Vec::new();
            }
            vocab::MEMBERS
                if self.graph.contains(Triple::new(subject, vocab::TYPE, vocab::ALL_DISJOINT_PROPERTIES)) =>
            {
                (self.list(object).unwrap_or_default(), Kinds::NONE)
            }
            vocab::ASSERTION_PROPERTY => {
                let has_value = self.graph.objects(subject, vocab::TARGET_VALUE).next().is_some();
                (vec![object], if has_value { Kinds::DATA } else { Kinds::OBJECT })
            }
            vocab::TYPE if object == vocab::FUNCTIONAL_PROPERTY => (vec![subject], Kinds::NONE),
            vocab::TYPE if characteristic(object).is_some() => (vec![subject], Kinds::OBJECT),
            _ => return Vec::new(),
        };
        for &property in &properties {
            self.suggest(property, kind);
        }
        if kind == Kinds::NONE { properties } else { Vec::new() }
    }

    fn restricted_kind(&self, restriction: Id) -> Kinds {
        let told = self.graph.matching(Some(restriction), None, None).map(|triple| match triple.predicate {
            vocab::SOME_VALUES_FROM | vocab::ALL_VALUES_FROM => self.filler_kind(triple.object),
            vocab::HAS_VALUE => Kinds::taking(self.terms, triple.object),
            vocab::HAS_SELF | vocab::ON_CLASS => Kinds::OBJECT,
            vocab::ON_DATA_RANGE => Kinds::DATA,
            _ => Kinds::NONE,
        });
        told.fold(Kinds::NONE, |all, kind| all | kind)
    }

    fn suggest(&mut self, property: Id, kind: Kinds) {
        let is_settled = self.kinds(property).has(Kinds::DECLARED) || self.ontology.is_expression(property);
        if !is_settled && Name::of(self.terms, property) == Name::Free {
            self.ontology.kinds.add(property, kind | Kinds::IN_SCHEMA);
        }
    }
}
