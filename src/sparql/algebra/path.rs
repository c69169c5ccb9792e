//! Property paths over ids.

use spargebra::algebra::PropertyPathExpression;

use crate::sparql::pool::TermPool;
use crate::store::Id;

pub(crate) enum PathOfIds {
    Link(Id),
    AnyLinkBut(Vec<Id>),
    Reverse(Box<Self>),
    Sequence(Box<[Self; 2]>),
    Alternative(Box<[Self; 2]>),
    /// `?`, `*` or `+`.
    Repeated {
        inner: Box<Self>,
        may_skip: bool,
        may_repeat: bool,
    },
}

impl PathOfIds {
    pub(super) fn new(path: &PropertyPathExpression, pool: &TermPool<'_>) -> Self {
        use PropertyPathExpression as P;
        let one = |inner| Box::new(Self::new(inner, pool));
        let two = |left, right| Box::new([Self::new(left, pool), Self::new(right, pool)]);
        match path {
            P::NamedNode(name) => Self::Link(pool.intern(name)),
            P::NegatedPropertySet(names) => Self::AnyLinkBut(names.iter().map(|name| pool.intern(name)).collect()),
            P::Reverse(inner) => Self::Reverse(one(inner)),
            P::Sequence(left, right) => Self::Sequence(two(left, right)),
            P::Alternative(left, right) => Self::Alternative(two(left, right)),
            P::ZeroOrOne(inner) => Self::Repeated { inner: one(inner), may_skip: true, may_repeat: false },
            P::ZeroOrMore(inner) => Self::Repeated { inner: one(inner), may_skip: true, may_repeat: true },
            P::OneOrMore(inner) => Self::Repeated { inner: one(inner), may_skip: false, may_repeat: true },
        }
    }
}
