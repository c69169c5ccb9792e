//! What can be told of a pattern without evaluating it.

use oxrdf::{Literal, NamedNode, TermRef};
use spargebra::GraphUpdateOperation;
use spargebra::algebra::{AggregateExpression, Expression, GraphPattern, OrderExpression, PropertyPathExpression};
use spargebra::term::{GroundTerm, GroundTermPattern, NamedNodePattern, TermPattern, TriplePattern};

/// One traversal serves for reading and for changing, which differ only in a `mut`.
macro_rules! walk {
    ($root:ident, $($mutable:ident)?, |$part:ident, $in_expression:ident| $visit:expr, |$literal:pat_param| $meet:expr) => {
        use {Expression as E, GraphPattern as P};
        let mut patterns = vec![($root, false)];
        let mut expressions = Vec::<&$($mutable)? E>::new();
        while let Some(($part, $in_expression)) = patterns.pop() {
            $visit;
            let (first, second) = match $part {
                P::Bgp { .. } | P::Path { .. } | P::Values { .. } => (None, None),
                P::Join { left, right } | P::Lateral { left, right } | P::Union { left, right }
                | P::Minus { left, right } => (Some(left), Some(right)),
                P::LeftJoin { left, right, expression } => {
                    expressions.extend(expression);
                    (Some(left), Some(right))
                }
                P::Filter { inner, expr: expression } | P::Extend { inner, expression, .. } => {
                    expressions.push(expression);
                    (Some(inner), None)
                }
                P::OrderBy { inner, expression } => {
                    for OrderExpression::Asc(key) | OrderExpression::Desc(key) in expression {
                        expressions.push(key);
                    }
                    (Some(inner), None)
                }
                P::Group { inner, aggregates, .. } => {
                    for (_, aggregate) in aggregates {
                        if let AggregateExpression::FunctionCall { expr, .. } = aggregate {
                            expressions.push(expr);
                        }
                    }
                    (Some(inner), None)
                }
                P::Graph { inner, .. } | P::Project { inner, .. } | P::Distinct { inner } | P::Reduced { inner }
                | P::Slice { inner, .. } | P::Service { inner, .. } => (Some(inner), None),
            };
            patterns.extend(second.into_iter().chain(first).map(|inner| (&$($mutable)? **inner, false)));
            while let Some(expression) = expressions.pop() {
                match expression {
                    E::NamedNode(_) | E::Variable(_) | E::Bound(_) => {}
                    E::Literal($literal) => $meet,
                    E::Exists(inner) => patterns.push((inner, true)),
                    E::Or(left, right) | E::And(left, right) | E::Equal(left, right) | E::SameTerm(left, right)
                    | E::Greater(left, right) | E::GreaterOrEqual(left, right) | E::Less(left, right)
                    | E::LessOrEqual(left, right) | E::Add(left, right) | E::Subtract(left, right)
                    | E::Multiply(left, right) | E::Divide(left, right) => {
                        expressions.extend([left, right].map(|operand| &$($mutable)? **operand));
                    }
                    E::In(needle, list) => {
                        expressions.push(needle);
                        expressions.extend(list);
                    }
                    E::UnaryPlus(inner) | E::UnaryMinus(inner) | E::Not(inner) => expressions.push(inner),
                    E::If(condition, then, otherwise) => {
                        expressions.extend([condition, then, otherwise].map(|operand| &$($mutable)? **operand));
                    }
                    E::Coalesce(list) | E::FunctionCall(_, list) => expressions.extend(list),
                }
            }
        }
    };
}

pub(super) fn pattern_of(query: &spargebra::Query) -> &GraphPattern {
    use spargebra::Query::{Ask, Construct, Describe, Select};
    let (Select { pattern, .. } | Construct { pattern, .. } | Describe { pattern, .. } | Ask { pattern, .. }) = query;
    pattern
}

pub(super) fn ground(term: &GroundTerm) -> TermRef<'_> {
    match term {
        GroundTerm::NamedNode(iri) => iri.into(),
        GroundTerm::Literal(literal) => literal.into(),
    }
}

#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct PatternFeatures {
    /// It has a triple pattern or a path.
    pub(crate) reads_facts: bool,
    pub(crate) names_graphs: bool,
    /// More facts may take a solution away.
    pub(crate) is_non_monotone: bool,
}

impl PatternFeatures {
    pub(crate) fn of(pattern: &GraphPattern) -> Self {
        let mut features = Self::default();
        walk(pattern, &mut |part, in_expression| {
            use GraphPattern as P;
            features.reads_facts |=
                matches!(part, P::Path { .. }) || matches!(part, P::Bgp { patterns } if !patterns.is_empty());
            features.names_graphs |= matches!(part, P::Graph { .. });
            features.is_non_monotone |= in_expression
                || matches!(part, P::LeftJoin { .. } | P::Minus { .. } | P::Slice { .. } | P::Group { .. });
        });
        features
    }

    pub(crate) fn of_operation(operation: &GraphUpdateOperation) -> Self {
        match operation {
            GraphUpdateOperation::DeleteInsert { pattern, .. } => Self::of(pattern),
            _ => Self::default(),
        }
    }
}

/// Hands over the IRIs in the triples of an operation's templates, data and patterns.
pub(crate) fn for_each_name<'a>(operation: &'a GraphUpdateOperation, found: &mut dyn FnMut(&'a NamedNode)) {
    match operation {
        GraphUpdateOperation::InsertData { data } => {
            for quad in data {
                if let oxrdf::NamedOrBlankNode::NamedNode(subject) = &quad.subject {
                    found(subject);
                }
                found(&quad.predicate);
                if let oxrdf::Term::NamedNode(object) = &quad.object {
                    found(object);
                }
            }
        }
        GraphUpdateOperation::DeleteData { data } => {
            for quad in data {
                found(&quad.subject);
                found(&quad.predicate);
                if let GroundTerm::NamedNode(object) = &quad.object {
                    found(object);
                }
            }
        }
        GraphUpdateOperation::DeleteInsert { delete, insert, pattern, .. } => {
            let ground = |term: &'a _| if let GroundTermPattern::NamedNode(name) = term { Some(name) } else { None };
            let deleted = delete.iter().map(|it| [ground(&it.subject), verb(&it.predicate), ground(&it.object)]);
            let inserted = insert.iter().map(|it| [name(&it.subject), verb(&it.predicate), name(&it.object)]);
            for name in deleted.chain(inserted).flatten().flatten() {
                found(name);
            }
            for_each_pattern_name(pattern, found);
        }
        _ => {}
    }
}

/// Hands over the IRIs in the triple patterns and paths of a pattern.
pub(crate) fn for_each_pattern_name<'a>(pattern: &'a GraphPattern, found: &mut dyn FnMut(&'a NamedNode)) {
    walk(pattern, &mut |part, _| match part {
        GraphPattern::Bgp { patterns } => {
            let names = patterns.iter().map(|it| [name(&it.subject), verb(&it.predicate), name(&it.object)]);
            for name in names.flatten().flatten() {
                found(name);
            }
        }
        GraphPattern::Path { subject, path, object } => {
            for end in [name(subject), name(object)].into_iter().flatten() {
                found(end);
            }
            path_names(path, found);
        }
        _ => {}
    });
}

fn name(term: &TermPattern) -> Option<&NamedNode> {
    if let TermPattern::NamedNode(name) = term { Some(name) } else { None }
}

fn verb(term: &NamedNodePattern) -> Option<&NamedNode> {
    if let NamedNodePattern::NamedNode(name) = term { Some(name) } else { None }
}

fn path_names<'a>(path: &'a PropertyPathExpression, found: &mut dyn FnMut(&'a NamedNode)) {
    use PropertyPathExpression as P;
    match path {
        P::NamedNode(name) => found(name),
        P::NegatedPropertySet(names) => {
            for name in names {
                found(name);
            }
        }
        P::Reverse(inner) | P::ZeroOrMore(inner) | P::OneOrMore(inner) | P::ZeroOrOne(inner) => {
            path_names(inner, found)
        }
        P::Sequence(left, right) | P::Alternative(left, right) => {
            path_names(left, found);
            path_names(right, found);
        }
    }
}

/// Hands over each block of triple patterns, to be changed.
pub(crate) fn for_each_block(pattern: &mut GraphPattern, visit: &mut dyn FnMut(&mut Vec<TriplePattern>)) {
    walk!(
        pattern,
        mut,
        |part, _in_expression| if let GraphPattern::Bgp { patterns } = part {
            visit(patterns);
        },
        |_| {}
    );
}

/// Hands over each literal of a pattern, its tables and its expressions, to be changed.
pub(super) fn for_each_literal(pattern: &mut GraphPattern, visit: &mut dyn FnMut(&mut Literal)) {
    walk!(pattern, mut, |part, _in_expression| for_each_own_literal(part, visit), |literal| visit(literal));
}

fn for_each_own_literal(part: &mut GraphPattern, visit: &mut dyn FnMut(&mut Literal)) {
    let mut ends = Vec::new();
    match part {
        GraphPattern::Bgp { patterns } => {
            ends.extend(patterns.iter_mut().flat_map(|it| [&mut it.subject, &mut it.object]))
        }
        GraphPattern::Path { subject, object, .. } => ends.extend([subject, object]),
        GraphPattern::Values { bindings, .. } => {
            for cell in bindings.iter_mut().flatten() {
                if let Some(GroundTerm::Literal(literal)) = cell {
                    visit(literal);
                }
            }
        }
        _ => {}
    }
    for end in ends {
        if let TermPattern::Literal(literal) = end {
            visit(literal);
        }
    }
}

/// Visits every part of a pattern, and tells whether it is the pattern of an EXISTS.
fn walk<'a>(pattern: &'a GraphPattern, visit: &mut dyn FnMut(&'a GraphPattern, bool)) {
    walk!(pattern, , |part, in_expression| visit(part, in_expression), |_| {});
}
