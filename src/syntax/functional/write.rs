//! Writes axioms in functional syntax.

use oxrdf::TermRef;
use oxrdf::vocab::xsd;

use crate::store::Id;
use crate::syntax::axioms::{Node, Part, Reading, Sort};
use crate::syntax::turtle;
use crate::syntax::writing::names::Names;

pub(crate) fn document(names: Names<'_>, reading: &Reading) -> String {
    let mut out: String = names.prefixes.iter().map(|(name, iri)| format!("Prefix({name}:=<{iri}>)\n")).collect();
    let iris: Vec<_> =
        reading.header.iri.iter().chain(&reading.header.version).map(|&id| names.terms.get(id).to_string()).collect();
    out.extend(["\nOntology(", &iris.join(" "), "\n"]);
    for node in &reading.statements {
        write_node(names, node, &mut out);
        out.push('\n');
    }
    out + ")\n"
}

pub(crate) fn statement(names: Names<'_>, node: &Node) -> String {
    let mut out = String::new();
    write_node(names, node, &mut out);
    out
}

pub(crate) fn term(names: Names<'_>, id: Id) -> String {
    let TermRef::Literal(literal) = names.terms.as_typed(id) else { return turtle::term(names, id) };
    let quoted = format!("\"{}\"", literal.value().replace('\\', "\\\\").replace('"', "\\\""));
    match literal.language() {
        Some(language) => format!("{quoted}@{language}"),
        None if literal.datatype() == xsd::STRING => quoted,
        None => format!("{quoted}^^{}", names.short(literal.datatype().as_str())),
    }
}

fn write_node(names: Names<'_>, node: &Node, out: &mut String) {
    let (name, open, close) = match node.name() {
        "FacetRestriction" => ("", "", ""),
        "ObjectKeys" | "DataKeys" => ("", "(", ")"),
        name => (name, "(", ")"),
    };
    out.extend([name, open]);
    for annotation in &node.annotations {
        write_node(names, annotation, out);
        out.push(' ');
    }
    for (position, (sort, part)) in node.arguments().enumerate() {
        out.push_str(if position > 0 { " " } else { "" });
        match part {
            Part::Node(inner) => write_node(names, inner, out),
            Part::Term(_) if sort == Sort::Count => out.extend(part.digits(names.terms)),
            Part::Term(id) => out.push_str(&term(names, *id)),
        }
    }
    out.push_str(close);
}
