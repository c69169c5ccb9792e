//! The paper's strict model of RDFS, in which names have one role and hierarchies are well founded.

use std::collections::BTreeSet;

use owlrev_reasoner::datatypes::ValueSet;
use owlrev_reasoner::model::Assertion;
use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::DiGraphMap;

use super::implied::is_top;
use crate::owl::Ontology;
use crate::rdfs::Schema;
use crate::store::{Graph, Id, IdMap, Prefixes, Terms, vocab};

/// One sorted line for each way in which the graph departs from the model.
pub(crate) fn strict_schema_faults(
    terms: &Terms,
    graph: &Graph,
    ontology: &Ontology,
    prefixes: &Prefixes,
) -> Vec<String> {
    let signature = &ontology.signature;
    let is_own = |id: &Id| !vocab::is_fixed(*id);
    let in_hierarchy = graph.matching(None, Some(vocab::SUB_CLASS_OF), None).map(|triple| triple.subject);
    let classes = signature.classes.iter().copied().chain(in_hierarchy).filter(is_own).collect();
    let used = signature.object_properties.iter().chain(&signature.data_properties).copied();
    let is_annotation = |id: &Id| graph.objects(*id, vocab::TYPE).any(|kind| kind == vocab::ANNOTATION_PROPERTY);
    let declared = graph.subjects(vocab::TYPE, vocab::RDF_PROPERTY).filter(|id| !is_annotation(id));
    let properties = used.chain(declared).filter(is_own).collect();

    let schema = Schema::read(terms, graph);
    let mut audit = Audit { terms, graph, prefixes, schema: &schema, classes, properties, faults: Vec::new() };
    audit.roles(ontology);
    audit.cycles(vocab::SUB_CLASS_OF, schema.sub_class.pairs());
    audit.cycles(vocab::SUB_PROPERTY_OF, schema.sub_property.pairs());
    audit.typing(vocab::DOMAIN, "domain");
    audit.typing(vocab::RANGE, "range");
    audit.faults.sort_unstable();
    audit.faults
}

struct Audit<'a> {
    terms: &'a Terms,
    graph: &'a Graph,
    prefixes: &'a Prefixes,
    schema: &'a Schema,
    classes: BTreeSet<Id>,
    properties: BTreeSet<Id>,
    faults: Vec<String>,
}

impl Audit<'_> {
    fn name(&self, id: Id) -> String {
        self.prefixes.term(self.terms, id)
    }

    fn names(&self, ids: &[Id]) -> String {
        let mut names: Vec<_> = ids.iter().map(|&id| self.name(id)).collect();
        names.sort_unstable();
        names.join(", ")
    }

    fn roles(&mut self, ontology: &Ontology) {
        let mut is_individual = IdMap::default();
        let mut mark = |ids: &[Id]| {
            for &id in ids {
                *is_individual.entry(id) = true;
            }
        };
        for &id in &ontology.signature.individuals {
            mark(&[id]);
        }
        for assertion in self.graph.iter().filter_map(|triple| ontology.assertion(self.terms, triple)) {
            match assertion {
                Assertion::Class(_, x) | Assertion::Data(_, x, _) | Assertion::NotData(_, x, _) => mark(&[x]),
                Assertion::Object(_, x, y) | Assertion::NotObject(_, x, y) | Assertion::Same(x, y) => mark(&[x, y]),
                Assertion::Different(all) => mark(&all),
            }
        }
        for &id in self.classes.union(&self.properties) {
            let class = self.classes.contains(&id).then_some("a class");
            let property = self.properties.contains(&id).then_some("a property");
            let individual = is_individual.get(id).then_some("an individual");
            let roles: Vec<_> = [class, property, individual].into_iter().flatten().collect();
            if roles.len() > 1 {
                self.faults.push(format!("{} is {}", self.name(id), roles.join(" and ")));
            }
        }
    }

    fn cycles(&mut self, predicate: Id, edges: impl Iterator<Item = (Id, Id)>) {
        let components = kosaraju_scc(&DiGraphMap::<Id, ()>::from_edges(edges));
        let loops = self.graph.matching(None, Some(predicate), None).filter(|triple| triple.subject == triple.object);
        for cycle in components.into_iter().filter(|it| it.len() > 1).chain(loops.map(|it| vec![it.subject])) {
            self.faults.push(format!("{} has a cycle through {}", self.name(predicate), self.names(&cycle)));
        }
    }

    fn typing(&mut self, predicate: Id, word: &str) {
        let stated = |property| self.graph.objects(property, predicate).collect::<Vec<_>>();
        for &property in &self.properties {
            let name = self.name(property);
            match stated(property)[..] {
                [] => self.faults.push(format!("{name} has no {word}")),
                [own] => {
                    for &parent in self.schema.closed.properties.right_of(property) {
                        if let [inherited] = stated(parent)[..]
                            && !self.lies_below(own, inherited)
                        {
                            let [own, inherited, parent] = [own, inherited, parent].map(|id| self.name(id));
                            self.faults.push(format!(
                                "the {word} {own} of {name} does not lie below {inherited}, the {word} of {parent}"
                            ));
                        }
                    }
                }
                ref all => self.faults.push(format!("{name} has {} {word}s: {}", all.len(), self.names(all))),
            }
        }
    }

    fn lies_below(&self, lower: Id, upper: Id) -> bool {
        let values = |id| self.terms.iri(id).and_then(ValueSet::datatype);
        match (values(lower), values(upper)) {
            (Some(lower), Some(upper)) => lower.intersection(&upper.complement()).is_empty(),
            _ if upper == vocab::LITERAL => !self.classes.contains(&lower),
            _ => lower == upper || is_top(upper) || self.schema.closed.classes.contains(lower, upper),
        }
    }
}
