//! The axioms that each tag stands for.

use super::outline::{StanzaKind, TagLine};
use super::tags;
use super::translator::{StanzaSubject, Translator};
use super::values::ClauseValue;
use crate::store::{Id, vocab};
use crate::syntax::axioms::{Node, Part};
use crate::syntax::reading::sink::{Fault, Parse};

/// The axioms of one line, or of the lines of one definition. There are none if OWL cannot say it.
pub(super) fn axioms(to: &mut Translator<'_, '_>, subject: StanzaSubject, lines: &[&TagLine<'_>]) -> Parse<Vec<Node>> {
    let line = lines[0];
    to.offset = line.span.start;
    if let Some(&(_, constructor)) = tags::DEFINITIONS.iter().find(|&&(tag, _)| tag == line.tag) {
        let is_term = subject.kind == StanzaKind::Term;
        return Ok(if is_term { vec![definition(to, subject.name, constructor, lines)?] } else { Vec::new() });
    }
    if subject.kind == StanzaKind::Header {
        return header_line(to, line);
    }
    if line.tag == "id" {
        return to.names::<1>(line).map(|_| Vec::new());
    }
    let mut annotations = to.annotations(&line.value)?;
    let (name, parts) = match logical(to, subject, line, &mut annotations)? {
        Some(axiom) => axiom,
        None if line.tag == "relationship" => {
            let [relation, value] = to.names(line)?;
            if !to.is_metadata(relation) {
                return Ok(Vec::new());
            }
            ("AnnotationAssertion", terms([relation, subject.name, value]))
        }
        None => {
            let [property, value] = annotation(to, subject, line, &mut annotations)?;
            ("AnnotationAssertion", terms([property, subject.name, value]))
        }
    };
    Ok(vec![Node::new(name, annotations, parts, to.offset)?])
}

fn terms<const N: usize>(ids: [Id; N]) -> Vec<Part> {
    ids.map(Part::Term).into()
}

fn header_line(to: &mut Translator<'_, '_>, line: &TagLine<'_>) -> Parse<Vec<Node>> {
    let annotations = to.annotations(&line.value)?;
    let pair = match (line.tag, &line.value.words[..]) {
        ("ontology", _) | ("idspace", [_, _, ..]) => return Ok(Vec::new()),
        ("idspace", _) => return Err(to.malformed(line, "a prefix and an IRI")),
        ("import", _) => {
            let import = to.sink.reference(to.base, line.first(), to.offset)?;
            return Ok(vec![to.node("Import", Vec::new(), &[import])?]);
        }
        ("subsetdef" | "synonymtypedef", _) => return property_definition(to, line, annotations),
        ("data-version", _) => match to.ids.around_version() {
            Some((before, after)) => {
                let version = line.first().replace(' ', "%20");
                [vocab::VERSION_IRI, to.sink.iri(&[before, version, after].concat(), to.offset)?]
            }
            None => return Ok(Vec::new()),
        },
        ("property_value", _) => property_value(to, line)?,
        ("remark", _) => [vocab::COMMENT, to.sink.string(line.first())],
        (tag, _) => [to.property(tag)?, to.sink.string(line.first())],
    };
    Ok(vec![to.node("Annotation", annotations, &pair)?])
}

fn property_definition(to: &mut Translator<'_, '_>, line: &TagLine<'_>, annotations: Vec<Node>) -> Parse<Vec<Node>> {
    let is_subset = line.tag == "subsetdef";
    let (id, text, scope) = match &line.value.words[..] {
        [id, text] => (id, text, None),
        [id, text, scope] if !is_subset && tags::SCOPES.contains(&scope.as_str()) => (id, text, Some(scope)),
        _ => return Err(to.malformed(line, "an id and a text in double quotes")),
    };
    let name = to.name(id)?;
    let parent = to.property(line.tag)?;
    let described = [to.property(if is_subset { "comment" } else { "name" })?, name, to.sink.string(text)];
    let mut axioms = vec![
        to.node("SubAnnotationPropertyOf", annotations, &[name, parent])?,
        to.node("AnnotationAssertion", Vec::new(), &described)?,
    ];
    if let Some(scope) = scope {
        let scoped = [to.property("scope")?, name, to.property(scope)?];
        axioms.push(to.node("AnnotationAssertion", Vec::new(), &scoped)?);
    }
    Ok(axioms)
}

fn definition(to: &mut Translator<'_, '_>, class: Id, constructor: &str, lines: &[&TagLine<'_>]) -> Parse<Node> {
    let mut annotations = Vec::new();
    let mut operands = Vec::new();
    for line in lines {
        to.offset = line.span.start;
        annotations.extend(to.annotations(&line.value)?);
        if line.value.words.len() < 2 {
            operands.push(Part::Term(to.names::<1>(line)?[0]));
        } else {
            let names = to.names(line)?;
            operands.push(to.restriction(names, &line.value)?);
        }
    }
    let expression = Node::new(constructor, Vec::new(), operands, to.offset)?;
    Node::new("EquivalentClasses", annotations, vec![Part::Term(class), Part::Node(expression)], to.offset)
}

/// The constructor and the arguments of a line that is no annotation.
fn logical(
    to: &mut Translator<'_, '_>,
    subject: StanzaSubject,
    line: &TagLine<'_>,
    annotations: &mut Vec<Node>,
) -> Parse<Option<(&'static str, Vec<Part>)>> {
    let StanzaSubject { kind, name, is_metadata } = subject;
    if is_metadata {
        if line.tag != "is_a" {
            return Ok(None);
        }
        return Ok(Some(("SubAnnotationPropertyOf", terms([name, to.names::<1>(line)?[0]]))));
    }
    if let Some(&(.., axiom)) = tags::LINKS.iter().find(|link| (link.0, link.1) == (kind, line.tag)) {
        let left = if kind == StanzaKind::Term { narrowed(to, name, &line.value)? } else { Part::Term(name) };
        return Ok(Some((axiom, vec![left, Part::Term(to.names::<1>(line)?[0])])));
    }
    let chain = match (kind, line.tag) {
        (StanzaKind::Term | StanzaKind::Instance, "relationship") => {
            let [relation, filler] = to.names(line)?;
            if to.is_metadata(relation) {
                return Ok(None);
            }
            if kind == StanzaKind::Instance {
                return Ok(Some(("ObjectPropertyAssertion", terms([relation, name, filler]))));
            }
            let parts = vec![narrowed(to, name, &line.value)?, to.restriction([relation, filler], &line.value)?];
            return Ok(Some(("SubClassOf", parts)));
        }
        (StanzaKind::Instance, "instance_of") => {
            return Ok(Some(("ClassAssertion", terms([to.names::<1>(line)?[0], name]))));
        }
        (StanzaKind::Typedef, "transitive_over") => [name, to.names::<1>(line)?[0]],
        (StanzaKind::Typedef, "holds_over_chain") => to.names(line)?,
        (StanzaKind::Typedef, "equivalent_to_chain") => {
            let reversible = to.name(tags::REVERSIBLE_CHAIN)?;
            annotations.push(to.text_annotation(reversible, "true", Vec::new())?);
            to.names(line)?
        }
        (StanzaKind::Typedef, tag) if line.first() == "true" => {
            let characteristic = tags::CHARACTERISTICS.iter().find(|&&(known, _)| known == tag);
            return Ok(characteristic.map(|&(_, axiom)| (axiom, terms([name]))));
        }
        _ => return Ok(None),
    };
    let chain = to.node("ObjectPropertyChain", Vec::new(), &chain)?;
    Ok(Some(("SubObjectPropertyOf", vec![Part::Node(chain), Part::Term(name)])))
}

/// The class of a term, or the part of it to which the `gci_` qualifiers confine a line.
fn narrowed(to: &mut Translator<'_, '_>, class: Id, value: &ClauseValue) -> Parse<Part> {
    let names = match (value.qualifier("gci_relation"), value.qualifier("gci_filler")) {
        (None, None) => return Ok(Part::Term(class)),
        (Some(relation), Some(filler)) => [to.name(relation)?, to.name(filler)?],
        _ => return Err(Fault::at(to.offset, "gci_relation and gci_filler must both be given")),
    };
    let parts = vec![Part::Term(class), to.restriction(names, &ClauseValue::default())?];
    Node::new("ObjectIntersectionOf", Vec::new(), parts, to.offset).map(Part::Node)
}

/// The property and the value of a line that is an annotation.
fn annotation(
    to: &mut Translator<'_, '_>,
    subject: StanzaSubject,
    line: &TagLine<'_>,
    annotations: &mut Vec<Node>,
) -> Parse<[Id; 2]> {
    let rest = line.value.words.get(1..).unwrap_or_default();
    let tag = match line.tag {
        "property_value" => return property_value(to, line),
        "subset" => return Ok([to.property("subset")?, to.names::<1>(line)?[0]]),
        tag if tags::is_truth_value(tag) => {
            if !matches!(line.first(), "true" | "false") {
                return Err(to.malformed(line, "true or false"));
            }
            return Ok([to.property(tag)?, to.sink.xsd(line.first(), "boolean")]);
        }
        "xref" | "xref_analog" | "xref_unknown" => {
            for description in rest {
                annotations.push(to.text_annotation(vocab::LABEL, description, Vec::new())?);
            }
            "xref"
        }
        "synonym" => match rest {
            [] => "RELATED",
            [scope, types @ ..] if types.len() <= 1 && tags::SCOPES.contains(&scope.as_str()) => {
                for id in types {
                    let pair = [to.property("has_synonym_type")?, to.name(id)?];
                    annotations.push(to.node("Annotation", Vec::new(), &pair)?);
                }
                scope
            }
            _ => return Err(to.malformed(line, "a text, then EXACT, NARROW, BROAD or RELATED, and perhaps a type")),
        },
        _ if !rest.is_empty() || line.value.words.is_empty() => return Err(to.malformed(line, "one value")),
        "exact_synonym" => "EXACT",
        "narrow_synonym" => "NARROW",
        "broad_synonym" => "BROAD",
        "related_synonym" => "RELATED",
        "alt_id" if !subject.is_metadata => {
            merge(to, subject, line.first())?;
            line.tag
        }
        tag => tag,
    };
    Ok([to.property(tag)?, to.sink.string(line.first())])
}

/// Implies that an alternative id is an obsolete name, merged into the subject.
fn merge(to: &mut Translator<'_, '_>, subject: StanzaSubject, id: &str) -> Parse<()> {
    let old = to.name(id)?;
    to.declare(subject, old)?;
    let yes = to.sink.xsd("true", "boolean");
    to.imply(vocab::DEPRECATED, old, yes)?;
    let replaced_by = to.name(&tags::property("replaced_by").0)?;
    to.imply(replaced_by, old, subject.name)?;
    let [reason, merged] = [to.name(tags::OBSOLESCENCE_REASON)?, to.name(tags::TERMS_MERGED)?];
    to.imply(reason, old, merged)
}

fn property_value(to: &mut Translator<'_, '_>, line: &TagLine<'_>) -> Parse<[Id; 2]> {
    match &line.value.words[..] {
        [property, text] if line.value.has_quotes => Ok([to.name(property)?, to.sink.string(text)]),
        [_, _] => to.names(line),
        [property, text, datatype] => {
            let datatype = to.name(datatype)?;
            Ok([to.name(property)?, to.sink.typed(text, datatype)])
        }
        _ => Err(to.malformed(line, "a property and an id, or a property, a quoted text and a datatype")),
    }
}
