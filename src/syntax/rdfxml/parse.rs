//! The grammar of RDF/XML.

use std::ops::Range;

use super::literal::canonical_content;
use crate::store::Id;
use crate::store::vocab::{self, RDF};
use crate::syntax::iri::{self, Base};
use crate::syntax::reading::sink::{Fault, Parse, Sink};
use crate::syntax::xml::{Attribute, Element, Name, Reader};

/// Whether a local name in the RDF namespace is part of the syntax, and so cannot name a class or property.
pub(super) fn is_syntax_name(local: &str) -> bool {
    matches!(local, "RDF" | "Description" | "li" | "ID" | "about" | "parseType" | "resource" | "nodeID" | "datatype")
        || matches!(local, "aboutEach" | "aboutEachPrefix" | "bagID")
}

/// Where one triple stands in a block.
#[derive(Debug, Clone)]
pub(super) enum Site {
    /// A property element.
    Element(Range<usize>),
    Attribute(Range<usize>),
    /// The name of a node element.
    Type {
        element: Range<usize>,
        name: usize,
        closed: bool,
    },
    /// A triple of a collection or a reification, or one whose place decides its predicate.
    Implied(Range<usize>),
}

#[derive(Clone, Copy)]
struct Scope<'a> {
    base: &'a Base,
    language: &'a str,
}

/// The attributes of an element, sorted by what they mean.
#[derive(Default)]
struct Attributes<'a> {
    about: Option<&'a str>,
    id: Option<&'a str>,
    node_id: Option<&'a str>,
    resource: Option<&'a str>,
    datatype: Option<&'a str>,
    parse_type: Option<&'a str>,
    properties: Vec<&'a Attribute<'a>>,
}

struct Parser<'a, 'b> {
    sink: &'a mut Sink<'b>,
    buffer: String,
    sites: Option<Vec<Site>>,
}

pub(crate) fn parse(text: &str, location: &Base, sink: &mut Sink<'_>) -> Parse<()> {
    let (mut reader, mut root) = Reader::open(text)?;
    Reader::record_prefixes(&root, sink);
    let mut parser = Parser { sink, buffer: String::new(), sites: None };
    if root.name.is_in(RDF) && root.name.local == "RDF" {
        let base = root.base(location)?.unwrap_or_else(|| location.clone());
        let language = root.attribute("xml:lang").unwrap_or_default().to_owned();
        parser.sink.base(0, &base);
        reader.each_child(&mut root, |child| {
            let subject = parser.node(&child, Scope { base: &base, language: &language })?;
            parser.sink.block(child.span, subject);
            Ok(())
        })?;
        sink.content.end = root.inner.map(|inner| inner.end);
    } else if root.name.local.eq_ignore_ascii_case("html") {
        return Err(root.fault("this is a web page, not RDF"));
    } else {
        let mut children = Vec::new();
        reader.each_child(&mut root, |child| {
            children.push(child);
            Ok(())
        })?;
        root.children = children;
        parser.node(&root, Scope { base: location, language: "" })?;
    }
    reader.record_extras(sink);
    Ok(())
}

/// The site of each triple of a block, in the order that [`parse`] gave them.
pub(super) fn outline(block: &Element<'_>, base: &Base, scratch: &mut Sink<'_>) -> Option<Vec<Site>> {
    let mut parser = Parser { sink: scratch, buffer: String::new(), sites: Some(Vec::new()) };
    parser.node(block, Scope { base, language: "" }).ok()?;
    parser.sites
}

impl<'a> Attributes<'a> {
    fn of(element: &'a Element<'a>) -> Self {
        let mut sorted = Self::default();
        for attribute in &element.attributes {
            let name = &attribute.name;
            let is_rdf = name.namespace.is_none() || name.is_in(RDF);
            let slot = match name.local {
                _ if name.written.starts_with("xml:") || name.is_reserved() => continue,
                "about" if is_rdf => &mut sorted.about,
                "ID" if is_rdf => &mut sorted.id,
                "nodeID" if is_rdf => &mut sorted.node_id,
                "resource" if is_rdf => &mut sorted.resource,
                "datatype" if is_rdf => &mut sorted.datatype,
                "parseType" if is_rdf => &mut sorted.parse_type,
                _ => {
                    sorted.properties.push(attribute);
                    continue;
                }
            };
            *slot = Some(&attribute.value);
        }
        sorted
    }
}

impl Scope<'_> {
    fn within<T>(self, element: &Element<'_>, read: impl FnOnce(Scope<'_>) -> Parse<T>) -> Parse<T> {
        let base = element.base(self.base)?;
        let language = element.attribute("xml:lang").unwrap_or(self.language);
        read(Scope { base: base.as_ref().unwrap_or(self.base), language })
    }
}

impl Parser<'_, '_> {
    fn emit(&mut self, subject: Id, predicate: Id, object: Id, site: Site) -> Parse<()> {
        match &mut self.sites {
            Some(sites) => sites.push(site),
            None => self.sink.triple(subject, predicate, object)?,
        }
        Ok(())
    }

    fn name(&mut self, name: &Name<'_>, offset: usize) -> Parse<Id> {
        let refuse = |why: &str| Err(Fault::at(offset, format!("the name {:?} {why}", iri::excerpt(name.written))));
        let Some(namespace) = &name.namespace else { return refuse("has no namespace") };
        if name.is_in(RDF) && is_syntax_name(name.local) {
            return refuse("is not allowed here");
        }
        self.buffer.clear();
        self.buffer.push_str(namespace);
        self.buffer.push_str(name.local);
        self.sink.iri(&self.buffer, offset)
    }

    fn rdf(&mut self, local: &str) -> Parse<Id> {
        self.sink.iri(&[RDF, local].concat(), 0)
    }

    fn plain(&mut self, value: &str, scope: Scope<'_>, offset: usize) -> Parse<Id> {
        if scope.language.is_empty() {
            Ok(self.sink.string(value))
        } else {
            self.sink.tagged(value, scope.language, offset)
        }
    }

    fn node(&mut self, element: &Element<'_>, outer: Scope<'_>) -> Parse<Id> {
        outer.within(element, |scope| {
            let attributes = Attributes::of(element);
            let start = element.span.start;
            if attributes.resource.or(attributes.datatype).or(attributes.parse_type).is_some() {
                return Err(element.fault("a node element cannot have rdf:resource, rdf:datatype or rdf:parseType"));
            }
            let subject = match (attributes.about, attributes.id, attributes.node_id) {
                (Some(about), None, None) => self.sink.reference(scope.base, about, start)?,
                (None, Some(id), None) => self.sink.reference(scope.base, &format!("#{id}"), start)?,
                (None, None, Some(label)) => self.sink.labelled(label),
                (None, None, None) => self.sink.anonymous(),
                _ => return Err(element.fault("only one of rdf:about, rdf:ID and rdf:nodeID is allowed")),
            };
            if !(element.name.local == "Description" && element.name.is_in(RDF)) {
                let class = self.name(&element.name, start)?;
                let name = element.name.written.len();
                let closed = element.inner.is_some();
                self.emit(subject, vocab::TYPE, class, Site::Type { element: element.span.clone(), name, closed })?;
            }
            self.attribute_properties(subject, &attributes, scope)?;
            self.properties(subject, element, scope)?;
            Ok(subject)
        })
    }

    fn attribute_properties(&mut self, subject: Id, attributes: &Attributes<'_>, scope: Scope<'_>) -> Parse<()> {
        for Attribute { name, value, span } in &attributes.properties {
            let predicate = self.name(name, span.start)?;
            let object = match predicate {
                vocab::TYPE => self.sink.reference(scope.base, value, span.start)?,
                _ => self.plain(value, scope, span.start)?,
            };
            self.emit(subject, predicate, object, Site::Attribute(span.clone()))?;
        }
        Ok(())
    }

    fn properties(&mut self, subject: Id, element: &Element<'_>, outer: Scope<'_>) -> Parse<()> {
        element.expect_no_text()?;
        let mut members = 0;
        for child in &element.children {
            let start = child.span.start;
            let attributes = Attributes::of(child);
            let (predicate, mut site) = if child.name.local == "li" && child.name.is_in(RDF) {
                members += 1;
                (self.rdf(&format!("_{members}"))?, Site::Implied(child.span.clone()))
            } else {
                (self.name(&child.name, start)?, Site::Element(child.span.clone()))
            };
            outer.within(child, |scope| {
                let object = self.object(child, &attributes, scope)?;
                if let Some(id) = attributes.id {
                    site = Site::Implied(child.span.clone());
                    let statement = self.sink.reference(scope.base, &format!("#{id}"), start)?;
                    let class = self.rdf("Statement")?;
                    for (local, value) in
                        [("type", class), ("subject", subject), ("predicate", predicate), ("object", object)]
                    {
                        let property = self.rdf(local)?;
                        self.emit(statement, property, value, site.clone())?;
                    }
                }
                self.emit(subject, predicate, object, site)
            })?;
        }
        Ok(())
    }

    fn object(&mut self, element: &Element<'_>, attributes: &Attributes<'_>, scope: Scope<'_>) -> Parse<Id> {
        let start = element.span.start;
        let names_object = attributes.resource.or(attributes.node_id).is_some() || !attributes.properties.is_empty();
        let has_children = !element.children.is_empty();
        if attributes.about.is_some() {
            return Err(element.fault("a property element cannot have rdf:about; use rdf:resource"));
        }
        if names_object && (has_children || attributes.parse_type.or(attributes.datatype).is_some()) {
            return Err(element.fault("the value is given both by attributes and by content"));
        }
        match attributes.parse_type {
            Some("Resource") => {
                let node = self.sink.anonymous();
                self.properties(node, element, scope).map(|()| node)
            }
            Some("Collection") => self.collection(element, scope),
            Some(_) => {
                let datatype = self.rdf("XMLLiteral")?;
                Ok(self.sink.typed(&canonical_content(element)?, datatype))
            }
            None if has_children => {
                element.expect_no_text()?;
                match &element.children[..] {
                    [node] => self.node(node, scope),
                    _ => {
                        Err(element.fault("a property element holds one node, unless rdf:parseType is \"Collection\""))
                    }
                }
            }
            None if names_object => {
                element.expect_no_text()?;
                let object = match (attributes.resource, attributes.node_id) {
                    (Some(resource), None) => self.sink.reference(scope.base, resource, start)?,
                    (None, Some(label)) => self.sink.labelled(label),
                    (None, None) => self.sink.anonymous(),
                    _ => return Err(element.fault("only one of rdf:resource and rdf:nodeID is allowed")),
                };
                self.attribute_properties(object, attributes, scope).map(|()| object)
            }
            None => match attributes.datatype {
                Some(datatype) => {
                    let datatype = self.sink.reference(scope.base, datatype, start)?;
                    Ok(self.sink.typed(&element.text, datatype))
                }
                None => self.plain(&element.text, scope, start),
            },
        }
    }

    fn collection(&mut self, element: &Element<'_>, scope: Scope<'_>) -> Parse<Id> {
        element.expect_no_text()?;
        let cells: Vec<_> = element.children.iter().map(|_| self.sink.anonymous()).chain([vocab::NIL]).collect();
        for (child, pair) in element.children.iter().zip(cells.windows(2)) {
            let member = self.node(child, scope)?;
            self.emit(pair[0], vocab::FIRST, member, Site::Implied(child.span.clone()))?;
            self.emit(pair[0], vocab::REST, pair[1], Site::Implied(child.span.clone()))?;
        }
        Ok(cells[0])
    }
}
