//! Triple patterns and paths that find on a plain store what they would under entailment.

use spargebra::algebra::PropertyPathExpression as Path;

use super::text::{Lines, block, braces, listing, union};
use super::writer::{TYPE, Term, Writer, impossible};
use crate::error::{Error, Result};
use crate::rdfs::relation::Relation;
use crate::store::{Graph, Id, Triple, vocab};

/// What a store lacks of all that it entails.
#[derive(Debug, Default)]
pub(super) struct Gaps {
    /// The implied assertions.
    pub(super) assertions: bool,
    /// Edges of the closed hierarchies.
    pub(super) edges: Graph,
    /// The hierarchies with edges that only OWL axioms state, so that no path over the store finds them.
    pub(super) owl_hierarchies: Vec<Id>,
}

#[derive(Clone, Copy)]
pub(super) struct Expander<'a> {
    pub(super) writer: &'a Writer<'a>,
    pub(super) gaps: &'a Gaps,
    /// Whether a solution that came twice would show in the result.
    pub(super) counts: bool,
}

impl Expander<'_> {
    /// The pattern, if it needs rewriting.
    pub(super) fn expanded(self, triple: [&Term; 3]) -> Option<Lines> {
        let mut branches = vec![vec![self.writer.triple(triple)]];
        if self.gaps.assertions && !self.writer.is_literal(triple[0]) {
            self.add_causes(triple, &mut branches);
        }
        branches.extend(self.missing_edges(triple));
        (branches.len() > 1).then(|| self.once(&triple, branches))
    }

    fn triple(self, triple: [&Term; 3]) -> Lines {
        self.expanded(triple).unwrap_or_else(|| vec![self.writer.triple(triple)])
    }

    fn missing_edges(self, triple: [&Term; 3]) -> Option<Lines> {
        let edges = self.gaps.edges.matching(triple[0].id(), triple[1].id(), triple[2].id());
        self.writer.table(triple, edges.map(|Triple { subject, predicate, object }| [subject, predicate, object]))
    }

    fn add_causes(self, [subject, predicate, object]: [&Term; 3], branches: &mut Vec<Lines>) {
        let writer = self.writer;
        let closed = &self.writer.schema.closed;
        let below =
            |known: &Term, relation: &Relation, stem| writer.lookup(known, relation.matching(None, known.id()), stem);
        for (property, lookup) in below(predicate, &closed.properties, "property") {
            branches.push([lookup, vec![writer.triple([subject, &property, object])]].concat());
        }
        let Some(is_type) = writer.table([predicate], [[vocab::TYPE]]) else { return };
        let mut add = |lookup, lines| branches.push([is_type.clone(), lookup, lines].concat());
        for (class, lookup) in below(object, &closed.classes, "class") {
            add(lookup, vec![writer.triple([subject, &TYPE, &class])]);
        }
        for (property, lookup) in below(object, &closed.domains, "property") {
            add(lookup, vec![writer.triple([subject, &property, &writer.fresh("any")])]);
        }
        for (property, lookup) in below(object, &closed.ranges, "property") {
            let no_literal = subject.id().is_none().then(|| format!("FILTER(!isLiteral({}))", writer.show(subject)));
            add(
                lookup,
                [writer.triple([&writer.fresh("any"), &property, subject])].into_iter().chain(no_literal).collect(),
            );
        }
    }

    /// The union of the branches, with each binding of `terms` once where that matters.
    fn once(self, terms: &[&Term], branches: Vec<Lines>) -> Lines {
        if !self.counts {
            return union(branches);
        }
        let variables =
            terms.iter().enumerate().filter(|&(at, term)| term.id().is_none() && !terms[..at].contains(term));
        let variables: Vec<String> = variables.map(|(_, term)| self.writer.show(term)).collect();
        let head = if variables.is_empty() {
            "FILTER EXISTS".into()
        } else {
            format!("SELECT DISTINCT {} WHERE", variables.join(" "))
        };
        braces(block(&head, union(branches)))
    }

    pub(super) fn path(self, subject: &Term, path: &Path, object: &Term) -> Result<Lines> {
        let writer = self.writer;
        let line = |subject: &Term, path: &str, object: &Term| {
            format!("{} {path} {} .", writer.show(subject), writer.show(object))
        };
        Ok(match path {
            Path::NamedNode(name) => self.triple([subject, &Term::Constant(self.id(name)), object]),
            Path::Reverse(inner) => self.path(object, inner, subject)?,
            Path::Sequence(first, second) => {
                let middle = writer.fresh("node");
                [self.path(subject, first, &middle)?, self.path(&middle, second, object)?].concat()
            }
            Path::Alternative(left, right) => {
                union(vec![self.path(subject, left, object)?, self.path(subject, right, object)?])
            }
            Path::NegatedPropertySet(names) => {
                let property = writer.fresh("property");
                let names: Vec<String> = names.iter().map(|name| writer.constant(name.as_ref())).collect();
                let filter = listing(&format!("FILTER({} NOT IN", writer.show(&property)), &names, ")");
                braces([self.triple([subject, &property, object]), filter].concat())
            }
            Path::ZeroOrMore(inner) | Path::OneOrMore(inner) if let Some(hierarchy) = self.hierarchy(inner) => {
                let name = writer.name(hierarchy);
                let stored = vec![line(
                    subject,
                    &format!("{name}{}", if matches!(path, Path::OneOrMore(_)) { '+' } else { '*' }),
                    object,
                )];
                if !self.gaps.owl_hierarchies.contains(&hierarchy) {
                    return Ok(stored);
                }
                let from = writer.fresh("node");
                let to = writer.fresh("node");
                let steps = format!("{name}*");
                let edges = self.missing_edges([&from, &Term::Constant(hierarchy), &to]).unwrap_or_default();
                self.once(
                    &[subject, object],
                    vec![stored, [edges, vec![line(subject, &steps, &from), line(&to, &steps, object)]].concat()],
                )
            }
            _ => vec![line(subject, &self.path_text(path)?, object)],
        })
    }

    fn id(self, name: &oxrdf::NamedNode) -> Id {
        self.writer.terms.intern(name.as_ref())
    }

    fn hierarchy(self, path: &Path) -> Option<Id> {
        let Path::NamedNode(name) = path else { return None };
        Some(self.id(name)).filter(|id| [vocab::SUB_CLASS_OF, vocab::SUB_PROPERTY_OF].contains(id))
    }

    /// A path under `*`, `+` or `?`, where only other paths can stand in for a property.
    fn path_text(self, path: &Path) -> Result<String> {
        let writer = self.writer;
        let closed = &self.writer.schema.closed;
        let operand = |path: &Path| {
            let text = self.path_text(path)?;
            let is_primary = matches!(path, Path::NamedNode(_) | Path::Sequence(..) | Path::Alternative(..));
            Ok::<_, Error>(if is_primary { text } else { format!("({text})") })
        };
        let refuse = |what: &str| {
            Err(impossible(&format!("a path cannot repeat {what} on this store; write the steps as triple patterns")))
        };
        Ok(match path {
            Path::NamedNode(name) => {
                let id = self.id(name);
                if (self.gaps.assertions && id == vocab::TYPE) || self.gaps.edges.estimate(None, Some(id), None) > 0 {
                    return refuse(&writer.name(id));
                }
                let stand_ins = closed.properties.with_left_of(id).filter(|&it| self.gaps.assertions || it == id);
                match stand_ins.map(|it| writer.name(it)).collect::<Vec<_>>().as_slice() {
                    [only] => only.clone(),
                    several => format!("({})", several.join("|")),
                }
            }
            Path::Reverse(inner) => format!("^{}", operand(inner)?),
            Path::Sequence(left, right) => format!("({}/{})", self.path_text(left)?, self.path_text(right)?),
            Path::Alternative(left, right) => format!("({}|{})", self.path_text(left)?, self.path_text(right)?),
            Path::ZeroOrMore(inner) => format!("{}*", operand(inner)?),
            Path::OneOrMore(inner) => format!("{}+", operand(inner)?),
            Path::ZeroOrOne(inner) => format!("{}?", operand(inner)?),
            Path::NegatedPropertySet(_) if self.gaps.assertions || !self.gaps.edges.is_empty() => {
                return refuse("a negated property");
            }
            Path::NegatedPropertySet(names) => {
                format!("!({})", names.iter().map(|name| writer.constant(name.as_ref())).collect::<Vec<_>>().join("|"))
            }
        })
    }
}
