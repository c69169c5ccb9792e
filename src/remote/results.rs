//! SPARQL results in JSON. They are read here because strict parsers reject the blank node labels of Virtuoso.

use oxrdf::{BlankNode, Literal, NamedNode, Term};
use rustc_hash::FxHashMap;
use serde::Deserialize;

use super::text::is_writable;

/// A solution of one of our own queries, which bind no other variables.
#[derive(Deserialize)]
pub(super) struct Row {
    s: Option<Cell>,
    p: Option<Cell>,
    o: Option<Cell>,
    n: Option<Cell>,
}

#[derive(Deserialize)]
struct Cell {
    #[serde(rename = "type")]
    kind: Kind,
    value: String,
    datatype: Option<String>,
    #[serde(rename = "xml:lang")]
    language: Option<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Kind {
    Uri,
    Bnode,
    #[serde(alias = "typed-literal")]
    Literal,
}

#[derive(Deserialize)]
struct Bindings {
    bindings: Vec<Row>,
}

#[derive(Deserialize)]
pub(super) struct Results {
    pub(super) boolean: Option<bool>,
    results: Option<Bindings>,
}

impl Results {
    pub(super) fn parse(bytes: &[u8]) -> Result<Self, String> {
        let results: Self = serde_json::from_slice(bytes).map_err(|error| error.to_string())?;
        if results.boolean.is_none() && results.results.is_none() {
            return Err("it has neither `results` nor `boolean`".into());
        }
        Ok(results)
    }

    /// The value of `?n` in the only solution.
    pub(super) fn count(self) -> Option<usize> {
        let [row] = <[Row; 1]>::try_from(self.results?.bindings).ok()?;
        row.n?.value.parse().ok()
    }

    /// The values of `?s ?p ?o`. A label means something only within one reply, so each gets a new blank node.
    pub(super) fn triples(self) -> Result<Vec<[Term; 3]>, String> {
        let mut blank_nodes = FxHashMap::<String, BlankNode>::default();
        let mut term = |cell: Option<Cell>| {
            let Cell { kind, value, datatype, language } = cell.ok_or("a solution lacks a part of its triple")?;
            Ok::<Term, String>(match (kind, language, datatype) {
                (Kind::Uri, ..) => iri(value)?.into(),
                (Kind::Bnode, ..) => blank_nodes.entry(value).or_default().clone().into(),
                (_, Some(tag), _) => tagged(value, tag)?.into(),
                (_, None, Some(datatype)) => Literal::new_typed_literal(value, iri(datatype)?).into(),
                (_, None, None) => Literal::new_simple_literal(value).into(),
            })
        };
        let rows = self.results.ok_or("it has no solutions")?.bindings;
        rows.into_iter().map(|row| Ok([term(row.s)?, term(row.p)?, term(row.o)?])).collect()
    }
}

/// The tag keeps its case, which the checking constructor would lower.
fn tagged(value: String, tag: String) -> Result<Literal, String> {
    Literal::new_language_tagged_literal("", &tag).map_err(|_| format!("{tag:?} is no language tag"))?;
    Ok(Literal::new_language_tagged_literal_unchecked(value, tag))
}

fn iri(text: String) -> Result<NamedNode, String> {
    if is_writable(&text) { Ok(NamedNode::new_unchecked(text)) } else { Err(format!("{text:?} is no IRI")) }
}
