//! Reads an XML document one child of the root at a time, keeping the place of everything.

use std::borrow::Cow;
use std::ops::Range;
use std::rc::Rc;

use quick_xml::events::{BytesStart, Event};
use rustc_hash::FxHashMap;

use super::entities::{Entities, normalise_line_ends};
use crate::syntax::iri::{Base, excerpt};
use crate::syntax::reading::sink::{Fault, Parse, Sink};

const XML: &str = "http://www.w3.org/XML/1998/namespace";

#[derive(Debug)]
pub(crate) struct Name<'a> {
    /// As written, with its prefix.
    pub(crate) written: &'a str,
    pub(crate) namespace: Option<Rc<str>>,
    pub(crate) local: &'a str,
}

impl Name<'_> {
    /// Whether it is in no namespace and starts with "xml", which XML keeps for its own use.
    pub(crate) fn is_reserved(&self) -> bool {
        self.namespace.is_none() && self.written.get(..3).is_some_and(|start| start.eq_ignore_ascii_case("xml"))
    }

    pub(crate) fn is_in(&self, namespace: &str) -> bool {
        self.namespace.as_deref() == Some(namespace)
    }
}

#[derive(Debug)]
pub(crate) struct Attribute<'a> {
    pub(crate) name: Name<'a>,
    pub(crate) value: Cow<'a, str>,
    pub(crate) span: Range<usize>,
}

#[derive(Debug)]
pub(crate) struct Element<'a> {
    pub(crate) name: Name<'a>,
    /// Without the namespace declarations.
    pub(crate) attributes: Vec<Attribute<'a>>,
    /// The prefixes that it declares, with their namespaces.
    pub(crate) declarations: Vec<(&'a str, Rc<str>)>,
    pub(crate) children: Vec<Element<'a>>,
    /// The character data after the last child.
    pub(crate) text: Cow<'a, str>,
    /// The character data of the parent between the child before and this one.
    pub(crate) text_before: Cow<'a, str>,
    pub(crate) span: Range<usize>,
    /// What lies between the tags, unless it is written as one empty tag.
    pub(crate) inner: Option<Range<usize>>,
}

impl Element<'_> {
    pub(crate) fn attribute(&self, written: &str) -> Option<&str> {
        self.attributes.iter().find(|attribute| attribute.name.written == written).map(|attribute| &*attribute.value)
    }

    /// The base that the element sets, if it sets one.
    pub(crate) fn base(&self, outer: &Base) -> Parse<Option<Base>> {
        let moved = self.attribute("xml:base").map(|reference| outer.moved_to(reference));
        moved.transpose().map_err(|message| self.fault(&message))
    }

    pub(crate) fn fault(&self, message: &str) -> Fault {
        Fault::at(self.span.start, format!("<{}>: {message}", excerpt(self.name.written)))
    }

    /// Refuses character data among the children.
    pub(crate) fn expect_no_text(&self) -> Parse<()> {
        for child in &self.children {
            child.expect_no_text_before()?;
        }
        stray(&self.text, self.inner.as_ref().map_or(self.span.start, |inner| inner.end))
    }

    pub(crate) fn expect_no_text_before(&self) -> Parse<()> {
        stray(&self.text_before, self.span.start)
    }
}

fn stray(text: &str, end: usize) -> Parse<()> {
    match text.trim_start() {
        "" => Ok(()),
        words => {
            let message = format!("expected an element, found the text {:?}", excerpt(words.trim_end()));
            Err(Fault::at(end.saturating_sub(words.len()), message))
        }
    }
}

pub(crate) struct Reader<'a> {
    text: &'a str,
    events: quick_xml::Reader<&'a [u8]>,
    /// Where in the text the events started.
    origin: usize,
    entities: Entities<'a>,
    /// For each prefix, its namespaces from the outermost to the one in force.
    namespaces: FxHashMap<&'a str, Vec<Rc<str>>>,
    pub(crate) saw_comment: bool,
    /// The first attribute with a reserved name.
    reserved: Option<(usize, &'a str)>,
}

impl<'a> Reader<'a> {
    /// Reads up to the end of the root's start tag.
    pub(crate) fn open(text: &'a str) -> Parse<(Self, Element<'a>)> {
        let namespaces = [("xml", vec![XML.into()])].into_iter().collect();
        let events = quick_xml::Reader::from_str(text);
        let entities = Entities::new(text);
        let mut reader = Self { text, events, origin: 0, entities, namespaces, saw_comment: false, reserved: None };
        loop {
            let start = text.len() - text[reader.position()..].trim_start().len();
            if text[start..].starts_with("<!DOCTYPE") {
                let end = reader.entities.read_doctype(text, start)?;
                reader.seek(end);
                continue;
            }
            reader.seek(start);
            let root = match reader.event()? {
                Event::Start(tag) => reader.element(&tag, start, true)?,
                Event::Empty(tag) => reader.element(&tag, start, false)?,
                Event::Decl(_) | Event::PI(_) | Event::Comment(_) => continue,
                _ => return Err(Fault::at(start, "expected the root element of an XML document")),
            };
            return Ok((reader, root));
        }
    }

    /// Goes on at another place among the children of the root.
    pub(crate) fn seek(&mut self, offset: usize) {
        self.origin = offset;
        self.events = quick_xml::Reader::from_str(&self.text[offset..]);
        let config = self.events.config_mut();
        (config.check_end_names, config.allow_unmatched_ends) = (false, true);
    }

    /// Passes each child of the root to `read`, then checks the rest of the document.
    pub(crate) fn each_child(
        &mut self,
        root: &mut Element<'a>,
        mut read: impl FnMut(Element<'a>) -> Parse<()>,
    ) -> Parse<()> {
        while let Some(child) = self.child(root, 1)? {
            child.expect_no_text_before()?;
            read(child)?;
        }
        root.expect_no_text()?;
        loop {
            let start = self.position();
            match self.event()? {
                Event::Eof => return Ok(()),
                Event::Comment(_) | Event::PI(_) => {}
                Event::Text(text) if text.trim_ascii().is_empty() => {}
                _ => return Err(Fault::at(start, "there is more after the end of the root element")),
            }
        }
    }

    /// The next child of an element whose start tag was read, whole. After the last, the parent is complete.
    pub(crate) fn child(&mut self, parent: &mut Element<'a>, depth: usize) -> Parse<Option<Element<'a>>> {
        while let Some(inner) = &mut parent.inner {
            let start = self.position();
            let event = self.event()?;
            let raw = &self.text[start..self.position()];
            let more = match &event {
                Event::Start(tag) | Event::Empty(tag) => {
                    Fault::check_depth(start, depth)?;
                    let mut child = self.element(tag, start, matches!(event, Event::Start(_)))?;
                    child.text_before = std::mem::take(&mut parent.text);
                    while let Some(grandchild) = self.child(&mut child, depth + 1)? {
                        child.children.push(grandchild);
                    }
                    for (prefix, _) in &child.declarations {
                        self.namespaces.get_mut(prefix).and_then(Vec::pop);
                    }
                    return Ok(Some(child));
                }
                Event::End(tag) if tag.name().as_ref() == parent.name.written.as_bytes() => {
                    (inner.end, parent.span.end) = (start, self.position());
                    break;
                }
                Event::Text(_) => self.entities.value(raw, false, start)?,
                Event::CData(_) => normalise_line_ends(&raw["<![CDATA[".len()..raw.len() - "]]>".len()]),
                Event::Comment(_) | Event::PI(_) => continue,
                Event::Eof => return Err(parent.fault("the text ends before this element is closed")),
                _ => {
                    let wanted = excerpt(parent.name.written);
                    let found = excerpt(raw);
                    return Err(Fault::at(start, format!("expected </{wanted}>, found {found:?}")));
                }
            };
            if parent.text.is_empty() { parent.text = more } else { parent.text.to_mut().push_str(&more) }
        }
        Ok(None)
    }

    /// Notes the namespaces of the root as the prefixes of the document.
    pub(crate) fn record_prefixes(root: &Element<'_>, sink: &mut Sink<'_>) {
        for (prefix, namespace) in root.declarations.iter().filter(|(_, namespace)| !namespace.is_empty()) {
            sink.prefix(0, prefix, namespace);
        }
    }

    /// Notes what the text has besides its meaning, once all of it is read.
    pub(crate) fn record_extras(&self, sink: &mut Sink<'_>) {
        sink.content.has_comments = self.saw_comment;
        if let Some((offset, name)) = self.reserved {
            let name = excerpt(name);
            let message = format!(
                "an attribute that starts with \"xml\", such as {name}, gives no triple; an edit of this file keeps it as written"
            );
            sink.content.warnings.push((offset, message));
        }
    }

    fn position(&self) -> usize {
        self.origin + self.events.buffer_position() as usize
    }

    fn event(&mut self) -> Parse<Event<'a>> {
        // quick-xml would skip a byte-order mark without counting it.
        if self.position() == self.origin && self.text[self.origin..].starts_with('\u{FEFF}') {
            return Err(Fault::at(self.origin, "there is a stray byte-order mark"));
        }
        let event = self.events.read_event();
        self.saw_comment |= matches!(event, Ok(Event::Comment(_)));
        event.map_err(|error| Fault::at(self.origin + self.events.error_position() as usize, error.to_string()))
    }

    /// Where a slice that quick-xml gave lies in the text.
    fn span_of(&self, slice: &[u8]) -> Range<usize> {
        let start = slice.as_ptr().addr() - self.text.as_ptr().addr();
        start..start + slice.len()
    }

    fn element(&mut self, tag: &BytesStart<'a>, start: usize, has_content: bool) -> Parse<Element<'a>> {
        let text = self.text;
        let end = self.position();
        let mut attributes = Vec::<Attribute<'a>>::new();
        let mut declarations = Vec::new();
        for attribute in tag.attributes().with_checks(false) {
            let attribute =
                attribute.map_err(|error| Fault::at(start, format!("malformed attribute in this tag, at {error}")))?;
            let key = self.span_of(attribute.key.as_ref());
            let raw = self.span_of(&attribute.value);
            let written = &text[key.clone()];
            let span = key.start..raw.end + 1;
            let value = self.entities.value(&text[raw.clone()], true, raw.start)?;
            if let Some(prefix) = written.strip_prefix("xmlns:").or((written == "xmlns").then_some("")) {
                let namespace: Rc<str> = value.into();
                self.namespaces.entry(prefix).or_default().push(Rc::clone(&namespace));
                declarations.push((prefix, namespace));
            } else if attributes.iter().rev().take(64).any(|other| other.name.written == written) {
                return Err(Fault::at(span.start, format!("the attribute {} is repeated", excerpt(written))));
            } else {
                attributes.push(Attribute { name: Name { written, namespace: None, local: written }, value, span });
            }
        }
        for attribute in attributes.iter_mut().filter(|attribute| attribute.name.written.contains(':')) {
            match self.name(attribute.name.written, attribute.span.start) {
                Err(_) if attribute.name.is_reserved() => {}
                name => attribute.name = name?,
            }
        }
        if let Some(attribute) = attributes.iter().find(|attribute| attribute.name.is_reserved()) {
            self.reserved.get_or_insert((attribute.span.start, attribute.name.written));
        }
        let name = self.name(&text[self.span_of(tag.name().as_ref())], start)?;
        let inner = has_content.then_some(end..end);
        Ok(Element {
            name,
            attributes,
            declarations,
            children: Vec::new(),
            text: Cow::default(),
            text_before: Cow::default(),
            span: start..end,
            inner,
        })
    }

    fn name(&self, written: &'a str, offset: usize) -> Parse<Name<'a>> {
        let (prefix, local) = written.split_once(':').unwrap_or(("", written));
        let namespace = self.namespaces.get(prefix).and_then(|scopes| scopes.last()).filter(|iri| !iri.is_empty());
        if namespace.is_none() && !prefix.is_empty() {
            return Err(Fault::undeclared_prefix(offset, prefix, |iri| format!("xmlns:{prefix}=\"{iri}\"")));
        }
        Ok(Name { written, namespace: namespace.cloned(), local })
    }
}
