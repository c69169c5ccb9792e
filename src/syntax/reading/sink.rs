//! What every parser fills, and how it fails.

use std::ops::Range;

use oxrdf::{BlankNodeRef, LiteralRef, NamedNodeRef};
use rustc_hash::FxHashMap;

use super::content::{Block, Content, Directive, KEPT};
use crate::control::Control;
use crate::error::{Error, Location};
use crate::store::{Id, Prefixes, Terms, Triple, vocab};
use crate::syntax::iri::{self, Base};
use crate::syntax::limits;

/// More prefixes than this are read, but not offered for writing and printing.
const KEPT_PREFIXES: usize = 1_000;

/// Why a parser stopped.
#[derive(Debug)]
pub(crate) enum Fault {
    Syntax {
        offset: usize,
        message: String,
    },
    /// A fault whose place the parser did not give.
    Unplaced(String),
    Other(Box<Error>),
}

pub(crate) type Parse<T> = Result<T, Fault>;

impl Fault {
    #[cold]
    pub(crate) fn at(offset: usize, message: impl Into<String>) -> Self {
        Self::Syntax { offset, message: message.into() }
    }

    pub(crate) fn undeclared_prefix(offset: usize, name: &str, declare: impl Fn(&str) -> String) -> Self {
        let mut standard = Prefixes::default();
        standard.declare_standard();
        let declaration = declare(standard.namespace(name).unwrap_or("..."));
        Self::at(offset, format!("the prefix {}: is not declared; add {declaration}", iri::excerpt(name)))
    }

    pub(crate) fn check_depth(offset: usize, depth: usize) -> Parse<()> {
        if depth > limits::NESTING {
            return Err(Self::at(offset, format!("nesting is deeper than the limit of {} levels", limits::NESTING)));
        }
        Ok(())
    }

    pub(crate) fn located(self, name: &str, text: &str) -> Error {
        match self {
            Self::Syntax { offset, message } => {
                Error::Syntax { location: Location::at_offset(name, text, offset), message }
            }
            Self::Unplaced(message) => Error::Input(format!("{name}: {message}")),
            Self::Other(error) => *error,
        }
    }
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self::Other(Box::new(error))
    }
}

/// Gathers a [`Content`] over a dictionary of its own, so that files can be parsed side by side.
pub(crate) struct Sink<'a> {
    pub(crate) terms: Terms,
    pub(crate) content: Content,
    labelled: FxHashMap<Box<str>, Id>,
    anonymous: usize,
    prefixes: usize,
    /// A parser that looks ahead passes over faults, so from then on a known IRI may be an invalid one.
    has_refused_iri: bool,
    control: &'a Control,
}

impl<'a> Sink<'a> {
    pub(crate) fn new(control: &'a Control) -> Self {
        Self {
            terms: Terms::default(),
            content: Content::default(),
            labelled: FxHashMap::default(),
            anonymous: 0,
            prefixes: 0,
            has_refused_iri: false,
            control,
        }
    }

    /// Forgets all that was read.
    pub(crate) fn restart(&mut self) {
        *self = Self::new(self.control);
    }

    pub(crate) fn finish(mut self) -> (Terms, Content) {
        self.content.labels = self.labelled.into_iter().map(|(label, id)| (id, label)).collect();
        (self.terms, self.content)
    }

    /// Interns an absolute IRI, and checks it when it is first seen.
    #[inline]
    pub(crate) fn iri(&mut self, iri: &str, offset: usize) -> Parse<Id> {
        let known = self.terms.len();
        let id = self.terms.load(NamedNodeRef::new_unchecked(iri).into());
        if (id.index() >= known || self.has_refused_iri)
            && let Some(message) = iri::fault_in(iri)
        {
            self.tolerate(iri, offset, message)?;
        }
        Ok(id)
    }

    /// Lets an IRI pass whose only fault is a space, a stray `%` or a square bracket. Published data has them.
    #[cold]
    fn tolerate(&mut self, iri: &str, offset: usize, message: String) -> Parse<()> {
        if iri::fault_in(&iri.replace([' ', '%', '[', ']'], "_")).is_some() {
            self.has_refused_iri = true;
            return Err(Fault::at(offset, message));
        }
        let kind = if iri.contains(' ') { "space in an IRI" } else { "stray character in an IRI" };
        self.content.warn_once(kind, offset, format!("{message}; {KEPT}"));
        Ok(())
    }

    /// Interns an IRI that may be relative.
    pub(crate) fn reference(&mut self, base: &Base, reference: &str, offset: usize) -> Parse<Id> {
        if iri::has_scheme(reference) {
            return self.iri(reference, offset);
        }
        let resolved = self.resolve(base, reference, offset)?;
        self.iri(&resolved, offset)
    }

    pub(crate) fn resolve(&mut self, base: &Base, reference: &str, offset: usize) -> Parse<String> {
        self.content.uses_location |= base.is_location && !iri::has_scheme(reference);
        base.resolve(reference).map_err(|message| Fault::at(offset, message))
    }

    pub(crate) fn string(&mut self, value: &str) -> Id {
        self.terms.load(LiteralRef::new_simple_literal(value).into())
    }

    pub(crate) fn tagged(&mut self, value: &str, language: &str, offset: usize) -> Parse<Id> {
        let is_part = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_alphanumeric());
        if !language.starts_with(|c: char| c.is_ascii_alphabetic()) || !language.split(['-', '_']).all(is_part) {
            return Err(Fault::at(offset, format!("{:?} is not a language tag", iri::excerpt(language))));
        }
        if language.contains('_') {
            let tag = iri::excerpt(language);
            self.content.warn_once("language tag", offset, format!("the language tag {tag:?} has '_' for '-'; {KEPT}"));
        }
        Ok(self.terms.load(LiteralRef::new_language_tagged_literal_unchecked(value, language).into()))
    }

    pub(crate) fn typed(&mut self, value: &str, datatype: Id) -> Id {
        let datatype = self.terms.iri(datatype).unwrap_or_default().to_owned();
        self.terms.load(LiteralRef::new_typed_literal(value, NamedNodeRef::new_unchecked(&datatype)).into())
    }

    /// A literal whose datatype has this name in XML Schema.
    pub(crate) fn xsd(&mut self, value: &str, datatype: &str) -> Id {
        let datatype = [vocab::XSD, datatype].concat();
        self.terms.load(LiteralRef::new_typed_literal(value, NamedNodeRef::new_unchecked(&datatype)).into())
    }

    /// The blank node with this label in the text.
    pub(crate) fn labelled(&mut self, label: &str) -> Id {
        if let Some(&id) = self.labelled.get(label) {
            return id;
        }
        let blank =
            BlankNodeRef::new(label).ok().filter(|&blank| !label.contains(':') && self.terms.find(blank).is_none());
        let id = match blank {
            Some(blank) => self.terms.load(blank.into()),
            None => self.anonymous(),
        };
        self.labelled.insert(label.into(), id);
        id
    }

    pub(crate) fn anonymous(&mut self) -> Id {
        loop {
            self.anonymous += 1;
            let known = self.terms.len();
            let id = self.terms.load(BlankNodeRef::new_unchecked(&format!("anon{}", self.anonymous)).into());
            if id.index() >= known {
                return id;
            }
        }
    }

    #[inline]
    pub(crate) fn triple(&mut self, subject: Id, predicate: Id, object: Id) -> Parse<()> {
        self.content.triples.push(Triple::new(subject, predicate, object));
        if self.content.triples.len().is_multiple_of(1 << 12) {
            self.check()?;
        }
        Ok(())
    }

    pub(crate) fn check(&self) -> Parse<()> {
        Ok(self.control.check()?)
    }

    /// Sets the graph of the triples that follow.
    pub(crate) fn graph(&mut self, graph: Option<Id>) {
        self.content.graphs.pop_if(|(from, _)| *from == self.content.triples.len());
        if self.content.graphs.last().and_then(|&(_, current)| current) != graph {
            self.content.graphs.push((self.content.triples.len(), graph));
        }
    }

    /// Closes a block, which holds the triples since the last one.
    pub(crate) fn block(&mut self, span: Range<usize>, subject: Id) {
        self.content.blocks.push(Block { span, triples_end: self.content.triples.len() as u32, subject });
    }

    pub(crate) fn prefix(&mut self, offset: usize, name: &str, namespace: &str) {
        self.content.directives.push((offset, Directive::Prefix(name.to_owned(), namespace.to_owned())));
        if self.prefixes < KEPT_PREFIXES && self.content.prefixes.namespace(name).is_none() {
            self.prefixes += 1;
            self.content.prefixes.declare(name, namespace);
        }
    }

    pub(crate) fn base(&mut self, offset: usize, base: &Base) {
        self.content.directives.push((offset, Directive::Base(base.clone())));
    }
}
