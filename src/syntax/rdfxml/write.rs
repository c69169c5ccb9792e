//! Writes node and property elements.

use oxrdf::TermRef;
use oxrdf::vocab::xsd;

use super::parse::is_syntax_name;
use crate::error::{Error, Result};
use crate::store::vocab::{self, RDF};
use crate::store::{Id, Prefixes};
use crate::syntax::reading::scan::{is_letter, is_name_char};
use crate::syntax::writing::layout::{Description, Object};
use crate::syntax::writing::names::{Names, is_xml_name};
use crate::syntax::xml;

/// The start of a document, and the prefixes that it declares.
pub(crate) fn header(wanted: &Prefixes) -> Result<(String, Prefixes)> {
    let mut prefixes = Prefixes::default();
    prefixes.declare("rdf", RDF);
    for (name, namespace) in wanted.iter().filter(|(name, _)| !name.to_ascii_lowercase().starts_with("xml")) {
        prefixes.declare(name, namespace);
    }
    let mut out = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<rdf:RDF");
    for (name, namespace) in prefixes.iter() {
        out.push_str("\n   ");
        xml::attribute(&mut out, format!("xmlns:{name}").trim_end_matches(':'), namespace)?;
    }
    Ok((out + ">\n", prefixes))
}

/// Writes for a place where the prefixes of `names` are the XML namespaces, with `rdf` among them as `self.rdf`.
#[derive(Clone, Copy)]
pub(crate) struct Writer<'a> {
    pub(crate) names: Names<'a>,
    pub(crate) rdf: &'a str,
    /// One step of indentation.
    pub(crate) step: &'a str,
    pub(crate) line_end: &'a str,
    /// Whether an `xml:lang` further out would apply to plain strings.
    pub(crate) in_language: bool,
}

impl Writer<'_> {
    /// A node element whose first line is already indented by `indent`.
    pub(crate) fn description(&self, description: &Description, indent: &str) -> Result<String> {
        let mut out = String::new();
        self.node(description.subject, &description.properties, indent, &mut out)?;
        Ok(out)
    }

    /// The name of an element for an IRI, if a declared namespace gives it one.
    pub(super) fn declared_name(&self, id: Id) -> Option<String> {
        let iri = self.names.terms.iri(id).filter(|iri| !iri.strip_prefix(RDF).is_some_and(is_syntax_name))?;
        let fitting =
            self.names.prefixes.iter().filter_map(|(name, namespace)| Some((name, iri.strip_prefix(namespace)?)));
        let (name, local) = fitting.filter(|(_, local)| is_xml_name(local)).min_by_key(|(_, local)| local.len())?;
        Some(if name.is_empty() { local.to_owned() } else { format!("{name}:{local}") })
    }

    fn rdf_attribute(&self, local: &str, value: &str, out: &mut String) -> Result<()> {
        xml::attribute(out, &format!("{}:{local}", self.rdf), value)
    }

    fn resource(&self, attribute: &str, id: Id, out: &mut String) -> Result<()> {
        match self.names.terms.iri(id) {
            Some(iri) => self.rdf_attribute(attribute, &self.names.reference(iri), out),
            None => self.rdf_attribute("nodeID", &self.names.label(id), out),
        }
    }

    fn node(&self, subject: Option<Id>, properties: &[(Id, Object)], indent: &str, out: &mut String) -> Result<()> {
        let class = match properties.first() {
            Some((vocab::TYPE, Object::Term(class))) => self.declared_name(*class),
            _ => None,
        };
        let properties = &properties[usize::from(class.is_some())..];
        let name = class.unwrap_or_else(|| format!("{}:Description", self.rdf));
        out.extend(["<", &name]);
        subject.map_or(Ok(()), |subject| self.resource("about", subject, out))?;
        self.children(&name, properties, indent, out, |(predicate, object), indent, out| {
            self.property(*predicate, object, indent, out)
        })
    }

    /// Ends a start tag, and writes the children and the end tag.
    fn children<T>(
        &self,
        name: &str,
        children: &[T],
        indent: &str,
        out: &mut String,
        write: impl Fn(&T, &str, &mut String) -> Result<()>,
    ) -> Result<()> {
        if children.is_empty() {
            out.push_str("/>");
            return Ok(());
        }
        out.push('>');
        let inner = [indent, self.step].concat();
        for child in children {
            out.extend([self.line_end, &inner]);
            write(child, &inner, out)?;
        }
        out.extend([self.line_end, indent, "</", name, ">"]);
        Ok(())
    }

    /// Starts the tag of a property element, and gives its name.
    fn open_property(&self, predicate: Id, out: &mut String) -> Result<String> {
        if let Some(name) = self.declared_name(predicate) {
            out.extend(["<", &name]);
            return Ok(name);
        }
        let iri = self.names.terms.iri(predicate).unwrap_or_default();
        let tail = &iri[iri.trim_end_matches(is_name_char).len()..];
        let local = tail.trim_start_matches(|c| !is_letter(c) && c != '_');
        if local.is_empty() || iri.strip_prefix(RDF).is_some_and(is_syntax_name) {
            return Err(Error::Input(format!("RDF/XML has no element name for the property <{iri}>; write Turtle")));
        }
        let mut prefix = String::from("ns");
        while self.names.prefixes.namespace(&prefix).is_some() {
            prefix.push('_');
        }
        let name = format!("{prefix}:{local}");
        out.extend(["<", &name]);
        xml::attribute(out, &format!("xmlns:{prefix}"), &iri[..iri.len() - local.len()])?;
        Ok(name)
    }

    pub(super) fn property(&self, predicate: Id, object: &Object, indent: &str, out: &mut String) -> Result<()> {
        let name = self.open_property(predicate, out)?;
        let members = match object {
            Object::Term(id) => return self.value(&name, *id, out),
            Object::Nested(_) => std::slice::from_ref(object),
            Object::List(members) => {
                self.rdf_attribute("parseType", "Collection", out)?;
                members
            }
        };
        self.children(&name, members, indent, out, |member, indent, out| match member {
            Object::Term(id) => self.node(Some(*id), &[], indent, out),
            Object::Nested(properties) => self.node(None, properties, indent, out),
            Object::List(members) => self.list_node(members, indent, out),
        })
    }

    /// A list within a list, whose first cell has to be spelled out.
    fn list_node(&self, members: &[Object], indent: &str, out: &mut String) -> Result<()> {
        let Some((first, rest)) = members.split_first() else { return self.node(Some(vocab::NIL), &[], indent, out) };
        self.node(None, &[(vocab::FIRST, first.clone()), (vocab::REST, Object::List(rest.to_vec()))], indent, out)
    }

    fn value(&self, name: &str, id: Id, out: &mut String) -> Result<()> {
        let TermRef::Literal(literal) = self.names.terms.as_typed(id) else {
            self.resource("resource", id, out)?;
            out.push_str("/>");
            return Ok(());
        };
        match literal.language() {
            Some(language) => xml::attribute(out, "xml:lang", language)?,
            None if literal.datatype() == xsd::STRING && !self.in_language => {}
            None => self.rdf_attribute("datatype", literal.datatype().as_str(), out)?,
        }
        out.push('>');
        let mut text = String::new();
        xml::escape(&mut text, literal.value(), false)?;
        out.extend([&text.replace('\n', self.line_end), "</", name, ">"]);
        Ok(())
    }
}
