/// An interned IRI, blank node or literal. Ids are dense, and the first few are fixed.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Id(pub u32);

impl Id {
    /// `owl:Thing`
    pub const THING: Self = Self(0);
    /// `owl:Nothing`
    pub const NOTHING: Self = Self(1);
    /// `owl:topObjectProperty`
    pub const TOP_OBJECT_PROPERTY: Self = Self(2);
    /// `owl:bottomObjectProperty`
    pub const BOTTOM_OBJECT_PROPERTY: Self = Self(3);
    /// `owl:topDataProperty`
    pub const TOP_DATA_PROPERTY: Self = Self(4);
    /// `owl:bottomDataProperty`
    pub const BOTTOM_DATA_PROPERTY: Self = Self(5);
    /// `rdfs:Literal`
    pub const LITERAL: Self = Self(6);
    /// `rdf:type`
    pub const TYPE: Self = Self(7);
    /// `owl:sameAs`
    pub const SAME_AS: Self = Self(8);
    /// `owl:differentFrom`
    pub const DIFFERENT_FROM: Self = Self(9);

    /// The position of the id in a dense table.
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// An RDF triple. An assertion that takes several triples is known by its main one.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[expect(missing_docs, reason = "the field names say it all")]
pub struct Triple {
    pub subject: Id,
    pub predicate: Id,
    pub object: Id,
}

impl Triple {
    /// Builds a triple.
    pub const fn new(subject: Id, predicate: Id, object: Id) -> Self {
        Self { subject, predicate, object }
    }
}

/// A literal as it was written.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Literal<'a> {
    /// The lexical form.
    pub lexical: &'a str,
    /// The datatype IRI; `rdf:langString` when there is a language.
    pub datatype: &'a str,
    /// The language tag, in lower case.
    pub language: Option<&'a str>,
}

/// What the reasoner needs to know of the text behind an id.
pub trait Lexicon: Send + Sync {
    /// The literal behind the id, if it is one.
    fn literal(&self, id: Id) -> Option<Literal<'_>>;

    /// The IRI behind the id, if it is one.
    fn iri(&self, id: Id) -> Option<&str>;

    /// The id of a literal that a rule computed, which may be a new one.
    fn intern_literal(&self, literal: Literal<'_>) -> Id;

    /// Whether the id is a literal.
    fn is_literal(&self, id: Id) -> bool {
        self.literal(id).is_some()
    }
}
