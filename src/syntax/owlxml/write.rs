//! Writes axioms in OWL/XML.

use oxrdf::TermRef;
use oxrdf::vocab::xsd;

use crate::error::Result;
use crate::store::{Id, vocab};
use crate::syntax::axioms::{Mapping, Node, Part, Reading, Sort};
use crate::syntax::iri::Base;
use crate::syntax::writing::names::Names;
use crate::syntax::xml;

pub(crate) fn document(names: Names<'_>, reading: &Reading) -> Result<String> {
    let mut out = format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<Ontology xmlns=\"{}\"", vocab::OWL);
    for (attribute, id) in [("ontologyIRI", reading.header.iri), ("versionIRI", reading.header.version)] {
        id.and_then(|id| names.terms.iri(id)).map_or(Ok(()), |iri| xml::attribute(&mut out, attribute, iri))?;
    }
    out.push_str(">\n");
    for (name, namespace) in names.prefixes.iter() {
        out.push_str("    <Prefix");
        xml::attribute(&mut out, "name", name)?;
        xml::attribute(&mut out, "IRI", namespace)?;
        out.push_str("/>\n");
    }
    let writer = Writer { names, prefix: "", base: None, step: "    ", line_end: "\n" };
    for node in &reading.statements {
        out.extend(["    ", &writer.statement(node, "    ")?, "\n"]);
    }
    Ok(out + "</Ontology>\n")
}

pub(crate) struct Writer<'a> {
    pub(crate) names: Names<'a>,
    /// What goes before the name of each element, such as `owl:`.
    pub(crate) prefix: &'a str,
    pub(crate) base: Option<&'a Base>,
    pub(crate) step: &'a str,
    pub(crate) line_end: &'a str,
}

impl Writer<'_> {
    /// An element whose first line is already indented by `indent`.
    pub(crate) fn statement(&self, node: &Node, indent: &str) -> Result<String> {
        let mut out = String::new();
        self.node(node, indent, &mut out)?;
        Ok(out)
    }

    /// Whether the IRI is abbreviated by a prefix, and its text.
    fn spelling(&self, id: Id) -> (bool, String) {
        let iri = self.names.terms.iri(id).unwrap_or_default();
        if let Some(rest) = self.relative(iri) {
            return (false, rest.to_owned());
        }
        match self.names.prefixes.shorten(iri) {
            full if full.starts_with('<') => (false, iri.to_owned()),
            short => (true, short),
        }
    }

    /// The OWL API appends a relative IRI to the base, and other tools resolve it. This one gives the same both ways.
    fn relative<'i>(&self, iri: &'i str) -> Option<&'i str> {
        let base = self.base?;
        let rest = iri.strip_prefix(base.as_str())?;
        let may_be_relative = !base.is_location || self.names.base.is_some();
        (may_be_relative && !rest.is_empty() && base.resolve(rest).is_ok_and(|it| it == iri)).then_some(rest)
    }

    fn name_attribute(&self, id: Id, out: &mut String) -> Result<()> {
        let (is_abbreviated, text) = self.spelling(id);
        xml::attribute(out, if is_abbreviated { "abbreviatedIRI" } else { "IRI" }, &text)
    }

    /// Ends a start tag, and writes the text and the end tag.
    fn text(&self, name: &str, text: &str, out: &mut String) -> Result<()> {
        let mut escaped = String::new();
        xml::escape(&mut escaped, text, false)?;
        out.extend([">", &escaped.replace('\n', self.line_end), "</", self.prefix, name, ">"]);
        Ok(())
    }

    fn node(&self, node: &Node, indent: &str, out: &mut String) -> Result<()> {
        out.extend(["<", self.prefix, node.name()]);
        let mut arguments = node.arguments().peekable();
        let is_own = node.constructor.sort_at(0) == Sort::Count || node.constructor.sort_at(0) == Sort::Iri;
        if is_own && let Some((sort, part @ &Part::Term(id))) = arguments.next() {
            let iri = self.names.terms.iri(id).unwrap_or_default();
            match node.constructor.mapping {
                _ if sort == Sort::Count => {
                    xml::attribute(out, "cardinality", part.digits(self.names.terms).unwrap_or("0"))?
                }
                Mapping::Attached => return self.text("Import", iri, out),
                Mapping::Facet => xml::attribute(out, "facet", iri)?,
                _ => self.name_attribute(id, out)?,
            }
        }
        if arguments.peek().is_none() && node.annotations.is_empty() {
            out.push_str("/>");
            return Ok(());
        }
        out.push('>');
        let inner = [indent, self.step].concat();
        for annotation in &node.annotations {
            out.extend([self.line_end, &inner]);
            self.node(annotation, &inner, out)?;
        }
        for (sort, part) in arguments {
            self.part(sort, part, &inner, out)?;
        }
        out.extend([self.line_end, indent, "</", self.prefix, node.name(), ">"]);
        Ok(())
    }

    fn part(&self, sort: Sort, part: &Part, indent: &str, out: &mut String) -> Result<()> {
        if let Part::Node(keys) = part
            && matches!(keys.name(), "ObjectKeys" | "DataKeys")
        {
            for (sort, key) in keys.arguments() {
                self.part(sort, key, indent, out)?;
            }
            return Ok(());
        }
        out.extend([self.line_end, indent]);
        match part {
            Part::Node(node) => self.node(node, indent, out),
            Part::Term(id) => self.term(sort, *id, out),
        }
    }

    fn term(&self, sort: Sort, id: Id, out: &mut String) -> Result<()> {
        out.extend(["<", self.prefix]);
        match (self.names.terms.as_typed(id), sort.entity()) {
            (TermRef::Literal(literal), _) => {
                out.push_str("Literal");
                match literal.language() {
                    Some(language) => xml::attribute(out, "xml:lang", language)?,
                    None if literal.datatype() == xsd::STRING => {}
                    None => xml::attribute(out, "datatypeIRI", literal.datatype().as_str())?,
                }
                return self.text("Literal", literal.value(), out);
            }
            (TermRef::BlankNode(_), _) => {
                out.push_str("AnonymousIndividual");
                xml::attribute(out, "nodeID", &self.names.label(id))?;
            }
            (_, Some(entity)) => {
                out.push_str(entity);
                self.name_attribute(id, out)?;
            }
            (_, None) => {
                let (is_abbreviated, text) = self.spelling(id);
                let name = if is_abbreviated { "AbbreviatedIRI" } else { "IRI" };
                out.push_str(name);
                return self.text(name, &text, out);
            }
        }
        out.push_str("/>");
        Ok(())
    }
}
