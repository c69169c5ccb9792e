//! Turns requests and queries into plain SPARQL 1.1 for a store that does no reasoning.

mod build;
mod certain;
mod cut;
mod disjoint;
mod expand;
mod memberships;
mod print;
mod reduce;
mod rules;
mod source;
mod text;
mod update;
mod writer;

use std::cell::Cell;

use oxrdf::NamedNode;
use spargebra::algebra::GraphPattern;
use spargebra::term::TermPattern;

use super::schema::Schema;
use super::semantics::Semantics;
use crate::control::Control;
use crate::error::Result;
use crate::sparql::{Query, Request};
use crate::store::{Graph, Terms, Triple, vocab};
use build::{Builder, Side};
use cut::Closer;
use disjoint::Disjointness;
use expand::{Expander, Gaps};
use print::{Printer, named_graphs};
use source::SourceOperation;
use text::{Lines, any_of, block};
use writer::{Term, Writer, impossible};

/// Rewrites for any store that holds the same schema triples as `graph`.
#[derive(Clone, Copy)]
pub(crate) struct Rewriter<'a> {
    pub(crate) terms: &'a Terms,
    pub(crate) graph: &'a Graph,
    pub(crate) schema: &'a Schema,
    /// The graph of the store that an update works on, if not the default one.
    pub(crate) target: Option<&'a NamedNode>,
    pub(crate) control: &'a Control,
}

impl<'a> Rewriter<'a> {
    /// A request with the same effect on a materialised store, or on a reduced one for red1.
    pub(crate) fn update(self, request: &Request, semantics: Semantics) -> Result<String> {
        let writer = self.writer(request);
        let mut operations = Vec::new();
        if semantics.cuts() {
            operations = self.cuts(&writer, request, semantics)?;
        } else if matches!(semantics, Semantics::Mat2 | Semantics::Red1) || semantics.respects_disjointness() {
            for source in self.sources(&writer, request, &self.gaps(semantics.reduces()))? {
                self.control.check()?;
                operations.extend(update::operations(&writer, &source, semantics, request.operations.len() == 1)?);
            }
        } else {
            return Err(impossible("only mat2, red1, mat-brave, mat-cautious, outcut and incut have one"));
        }
        let separated = operations.join([";".to_owned()].as_slice());
        Ok(writer.finish(request.base.as_deref(), separated))
    }

    /// The ASK query that is true on a materialised store when some solution of the request is unsafe.
    pub(crate) fn check(self, request: &Request) -> Result<String> {
        let writer = self.writer(request);
        let mut branches = Vec::new();
        for (index, source) in self.sources(&writer, request, &self.gaps(false))?.iter().enumerate() {
            let found = Disjointness::new(&writer, source).unsafe_patterns()?;
            if index > 0 && !found.is_empty() && !source.pattern.is_empty() {
                return Err(impossible(
                    "the solutions of a later operation depend on the earlier ones; check one at a time",
                ));
            }
            branches.extend(found);
        }
        let pattern = if branches.is_empty() { vec!["FILTER(false)".into()] } else { any_of(branches) };
        let head = self.target.map_or("ASK".into(), |graph| format!("ASK FROM {graph}"));
        Ok(writer.finish(request.base.as_deref(), block(&head, pattern)))
    }

    /// A query with the same answers, repeats included, on a store that is reduced or in any other form.
    pub(crate) fn query(self, query: &Query) -> Result<String> {
        if query.algebra.dataset().is_some() {
            return Err(named_graphs());
        }
        let writer = Writer::new(self.terms, self.schema, self.target, &query.prefixes, &query.algebra.to_string());
        let expander = Expander { writer: &writer, gaps: &self.gaps(true), counts: true };
        let printer = Printer { expander, unrepeatable: &Cell::new(None) };
        let lines = match &query.algebra {
            spargebra::Query::Select { pattern, .. } => printer.select(pattern)?,
            spargebra::Query::Ask { pattern, .. } => block("ASK", printer.counting(false).group(unprojected(pattern))?),
            spargebra::Query::Construct { template, pattern, .. } => {
                let term = |term: TermPattern| match term {
                    TermPattern::BlankNode(node) => Term::Blank(writer.rename(node.as_str(), "new")),
                    _ => writer.term(&term),
                };
                let triples = template.iter().cloned().map(|it| [it.subject, it.predicate.into(), it.object].map(term));
                let template = triples.map(|triple| writer.triple_with_blanks(triple.each_ref())).collect();
                [block("CONSTRUCT", template), block("WHERE", printer.group(unprojected(pattern))?)].concat()
            }
            spargebra::Query::Describe { .. } => {
                return Err(impossible("DESCRIBE returns stored triples only; use CONSTRUCT"));
            }
        };
        Ok(writer.finish(query.algebra.base_iri().map(|base| base.as_str()), lines))
    }

    fn writer(self, request: &Request) -> Writer<'a> {
        let source: String = request.operations.iter().map(ToString::to_string).collect();
        Writer::new(self.terms, self.schema, self.target, &request.prefixes, &source)
    }

    fn sources(self, writer: &Writer<'_>, request: &Request, gaps: &Gaps) -> Result<Vec<SourceOperation>> {
        request
            .operations
            .iter()
            .map(|operation| self.control.check().and_then(|()| SourceOperation::new(writer, gaps, operation)))
            .collect()
    }

    fn gaps(self, assertions: bool) -> Gaps {
        let edges =
            self.schema.hierarchy_triples(None, None, None).into_iter().filter(|&edge| !self.graph.contains(edge));
        let stated =
            [(vocab::SUB_CLASS_OF, &self.schema.sub_class), (vocab::SUB_PROPERTY_OF, &self.schema.sub_property)];
        let owl_hierarchies = stated.into_iter().filter(|(predicate, stated)| {
            stated.pairs().any(|(sub, sup)| !self.graph.contains(Triple::new(sub, *predicate, sup)))
        });
        Gaps { assertions, edges: edges.collect(), owl_hierarchies: owl_hierarchies.map(|(it, _)| it).collect() }
    }

    fn cuts(self, writer: &Writer<'_>, request: &Request, semantics: Semantics) -> Result<Vec<Lines>> {
        let sources = self.sources(writer, request, &Gaps::default())?;
        let closer = Closer { writer, graph: self.graph, sources: &sources };
        let mut operations = closer.close_hierarchies();
        for source in &sources {
            let mut builder = Builder::new(writer, source.pattern.clone());
            for atom in &source.delete {
                builder.delete_with_cut(atom, semantics);
            }
            for atom in &source.insert {
                builder.add(Side::Insert, atom.triple.each_ref(), &[]);
            }
            operations.extend(builder.finish(Lines::new()));
            if cut::touches_schema(source) {
                operations.extend(closer.close_hierarchies());
            }
            operations.extend(closer.materialise());
        }
        Ok(operations)
    }
}

/// The parser projects ASK and CONSTRUCT on all their variables, which changes nothing.
fn unprojected(pattern: &GraphPattern) -> &GraphPattern {
    if let GraphPattern::Project { inner, .. } = pattern { inner } else { pattern }
}
