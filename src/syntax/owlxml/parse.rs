//! Reads OWL/XML, whose elements are the constructors of the functional syntax.

use rustc_hash::FxHashMap;

use crate::store::{Id, Prefixes, vocab};
use crate::syntax::axioms::{Header, Mapper, Node, Part};
use crate::syntax::iri::{self, Base};
use crate::syntax::reading::sink::{Fault, Parse, Sink};
use crate::syntax::xml::{Element, Reader};

struct Parser {
    base: Base,
    namespaces: FxHashMap<String, String>,
}

pub(crate) fn parse(text: &str, location: &Base, sink: &mut Sink<'_>) -> Parse<()> {
    let (mut reader, mut root) = Reader::open(text)?;
    if root.name.local != "Ontology" {
        return Err(root.fault("the root of an OWL/XML document must be <Ontology>"));
    }
    let mut standard = Prefixes::default();
    standard.declare_standard();
    let namespaces = standard.iter().map(|(name, namespace)| (name.to_owned(), namespace.to_owned())).collect();
    let mut parser = Parser { base: root.base(location)?.unwrap_or_else(|| location.clone()), namespaces };
    sink.base(0, &parser.base);
    let mut name = |attribute| root.attribute(attribute).map(|iri| parser.iri(sink, iri, root.span.start)).transpose();
    let header = Header { iri: name("ontologyIRI")?, version: name("versionIRI")? };
    let mut mapper = Mapper::new(sink);
    let ontology = mapper.header(header)?;
    mapper.target.block(root.span.clone(), ontology);
    reader.each_child(&mut root, |child| {
        if child.name.local == "Prefix" {
            let name = required(&child, "name")?.trim_end_matches(':');
            let namespace = required(&child, "IRI")?;
            let namespace = match parser.appended(namespace) {
                Some(appended) => appended,
                None => mapper.target.resolve(&parser.base, namespace, child.span.start)?,
            };
            mapper.target.prefix(child.span.start, name, &namespace);
            parser.namespaces.insert(name.to_owned(), namespace);
            mapper.target.block(child.span, ontology);
            return Ok(());
        }
        let axiom = parser.node(mapper.target, &child)?;
        let subject = mapper.statement(&axiom)?;
        mapper.target.block(child.span, subject);
        Ok(())
    })?;
    sink.content.end = root.inner.map(|inner| inner.end);
    reader.record_extras(sink);
    Ok(())
}

fn required<'a>(element: &'a Element<'_>, attribute: &str) -> Parse<&'a str> {
    element.attribute(attribute).ok_or_else(|| element.fault(&format!("the attribute {attribute} is missing")))
}

fn text_of<'a>(element: &'a Element<'_>) -> Parse<&'a str> {
    element.children.first().map_or(Ok(&element.text), |child| Err(child.fault("expected text, not an element")))
}

impl Parser {
    fn iri(&self, sink: &mut Sink<'_>, reference: &str, offset: usize) -> Parse<Id> {
        match self.appended(reference) {
            Some(iri) => sink.iri(&iri, offset),
            None => sink.reference(&self.base, reference, offset),
        }
    }

    /// The OWL API, which writes most of these files, cuts a declared base off a name, and so appends to read it.
    fn appended(&self, reference: &str) -> Option<String> {
        let base = self.base.as_str();
        let has_two_fragments = base.contains('#') && reference.contains('#');
        (!self.base.is_location && !iri::has_scheme(reference) && !has_two_fragments)
            .then(|| [base, reference].concat())
    }

    fn abbreviated(&self, sink: &mut Sink<'_>, name: &str, offset: usize) -> Parse<Id> {
        let (prefix, local) = name.split_once(':').unwrap_or(("", name));
        let undeclared =
            || Fault::undeclared_prefix(offset, prefix, |iri| format!("<Prefix name=\"{prefix}\" IRI=\"{iri}\"/>"));
        sink.iri(&[self.namespaces.get(prefix).ok_or_else(undeclared)?, local].concat(), offset)
    }

    fn literal(&self, sink: &mut Sink<'_>, element: &Element<'_>) -> Parse<Id> {
        let value = text_of(element)?;
        if let Some(language) = element.attribute("xml:lang").filter(|language| !language.is_empty()) {
            return sink.tagged(value, language, element.span.start);
        }
        match element.attribute("datatypeIRI").filter(|iri| iri.strip_prefix(vocab::RDF) != Some("PlainLiteral")) {
            Some(datatype) => self.iri(sink, datatype, element.span.start).map(|datatype| sink.typed(value, datatype)),
            None => Ok(sink.string(value)),
        }
    }

    fn part(&self, sink: &mut Sink<'_>, element: &Element<'_>) -> Parse<Part> {
        let start = element.span.start;
        Ok(Part::Term(match element.name.local {
            "Literal" => self.literal(sink, element)?,
            "IRI" => self.iri(sink, text_of(element)?.trim(), start)?,
            "AbbreviatedIRI" => self.abbreviated(sink, text_of(element)?.trim(), start)?,
            "AnonymousIndividual" => sink.labelled(required(element, "nodeID")?.trim_start_matches("_:")),
            _ => return self.node(sink, element).map(Part::Node),
        }))
    }

    /// The first argument, where an attribute or the text gives it.
    fn own_argument(&self, sink: &mut Sink<'_>, element: &Element<'_>) -> Parse<Option<Id>> {
        let start = element.span.start;
        if element.name.local == "Import" {
            return self.iri(sink, text_of(element)?.trim(), start).map(Some);
        }
        element.expect_no_text()?;
        let mut found = None;
        for attribute in &element.attributes {
            found = Some(match attribute.name.written {
                "IRI" | "facet" => self.iri(sink, attribute.value.trim(), start)?,
                "abbreviatedIRI" => self.abbreviated(sink, attribute.value.trim(), start)?,
                "cardinality" => sink.xsd(attribute.value.trim(), "nonNegativeInteger"),
                "xml:base" => return Err(element.fault("xml:base is only supported on the root element")),
                _ => continue,
            });
        }
        Ok(found)
    }

    fn node(&self, sink: &mut Sink<'_>, element: &Element<'_>) -> Parse<Node> {
        let name = element.name.local;
        let start = element.span.start;
        let mut parts = Vec::from_iter(self.own_argument(sink, element)?.map(Part::Term));
        let mut annotations = Vec::new();
        for child in &element.children {
            match child.name.local {
                "Annotation" => annotations.push(self.node(sink, child)?),
                _ => parts.push(self.part(sink, child)?),
            }
        }
        if name == "HasKey" && !parts.is_empty() {
            let is_data = |part: &Part| matches!(part, Part::Node(node) if node.name() == "DataProperty");
            let (data, objects) = parts.split_off(1).into_iter().partition(is_data);
            for (name, keys) in [("ObjectKeys", objects), ("DataKeys", data)] {
                parts.push(Part::Node(Node::new(name, Vec::new(), keys, start)?));
            }
        }
        Node::new(name, annotations, parts, start)
    }
}
