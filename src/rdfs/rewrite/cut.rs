//! The rewriting of outcut and incut. The schema changes as the request runs, so the closing
//! operations read it from the store.

use super::build::{Builder, Side};
use super::source::{Atom, SourceOperation};
use super::text::{Lines, block, listing, union};
use super::writer::Writer;
use crate::rdfs::schema::{AXIOM_PREDICATES, is_reserved};
use crate::rdfs::semantics::Semantics;
use crate::store::{Graph, Id, vocab};

const HIERARCHIES: [Id; 2] = [vocab::SUB_CLASS_OF, vocab::SUB_PROPERTY_OF];
const PROPERTY_AXIOMS: [Id; 4] = [vocab::SUB_PROPERTY_OF, vocab::EQUIVALENT_PROPERTY, vocab::DOMAIN, vocab::RANGE];

impl Builder<'_> {
    pub(super) fn delete_with_cut(&mut self, atom: &Atom, semantics: Semantics) {
        self.add(Side::Delete, atom.triple.each_ref(), &[]);
        let Some(when) = atom.when_predicate(&HIERARCHIES) else { return };
        let [sub, predicate, sup] = &atom.triple;
        let sub = self.key(sub, &when);
        let between = self.writer.fresh("between");
        let outgoing = [&sub, predicate, &between];
        let incoming = [&between, predicate, sup];
        let branch = vec![self.writer.triple(outgoing), self.writer.triple(incoming)];
        self.add_for(Side::Delete, if semantics == Semantics::Outcut { outgoing } else { incoming }, branch, &[]);
    }
}

/// Writes the closing operations, with only those parts that the store or the request can need.
pub(super) struct Closer<'a> {
    pub(super) writer: &'a Writer<'a>,
    pub(super) graph: &'a Graph,
    pub(super) sources: &'a [SourceOperation],
}

impl Closer<'_> {
    fn inserted(&self, predicate: Id) -> impl Iterator<Item = &Atom> {
        self.sources.iter().flat_map(|source| &source.insert).filter(move |atom| atom.triple[1].may_be(predicate))
    }

    fn may_occur(&self, predicate: Id) -> bool {
        self.graph.matching(None, Some(predicate), None).next().is_some() || self.inserted(predicate).next().is_some()
    }

    /// The path of one step up a hierarchy.
    fn step(&self, hierarchy: Id) -> String {
        let name = |id| self.writer.name(id);
        let is_class = hierarchy == vocab::SUB_CLASS_OF;
        let equivalent = if is_class { vocab::EQUIVALENT_CLASS } else { vocab::EQUIVALENT_PROPERTY };
        let mut steps = vec![name(hierarchy)];
        if self.may_occur(equivalent) {
            steps.push(format!("{0}|^{0}", name(equivalent)));
        }
        for (list, direction) in [(vocab::INTERSECTION_OF, ""), (vocab::UNION_OF, "^"), (vocab::DISJOINT_UNION_OF, "^")]
        {
            if is_class && self.may_occur(list) {
                steps.push(format!("{direction}({}/{}*/{})", name(list), name(vocab::REST), name(vocab::FIRST)));
            }
        }
        if let [only] = steps.as_slice() { only.clone() } else { format!("({})", steps.join("|")) }
    }

    pub(super) fn close_hierarchies(&self) -> Vec<Lines> {
        let mut operations = Vec::new();
        for hierarchy in HIERARCHIES {
            let name = self.writer.name(hierarchy);
            let step = self.step(hierarchy);
            // A path through class expressions may return to its start without there being a cycle of names.
            let through_owl = (step != name).then_some((&step, " && ?sub != ?super"));
            for (step, test) in through_owl.into_iter().chain([(&name, "")]) {
                let pattern =
                    vec![format!("?sub {step}+ ?super ."), format!("FILTER(isIRI(?sub) && isIRI(?super){test})")];
                operations.push(insert(
                    self.writer,
                    &format!("Close {name}."),
                    &format!("?sub {name} ?super ."),
                    pattern,
                ));
            }
        }
        operations
    }

    /// Keeps the rules off the reserved properties that some axiom may be about.
    fn unreserved(&self, variable: &str) -> Lines {
        let is_mentioned = |&property: &Id| {
            PROPERTY_AXIOMS.into_iter().any(|axiom| {
                let stored = self.graph.objects(property, axiom).chain(self.graph.subjects(axiom, property));
                stored.count() > 0
                    || self.inserted(axiom).any(|it| it.triple[0].may_be(property) || it.triple[2].may_be(property))
            })
        };
        let reserved = AXIOM_PREDICATES.into_iter().chain([vocab::TYPE]).filter(is_mentioned);
        let names: Vec<String> = reserved.map(|id| self.writer.name(id)).collect();
        if names.is_empty() { names } else { listing(&format!("FILTER({variable} NOT IN"), &names, ")") }
    }

    pub(super) fn materialise(&self) -> [Lines; 2] {
        let name = |id| self.writer.name(id);
        let by_property =
            vec![format!("?sub {} ?super .", name(vocab::SUB_PROPERTY_OF)), "?subject ?sub ?object .".into()];
        let by_class = vec![
            format!("?sub {} ?class .", name(vocab::SUB_CLASS_OF)),
            "?node a ?sub .".into(),
            "FILTER(isIRI(?sub))".into(),
        ];
        let by_end = |end, usage: &str| {
            let axiom = format!("?property {}/{}* ?class .", name(end), self.step(vocab::SUB_CLASS_OF));
            [vec![axiom, usage.into()], self.unreserved("?property")].concat()
        };
        let types = union(vec![
            by_class,
            by_end(vocab::DOMAIN, "?node ?property ?any ."),
            by_end(vocab::RANGE, "?any ?property ?node ."),
        ]);
        [
            insert(
                self.writer,
                "Materialise the properties.",
                "?subject ?super ?object .",
                [by_property, self.unreserved("?sub"), self.unreserved("?super")].concat(),
            ),
            insert(
                self.writer,
                "Materialise the classes.",
                "?node a ?class .",
                [types, vec!["FILTER(isIRI(?class) && !isLiteral(?node))".into()]].concat(),
            ),
        ]
    }
}

/// Whether the operation can change the schema.
pub(super) fn touches_schema(source: &SourceOperation) -> bool {
    let is_structural = |id| id != vocab::TYPE && (is_reserved(id) || [vocab::FIRST, vocab::REST].contains(&id));
    source.atoms().any(|atom| atom.triple[1].id().is_none_or(is_structural))
}

fn insert(writer: &Writer<'_>, comment: &str, template: &str, pattern: Lines) -> Lines {
    [vec![format!("# {comment}")], writer.modify(block("INSERT", vec![template.into()]), pattern)].concat()
}
