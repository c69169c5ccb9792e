//! The axioms that the grammar of the Manchester syntax has no form for. They are written in an extension of it.

use crate::syntax::axioms::{Mapping, Node, Part};
use crate::syntax::functional;
use crate::syntax::iri::excerpt;
use crate::syntax::writing::names::Names;

pub(crate) fn portability_notice<'a>(
    names: Names<'_>,
    statements: impl IntoIterator<Item = &'a Node>,
) -> Option<String> {
    let mut beyond = statements.into_iter().filter(|node| !is_portable(node));
    let first = functional::statement(names, beyond.next()?);
    let others = match beyond.count() {
        0 => String::new(),
        count => format!(" and {count} more"),
    };
    Some(format!(
        "the OWL API cannot read this Manchester syntax, which has no common form for {}{others}; any other syntax has",
        excerpt(&first)
    ))
}

fn is_portable(node: &Node) -> bool {
    let is_name = |part: &Part| part.id().is_some();
    let is_plain = node.annotations.is_empty();
    match (node.name(), &node.parts[..]) {
        ("Declaration" | "DatatypeDefinition", _) => is_plain,
        ("DLSafeRule", sides) => is_plain && sides.iter().all(|atoms| !atoms.parts().is_empty()),
        ("SubClassOf", sides) => sides.iter().any(is_name),
        ("HasKey", [class, objects, data]) => is_name(class) && objects.parts().len() + data.parts().len() > 0,
        (name, _) if name.starts_with("Equivalent") || name.starts_with("Disjoint") => true,
        (_, [first, .., last]) if node.constructor.mapping == Mapping::Chain => {
            is_name(last) && !first.parts().is_empty()
        }
        (_, [subject, ..]) if matches!(node.constructor.mapping, Mapping::Binary(_) | Mapping::Typed(_)) => {
            is_name(subject)
        }
        _ => true,
    }
}
