//! What can be told of a pattern without evaluating it.

use oxrdf::NamedNode;
use spargebra::GraphUpdateOperation;
use spargebra::algebra::{AggregateExpression, Expression, GraphPattern, OrderExpression, PropertyPathExpression};
use spargebra::term::{GroundTerm, GroundTermPattern, NamedNodePattern, TermPattern};

#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Shape {
    /// It has a triple pattern or a path.
    pub(crate) reads_facts: bool,
    pub(crate) names_graphs: bool,
    /// More facts may take a solution away.
    pub(crate) is_non_monotone: bool,
}

impl Shape {
    pub(crate) fn of(pattern: &GraphPattern) -> Self {
        let mut shape = Self::default();
        walk(pattern, &mut |part, in_expression| {
            use GraphPattern as P;
            shape.reads_facts |=
                matches!(part, P::Path { .. }) || matches!(part, P::Bgp { patterns } if !patterns.is_empty());
            shape.names_graphs |= matches!(part, P::Graph { .. });
            shape.is_non_monotone |= in_expression
                || matches!(part, P::LeftJoin { .. } | P::Minus { .. } | P::Slice { .. } | P::Group { .. });
        });
        shape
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
                let object = if let GroundTerm::NamedNode(object) = &quad.object { Some(object) } else { None };
                [&quad.subject, &quad.predicate].into_iter().chain(object).for_each(&mut *found);
            }
        }
        GraphUpdateOperation::DeleteInsert { delete, insert, pattern, .. } => {
            let ground = |term: &'a _| if let GroundTermPattern::NamedNode(name) = term { Some(name) } else { None };
            let deleted = delete.iter().map(|it| [ground(&it.subject), verb(&it.predicate), ground(&it.object)]);
            let inserted = insert.iter().map(|it| [name(&it.subject), verb(&it.predicate), name(&it.object)]);
            deleted.chain(inserted).flatten().flatten().for_each(&mut *found);
            walk(pattern, &mut |part, _| match part {
                GraphPattern::Bgp { patterns } => {
                    let names = patterns.iter().map(|it| [name(&it.subject), verb(&it.predicate), name(&it.object)]);
                    names.flatten().flatten().for_each(&mut *found);
                }
                GraphPattern::Path { subject, path, object } => {
                    [name(subject), name(object)].into_iter().flatten().for_each(&mut *found);
                    path_names(path, found);
                }
                _ => {}
            });
        }
        _ => {}
    }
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
        P::NegatedPropertySet(names) => names.iter().for_each(found),
        P::Reverse(inner) | P::ZeroOrMore(inner) | P::OneOrMore(inner) | P::ZeroOrOne(inner) => {
            path_names(inner, found)
        }
        P::Sequence(left, right) | P::Alternative(left, right) => {
            path_names(left, found);
            path_names(right, found);
        }
    }
}

/// Visits every part of a pattern, and tells whether it is the pattern of an EXISTS.
fn walk<'a>(pattern: &'a GraphPattern, visit: &mut dyn FnMut(&'a GraphPattern, bool)) {
    use GraphPattern as P;
    let (mut patterns, mut expressions) = (vec![(pattern, false)], Vec::new());
    while let Some((pattern, in_expression)) = patterns.pop() {
        visit(pattern, in_expression);
        match pattern {
            P::LeftJoin { expression, .. } => expressions.extend(expression),
            P::Filter { expr: expression, .. } | P::Extend { expression, .. } => expressions.push(expression),
            P::OrderBy { expression, .. } => {
                expressions
                    .extend(expression.iter().map(|(OrderExpression::Asc(key) | OrderExpression::Desc(key))| key));
            }
            P::Group { aggregates, .. } => expressions.extend(aggregates.iter().filter_map(|(_, aggregate)| {
                if let AggregateExpression::FunctionCall { expr, .. } = aggregate { Some(expr) } else { None }
            })),
            _ => {}
        }
        match pattern {
            P::Bgp { .. } | P::Path { .. } | P::Values { .. } => {}
            P::Join { left, right }
            | P::LeftJoin { left, right, .. }
            | P::Lateral { left, right }
            | P::Union { left, right }
            | P::Minus { left, right } => patterns.extend([(&**right, false), (&**left, false)]),
            P::Filter { inner, .. }
            | P::Graph { inner, .. }
            | P::Extend { inner, .. }
            | P::OrderBy { inner, .. }
            | P::Project { inner, .. }
            | P::Distinct { inner }
            | P::Reduced { inner }
            | P::Slice { inner, .. }
            | P::Group { inner, .. }
            | P::Service { inner, .. } => patterns.push((inner, false)),
        }
        while let Some(expression) = expressions.pop() {
            if let Expression::Exists(inner) = expression {
                patterns.push((inner, true));
            }
            push_operands(expression, &mut expressions);
        }
    }
}

fn push_operands<'a>(expression: &'a Expression, operands: &mut Vec<&'a Expression>) {
    use Expression as E;
    match expression {
        E::NamedNode(_) | E::Literal(_) | E::Variable(_) | E::Bound(_) | E::Exists(_) => {}
        E::Or(left, right)
        | E::And(left, right)
        | E::Equal(left, right)
        | E::SameTerm(left, right)
        | E::Greater(left, right)
        | E::GreaterOrEqual(left, right)
        | E::Less(left, right)
        | E::LessOrEqual(left, right)
        | E::Add(left, right)
        | E::Subtract(left, right)
        | E::Multiply(left, right)
        | E::Divide(left, right) => operands.extend([&**left, &**right]),
        E::In(needle, list) => operands.extend(list.iter().chain([&**needle])),
        E::UnaryPlus(inner) | E::UnaryMinus(inner) | E::Not(inner) => operands.push(inner),
        E::If(condition, then, otherwise) => operands.extend([&**condition, &**then, &**otherwise]),
        E::Coalesce(list) | E::FunctionCall(_, list) => operands.extend(list),
    }
}
