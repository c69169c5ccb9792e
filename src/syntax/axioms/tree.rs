//! An axiom or an expression, as a constructor with its arguments.

use std::sync::LazyLock;

use oxrdf::TermRef;
use rustc_hash::FxHashMap;

use super::constructors::{CONSTRUCTORS, Constructor, Mapping, Sort};
use crate::store::{Id, Terms};
use crate::syntax::iri::excerpt;
use crate::syntax::reading::sink::{Fault, Parse};

#[derive(Debug, Clone)]
pub(crate) struct Node {
    pub(crate) constructor: &'static Constructor,
    pub(crate) annotations: Vec<Node>,
    /// As many as the constructor takes.
    pub(crate) parts: Vec<Part>,
    /// Where it was read.
    pub(crate) offset: usize,
}

#[derive(Debug, Clone)]
pub(crate) enum Part {
    Term(Id),
    Node(Node),
}

static BY_NAME: LazyLock<FxHashMap<&str, Vec<&Constructor>>> = LazyLock::new(|| {
    let mut by_name = FxHashMap::<_, Vec<_>>::default();
    for constructor in CONSTRUCTORS {
        by_name.entry(constructor.name).or_default().push(constructor);
    }
    by_name
});

impl Node {
    pub(crate) fn new(name: &str, annotations: Vec<Self>, parts: Vec<Part>, offset: usize) -> Parse<Self> {
        let unknown = || Fault::at(offset, format!("{:?} is not a constructor of OWL 2", excerpt(name)));
        let starts_with_chain = matches!(parts.first(), Some(Part::Node(node)) if node.name() == "ObjectPropertyChain");
        let fits = |constructor: &&&Constructor| {
            let fixed = constructor.arguments.len();
            (parts.len() == fixed || (parts.len() > fixed && constructor.rest.is_some()))
                && (constructor.mapping != Mapping::Chain || starts_with_chain)
        };
        let candidates = BY_NAME.get(name).ok_or_else(unknown)?;
        let Some(&constructor) = candidates.iter().find(fits) else {
            let wanted = candidates.last().map_or(&[][..], |constructor| constructor.arguments);
            let wanted: Vec<_> = wanted.iter().map(|sort| sort.description()).collect();
            let message = format!(
                "{name} has the wrong number of arguments ({}); it takes {}",
                parts.len(),
                wanted.join(", then ")
            );
            return Err(Fault::at(offset, message));
        };
        if !annotations.is_empty() && constructor.yields != Sort::Axiom && name != "Annotation" {
            return Err(Fault::at(offset, format!("{name} cannot have annotations")));
        }
        Ok(Self { constructor, annotations, parts, offset })
    }

    /// The sort of the second argument of a constructor.
    pub(crate) fn sort_of_second(name: &str) -> Sort {
        BY_NAME.get(name).and_then(|all| all.first()).map_or(Sort::Value, |constructor| constructor.sort_at(1))
    }

    /// A node that was not read from a text.
    pub(super) fn of(constructor: &'static Constructor, parts: Vec<Part>) -> Self {
        Self { constructor, annotations: Vec::new(), parts, offset: 0 }
    }

    pub(crate) fn name(&self) -> &'static str {
        self.constructor.name
    }

    /// The arguments, each with the sort of its place.
    pub(crate) fn arguments(&self) -> impl Iterator<Item = (Sort, &Part)> {
        self.parts.iter().enumerate().map(|(position, part)| (self.constructor.sort_at(position), part))
    }
}

impl Part {
    /// The term, or the name of an entity.
    pub(crate) fn id(&self) -> Option<Id> {
        match self {
            Self::Term(id) => Some(*id),
            Self::Node(node) if matches!(node.constructor.mapping, Mapping::Entity(_)) => node.parts[0].id(),
            Self::Node(_) => None,
        }
    }

    /// The arguments of a node. A term has none.
    pub(crate) fn parts(&self) -> &[Self] {
        if let Self::Node(node) = self { &node.parts } else { &[] }
    }

    /// The digits of a cardinality.
    pub(crate) fn digits<'a>(&self, terms: &'a Terms) -> Option<&'a str> {
        let TermRef::Literal(literal) = terms.get(self.id()?) else { return None };
        let digits = literal.value().trim().trim_start_matches('+');
        (!digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())).then_some(digits)
    }
}

impl Sort {
    /// Whether a term may stand here, by its form alone.
    pub(super) fn admits_term(self, terms: &Terms, id: Id) -> bool {
        match self {
            Self::Value => true,
            Self::Count => Part::Term(id).digits(terms).is_some(),
            Self::Literal | Self::DataArgument => terms.is_literal(id),
            Self::Individual | Self::IndividualArgument | Self::Subject => !terms.is_literal(id),
            Self::Axiom | Self::Atom | Self::Entity | Self::Only(_) => false,
            _ => !terms.is_literal(id) && !terms.is_blank(id),
        }
    }
}
