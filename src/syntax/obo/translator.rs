//! Turns the ids, tags and qualifiers of lines into terms and annotations, and gathers what they imply.

use rustc_hash::{FxHashMap, FxHashSet};

use super::identifiers::Identifiers;
use super::outline::{Stanza, StanzaKind, TagLine};
use super::restrictions::Relationship;
use super::tags;
use super::values::{ClauseValue, Qualifiers};
use crate::store::{Id, vocab};
use crate::syntax::axioms::{Node, Part};
use crate::syntax::iri::{Base, excerpt};
use crate::syntax::reading::sink::{Fault, Parse, Sink};

/// What a stanza is about.
#[derive(Clone, Copy)]
pub(super) struct StanzaSubject {
    pub(super) kind: StanzaKind,
    pub(super) name: Id,
    pub(super) is_metadata: bool,
}

pub(super) struct Translator<'a, 'b> {
    pub(super) sink: &'a mut Sink<'b>,
    /// What the mapping adds to the lines read so far: declarations, ids, default namespaces and the like.
    pub(super) implied: Vec<Node>,
    pub(super) ids: &'a Identifiers,
    pub(super) base: &'a Base,
    properties: FxHashMap<String, Id>,
    fillers: FxHashSet<Id>,
    /// Where the current line starts.
    pub(super) offset: usize,
}

impl<'a, 'b> Translator<'a, 'b> {
    pub(super) fn new(sink: &'a mut Sink<'b>, ids: &'a Identifiers, base: &'a Base) -> Self {
        let (properties, fillers) = Default::default();
        Self { sink, implied: Vec::new(), ids, base, properties, fillers, offset: 0 }
    }

    pub(super) fn subject(&mut self, kind: StanzaKind, id: &str) -> Parse<StanzaSubject> {
        let is_metadata = kind == StanzaKind::Typedef && self.ids.metadata.contains(&self.ids.iri(id));
        let name = if kind == StanzaKind::Header { vocab::ONTOLOGY } else { self.name(id)? };
        Ok(StanzaSubject { kind, name, is_metadata })
    }

    /// Implies what a stanza says just by being there.
    pub(super) fn open(&mut self, stanza: &Stanza<'_>) -> Parse<StanzaSubject> {
        self.offset = stanza.sections[0].start;
        let subject = self.subject(stanza.kind, &stanza.id)?;
        if stanza.kind == StanzaKind::Header {
            return Ok(subject);
        }
        self.declare(subject, subject.name)?;
        let ids = self.ids;
        let shorthand = ids.is_shorthand(&stanza.id).then_some(&stanza.id);
        let namespace = if stanza.first_value("namespace").is_none() { ids.default_namespace.as_ref() } else { None };
        for (tag, text) in [("id", Some(&stanza.id)), ("shorthand", shorthand), ("namespace", namespace)] {
            if let Some(text) = text {
                let (property, value) = (self.property(tag)?, self.sink.string(text));
                self.imply(property, subject.name, value)?;
            }
        }
        Ok(subject)
    }

    pub(super) fn name(&mut self, id: &str) -> Parse<Id> {
        self.sink.iri(&self.ids.iri(id), self.offset)
    }

    pub(super) fn node(&self, name: &str, annotations: Vec<Node>, ids: &[Id]) -> Parse<Node> {
        Node::new(name, annotations, ids.iter().copied().map(Part::Term).collect(), self.offset)
    }

    pub(super) fn imply(&mut self, property: Id, subject: Id, value: Id) -> Parse<()> {
        self.implied.push(self.node("AnnotationAssertion", Vec::new(), &[property, subject, value])?);
        Ok(())
    }

    /// `R F` as a class expression. The filler needs no stanza, so this declares it.
    pub(super) fn restriction(&mut self, [relation, filler]: [Id; 2], value: &ClauseValue) -> Parse<Part> {
        if self.fillers.insert(filler) {
            self.declare_as("Class", filler)?;
        }
        let is_class_level = self.sink.terms.iri(relation).is_some_and(|iri| self.ids.class_level.contains(iri));
        let plain = if is_class_level { "ObjectHasValue" } else { "ObjectSomeValuesFrom" };
        Relationship { relation, filler }.expression(value, plain, self.sink, self.offset)
    }

    pub(super) fn is_metadata(&self, relation: Id) -> bool {
        self.sink.terms.iri(relation).is_some_and(|iri| self.ids.metadata.contains(iri))
    }

    /// Declares a name to be of the same kind as a subject.
    pub(super) fn declare(&mut self, like: StanzaSubject, name: Id) -> Parse<()> {
        let entity = match like.kind {
            _ if like.is_metadata => "AnnotationProperty",
            StanzaKind::Typedef => "ObjectProperty",
            StanzaKind::Instance => "NamedIndividual",
            _ => "Class",
        };
        self.declare_as(entity, name)
    }

    fn declare_as(&mut self, entity: &str, name: Id) -> Parse<()> {
        let entity = Part::Node(self.node(entity, Vec::new(), &[name])?);
        self.implied.push(Node::new("Declaration", Vec::new(), vec![entity], self.offset)?);
        Ok(())
    }

    /// The annotation property of a tag or of a qualifier, which its first use declares.
    pub(super) fn property(&mut self, tag: &str) -> Parse<Id> {
        if let Some(&known) = self.properties.get(tag) {
            return Ok(known);
        }
        let (iri, label) = if tag.contains(':') { (self.ids.iri(tag), None) } else { tags::property(tag) };
        let property = self.sink.iri(&iri, self.offset)?;
        self.properties.insert(tag.to_owned(), property);
        self.declare_as("AnnotationProperty", property)?;
        if let Some(label) = label {
            let label = self.sink.string(label);
            self.imply(vocab::LABEL, property, label)?;
        }
        Ok(property)
    }

    pub(super) fn text_annotation(&mut self, property: Id, text: &str, annotations: Vec<Node>) -> Parse<Node> {
        let value = self.sink.string(text);
        self.node("Annotation", annotations, &[property, value])
    }

    fn qualifiers(&mut self, qualifiers: &Qualifiers) -> Parse<Vec<Node>> {
        let mut annotations = Vec::new();
        for (key, text) in qualifiers.iter().filter(|(key, _)| !tags::LOGICAL_QUALIFIERS.contains(&key.as_str())) {
            let property = self.property(key)?;
            annotations.push(self.text_annotation(property, text, Vec::new())?);
        }
        Ok(annotations)
    }

    pub(super) fn annotations(&mut self, value: &ClauseValue) -> Parse<Vec<Node>> {
        let mut annotations = self.qualifiers(&value.qualifiers)?;
        for reference in &value.references {
            let mut nested = self.qualifiers(&reference.qualifiers)?;
            if let Some(description) = &reference.description {
                nested.push(self.text_annotation(vocab::LABEL, description, Vec::new())?);
            }
            let property = self.property("xref")?;
            annotations.push(self.text_annotation(property, &reference.id, nested)?);
        }
        Ok(annotations)
    }

    pub(super) fn malformed(&self, line: &TagLine<'_>, wanted: &str) -> Fault {
        Fault::at(self.offset, format!("{} takes {wanted}, not {:?}", line.tag, excerpt(line.raw.trim())))
    }

    pub(super) fn names<const N: usize>(&mut self, line: &TagLine<'_>) -> Parse<[Id; N]> {
        if line.value.words.len() != N || line.value.has_quotes {
            return Err(self.malformed(line, if N == 1 { "one id" } else { "two ids" }));
        }
        let mut names = [vocab::THING; N];
        for (name, id) in names.iter_mut().zip(&line.value.words) {
            *name = self.name(id)?;
        }
        Ok(names)
    }
}
