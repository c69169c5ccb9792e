//! Changes RDF/XML descriptions in place, down to the single property element.

use std::ops::Range;

use super::parse::{Site, outline};
use super::write::Writer;
use crate::control::Control;
use crate::error::Result;
use crate::store::{Id, Triple, vocab};
use crate::syntax::editing::editor::{Amendment, Editor, Page};
use crate::syntax::editing::replacements::lexical_change;
use crate::syntax::editing::splice::Splice;
use crate::syntax::reading::sink::Sink;
use crate::syntax::writing::layout::{Layout, Object};
use crate::syntax::xml::{self, Attribute, Element, Reader};

pub(crate) struct RdfXmlEditor<'a> {
    page: Page<'a>,
    reader: Reader<'a>,
    root: Element<'a>,
    scratch: Sink<'a>,
    /// The prefix of the RDF namespace.
    rdf: &'a str,
    step: &'a str,
}

impl<'a> RdfXmlEditor<'a> {
    pub(crate) fn new(page: Page<'a>, control: &'a Control) -> Option<Self> {
        let (reader, root) = Reader::open(page.lines.text).ok()?;
        let rdf =
            root.declarations.iter().find(|(prefix, namespace)| !prefix.is_empty() && **namespace == *vocab::RDF)?.0;
        Some(Self { step: page.step(), page, reader, root, scratch: Sink::new(control), rdf })
    }

    fn writer(&self, within: &Element<'_>) -> Writer<'_> {
        let in_language =
            within.attribute("xml:lang").or(self.root.attribute("xml:lang")).is_some_and(|tag| !tag.is_empty());
        Writer { names: self.page.names(), rdf: self.rdf, step: self.step, line_end: self.page.lines.end, in_language }
    }

    /// The element of a block, and the site of each of its triples.
    fn outline(&mut self, block: usize) -> Option<(Element<'a>, Vec<Site>)> {
        self.reader.seek(self.page.content.blocks[block].span.start);
        let element = self.reader.child(&mut self.root, 1).ok()??;
        let sites = outline(&element, &self.page.base, &mut self.scratch)?;
        (sites.len() == self.page.content.triples_of(block).len()).then_some((element, sites))
    }

    /// Gives another value to a property element or attribute within the element of a block.
    fn revalue(&self, block: &Element<'_>, site: &Site, old: Triple, new: Id) -> Option<Splice> {
        let lines = self.page.lines;
        let text = lexical_change(self.page.terms, old.object, new).map(|[_, text]| text);
        let span = match site {
            Site::Element(span) => span,
            Site::Attribute(span) => {
                let quote = span.start + lines.text[span.clone()].find(['"', '\''])?;
                return Some(Splice {
                    range: quote..span.end,
                    text: format!("\"{}\"", xml::escaped(text?, true).ok()?),
                });
            }
            Site::Type { .. } | Site::Implied(_) => return None,
        };
        let mut property = block;
        while property.span != *span {
            property =
                property.children.get(property.children.partition_point(|child| child.span.end <= span.start))?;
        }
        let says_more = |attribute: &Attribute<'_>| !matches!(attribute.name.local, "resource" | "datatype" | "lang");
        if !property.children.is_empty() || property.attributes.iter().any(says_more) {
            return None;
        }
        if let (Some(text), Some(inner)) = (text, &property.inner) {
            return Some(Splice {
                range: inner.clone(),
                text: xml::escaped(text, false).ok()?.replace('\n', lines.end),
            });
        }
        if !block.declarations.is_empty() || block.attribute("xml:base").is_some() {
            return None;
        }
        let mut text = String::new();
        self.writer(block).property(old.predicate, &Object::Term(new), "", &mut text).ok()?;
        Some(Splice { range: span.clone(), text })
    }

    /// Appends property elements to a node element that will be named `name`.
    fn append(&self, element: &Element<'_>, name: &str, added: &[Triple]) -> Option<Splice> {
        let lines = self.page.lines;
        let writer = self.writer(element);
        let outer = lines.indent(element.span.start).unwrap_or_default();
        let last = element.children.last();
        let indent = last
            .and_then(|last| lines.indent(last.span.start))
            .map_or_else(|| [outer, self.step].concat(), str::to_owned);
        let mut text = String::new();
        for triple in added {
            text.push_str(&indent);
            writer.property(triple.predicate, &Object::Term(triple.object), &indent, &mut text).ok()?;
            text.push_str(lines.end);
        }
        Some(match &element.inner {
            Some(inner) if lines.indent(inner.end).is_some() => lines.on_new_line(inner.end, text),
            Some(inner) => Splice::insert(inner.end, [lines.end, &text, outer].concat()),
            None => Splice {
                range: element.span.end - 2..element.span.end,
                text: format!(">{}{text}{outer}</{name}>", lines.end),
            },
        })
    }

    /// Gives another name to the tags of an element.
    fn rename(&self, element: &Range<usize>, old: usize, closed: bool, name: &str, splices: &mut Vec<Splice>) {
        let end_tag = if closed { self.page.lines.text[..element.end].rfind("</") } else { None };
        for start in [element.start + 1].into_iter().chain(end_tag.map(|at| at + 2)) {
            splices.push(Splice { range: start..start + old, text: name.to_owned() });
        }
    }
}

impl Editor for RdfXmlEditor<'_> {
    fn replace(&mut self, block: usize, values: &[(usize, Id)]) -> Vec<Option<Splice>> {
        let Some((element, sites)) = self.outline(block) else { return Vec::new() };
        let triples = self.page.content.triples_of(block);
        values.iter().map(|&(position, new)| self.revalue(&element, &sites[position], triples[position], new)).collect()
    }

    fn amend(&mut self, block: usize, removed: &[bool], added: &[Triple]) -> Option<Amendment> {
        let triples = self.page.content.triples_of(block);
        let lines = self.page.lines;
        let (element, sites) = self.outline(block)?;
        let mut amendment = Amendment::default();
        let mut added = added.to_vec();
        let mut name = element.name.written.to_owned();
        if !element.declarations.is_empty() || element.attribute("xml:base").is_some() {
            amendment.displaced = std::mem::take(&mut added);
        }
        let is_anonymous = |id| self.page.terms.is_blank(id) && !self.page.is_labelled(id);
        let is_described = |id| triples.iter().zip(removed).any(|(triple, is_gone)| triple.subject == id && !is_gone);
        let mut gone = 0..0;
        // What is nested in a property element comes just before the triple of that element.
        for ((site, &triple), &is_removed) in sites.iter().zip(triples).zip(removed).rev() {
            let (Site::Element(span) | Site::Attribute(span) | Site::Type { element: span, .. } | Site::Implied(span)) =
                site;
            match site {
                _ if gone.contains(&span.start) && !is_removed => {
                    (!is_anonymous(triple.subject) && !is_anonymous(triple.object)).then_some(())?;
                    amendment.displaced.push(triple);
                }
                _ if gone.contains(&span.start) || !is_removed => {}
                Site::Element(_) => {
                    gone = span.clone();
                    amendment.splices.push(lines.cut(span.clone()));
                }
                // A property element without its last attribute would have the empty string for its value.
                Site::Attribute(_) if is_anonymous(triple.subject) && !is_described(triple.subject) => return None,
                Site::Attribute(_) => {
                    amendment.splices.push(Splice::delete(lines.text[..span.start].trim_end().len()..span.end))
                }
                &Site::Type { name: old, closed, .. } => {
                    let writer = self.writer(&element);
                    let is_own = *span == element.span;
                    let mut types = added.iter().enumerate().filter(|(_, new)| is_own && new.predicate == vocab::TYPE);
                    let class = types.find_map(|(position, new)| Some((position, writer.declared_name(new.object)?)));
                    if let Some((position, _)) = class {
                        added.remove(position);
                    }
                    let new = class.map_or_else(|| format!("{}:Description", self.rdf), |(_, name)| name);
                    self.rename(span, old, closed, &new, &mut amendment.splices);
                    if is_own {
                        name = new;
                    }
                }
                Site::Implied(_) => return None,
            }
        }
        if !added.is_empty() {
            amendment.splices.push(self.append(&element, &name, &added)?);
        }
        Some(amendment)
    }

    fn add(&mut self, after: Option<usize>, triples: Vec<Triple>) -> Result<Option<Vec<Splice>>> {
        let page = &self.page;
        let anchor = self.page.anchor(after);
        let mut texts = Vec::new();
        let indent = if anchor.is_some() { page.indent(anchor) } else { self.step };
        Layout::describe(page.terms, triples, &|id| page.is_labelled(id), false, |description| {
            texts.push(self.writer(&self.root).description(&description, indent)?);
            Ok(())
        })?;
        Ok(Some(vec![page.place(anchor, indent, &texts)]))
    }
}
