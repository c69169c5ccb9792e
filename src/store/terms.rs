use std::hash::BuildHasher;
use std::sync::{PoisonError, RwLock};

use hashbrown::HashTable;
use owlrev_reasoner::{Id, Lexicon, Literal, Triple};
use oxrdf::vocab::xsd;
use oxrdf::{BlankNodeRef, LiteralRef, NamedNodeRef, TermRef};
use rustc_hash::FxBuildHasher;

use super::tags::TypedTags;
use super::vocab;

/// The dictionary of terms. It only grows, so an id means the same in every copy of a knowledge base.
///
/// Loading fills one compact arena through `&mut`. Terms that turn up later, when the dictionary is shared, go to
/// a tail that can grow through `&`.
///
/// Language tags that differ only in case are one tag. [`Terms::as_typed`] gives the spelling that was met first.
#[derive(Debug)]
pub(crate) struct Terms {
    arena: String,
    ends: Vec<usize>,
    kinds: Vec<Kind>,
    lookup: HashTable<(Id, u32)>,
    tail: boxcar::Vec<(Kind, Box<str>)>,
    tail_lookup: RwLock<HashTable<(Id, u32)>>,
    typed_tags: TypedTags,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Kind {
    Iri,
    Blank,
    String,
    /// The text is the language tag in lower case, a space, and the lexical form.
    Tagged,
    /// The text is the datatype IRI, a space, and the lexical form.
    Typed,
}

fn encode<T>(term: TermRef<'_>, then: impl FnOnce(Kind, &str) -> T) -> T {
    match term {
        TermRef::NamedNode(iri) => then(Kind::Iri, iri.as_str()),
        TermRef::BlankNode(blank) => then(Kind::Blank, blank.as_str()),
        TermRef::Literal(literal) => match literal.language() {
            Some(language) => {
                let mut text = [language, literal.value()].join(" ");
                text[..language.len()].make_ascii_lowercase();
                then(Kind::Tagged, &text)
            }
            None if literal.datatype() == xsd::STRING => then(Kind::String, literal.value()),
            None => then(Kind::Typed, &[literal.datatype().as_str(), literal.value()].join(" ")),
        },
    }
}

fn tag_with_capitals(term: TermRef<'_>) -> Option<&str> {
    let TermRef::Literal(literal) = term else { return None };
    literal.language().filter(|tag| tag.bytes().any(|byte| byte.is_ascii_uppercase()))
}

/// Tables keep this short hash beside each id, so that growing them reads no text.
fn short_hash(text: &str) -> u32 {
    let hash = FxBuildHasher.hash_one(text);
    (hash ^ hash >> 32) as u32
}

fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl Default for Terms {
    fn default() -> Self {
        let mut terms = Self {
            arena: String::new(),
            ends: vec![0],
            kinds: Vec::new(),
            lookup: HashTable::new(),
            tail: boxcar::Vec::new(),
            tail_lookup: RwLock::default(),
            typed_tags: TypedTags::default(),
        };
        for iri in vocab::IRIS {
            terms.load(NamedNodeRef::new_unchecked(iri).into());
        }
        terms
    }
}

impl Terms {
    pub(crate) fn len(&self) -> usize {
        self.kinds.len() + self.tail.count()
    }

    /// The quick way to intern, for bulk loading.
    pub(crate) fn load(&mut self, term: TermRef<'_>) -> Id {
        if !self.tail.is_empty() {
            return self.intern(term);
        }
        encode(term, |kind, text| {
            let hash = short_hash(text);
            self.search(&self.lookup, hash, kind, text).unwrap_or_else(|| {
                let id = Id(self.kinds.len() as u32);
                self.arena.push_str(text);
                self.ends.push(self.arena.len());
                self.kinds.push(kind);
                if let Some(tag) = tag_with_capitals(term) {
                    self.typed_tags.set(id, tag);
                }
                self.lookup.insert_unique(spread(hash), (id, hash), |&(_, hash)| spread(hash));
                id
            })
        })
    }

    pub(crate) fn intern<'a>(&self, term: impl Into<TermRef<'a>>) -> Id {
        let term = term.into();
        let id = self.intern_identity(term);
        // A pattern may have brought the literal here before, with its tag lowered by the parser.
        if let Some(tag) = tag_with_capitals(term)
            && id.index() >= self.kinds.len()
            && self.typed_tags.get(id).is_none()
        {
            self.typed_tags.set(id, tag);
        }
        id
    }

    fn intern_identity(&self, term: TermRef<'_>) -> Id {
        encode(term, |kind, text| {
            let hash = short_hash(text);
            self.search(&self.lookup, hash, kind, text).unwrap_or_else(|| {
                let mut lookup = self.tail_lookup.write().unwrap_or_else(PoisonError::into_inner);
                self.search(&lookup, hash, kind, text).unwrap_or_else(|| {
                    let id = Id((self.kinds.len() + self.tail.push((kind, text.into()))) as u32);
                    lookup.insert_unique(spread(hash), (id, hash), |&(_, hash)| spread(hash));
                    id
                })
            })
        })
    }

    pub(crate) fn find<'a>(&self, term: impl Into<TermRef<'a>>) -> Option<Id> {
        encode(term.into(), |kind, text| {
            let hash = short_hash(text);
            self.search(&self.lookup, hash, kind, text).or_else(|| {
                self.search(&self.tail_lookup.read().unwrap_or_else(PoisonError::into_inner), hash, kind, text)
            })
        })
    }

    /// A blank node that is new to the dictionary.
    pub(crate) fn fresh_blank(&self) -> Id {
        let mut number = self.len();
        loop {
            let label = format!("b{number}");
            let blank = BlankNodeRef::new_unchecked(&label);
            if self.find(blank).is_none() {
                return self.intern(blank);
            }
            number += 1;
        }
    }

    /// The term to write or show. Unlike that of [`get`](Self::get), it is not fit for comparing.
    pub(crate) fn as_typed(&self, id: Id) -> TermRef<'_> {
        let term = self.get(id);
        if let TermRef::Literal(literal) = term
            && literal.language().is_some()
            && let Some(tag) = self.typed_tags.get(id)
        {
            return LiteralRef::new_language_tagged_literal_unchecked(literal.value(), tag).into();
        }
        term
    }

    /// The term, with any language tag in lower case.
    pub(crate) fn get(&self, id: Id) -> TermRef<'_> {
        let (kind, text) = self.entry(id);
        let split = || text.split_once(' ').unwrap_or_default();
        match kind {
            Kind::Iri => NamedNodeRef::new_unchecked(text).into(),
            Kind::Blank => BlankNodeRef::new_unchecked(text).into(),
            Kind::String => LiteralRef::new_simple_literal(text).into(),
            Kind::Tagged => LiteralRef::new_language_tagged_literal_unchecked(split().1, split().0).into(),
            Kind::Typed => LiteralRef::new_typed_literal(split().1, NamedNodeRef::new_unchecked(split().0)).into(),
        }
    }

    pub(crate) fn iri(&self, id: Id) -> Option<&str> {
        let (kind, text) = self.entry(id);
        (kind == Kind::Iri).then_some(text)
    }

    pub(crate) fn is_blank(&self, id: Id) -> bool {
        self.kind(id) == Kind::Blank
    }

    pub(crate) fn is_literal(&self, id: Id) -> bool {
        !matches!(self.kind(id), Kind::Iri | Kind::Blank)
    }

    /// The literals that are no strings.
    pub(crate) fn typed_literals(&self) -> impl Iterator<Item = Id> + '_ {
        let late = self.tail.iter().map(|(at, (kind, _))| (self.kinds.len() + at, kind));
        self.kinds.iter().enumerate().chain(late).filter(|(_, kind)| **kind == Kind::Typed).map(|(at, _)| Id(at as u32))
    }

    /// The N-Triples line of a triple, without the final dot.
    pub(crate) fn line(&self, triple: Triple) -> String {
        format!("{} {} {}", self.get(triple.subject), self.get(triple.predicate), self.as_typed(triple.object))
    }

    fn kind(&self, id: Id) -> Kind {
        self.kinds.get(id.index()).copied().unwrap_or_else(|| self.entry(id).0)
    }

    fn entry(&self, id: Id) -> (Kind, &str) {
        match self.kinds.get(id.index()) {
            Some(&kind) => (kind, &self.arena[self.ends[id.index()]..self.ends[id.index() + 1]]),
            None => {
                let (kind, text) = &self.tail[id.index() - self.kinds.len()];
                (*kind, text)
            }
        }
    }

    fn search(&self, table: &HashTable<(Id, u32)>, hash: u32, kind: Kind, text: &str) -> Option<Id> {
        table.find(spread(hash), |&(id, other)| other == hash && self.entry(id) == (kind, text)).map(|&(id, _)| id)
    }
}

impl Lexicon for Terms {
    fn literal(&self, id: Id) -> Option<Literal<'_>> {
        let TermRef::Literal(literal) = self.get(id) else { return None };
        Some(Literal { lexical: literal.value(), datatype: literal.datatype().as_str(), language: literal.language() })
    }

    fn iri(&self, id: Id) -> Option<&str> {
        self.iri(id)
    }

    fn intern_literal(&self, Literal { lexical, datatype, language }: Literal<'_>) -> Id {
        self.intern(match language {
            Some(tag) => LiteralRef::new_language_tagged_literal_unchecked(lexical, tag),
            None => LiteralRef::new_typed_literal(lexical, NamedNodeRef::new_unchecked(datatype)),
        })
    }

    fn is_literal(&self, id: Id) -> bool {
        self.is_literal(id)
    }
}
