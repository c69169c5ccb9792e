//! An anonymous individual in a conclusion only says that something exists. Each tree of them is rolled up into
//! one class expression.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use crate::facts::{Id, Lexicon};
use crate::model::{Assertion, Class, Role};
use crate::program::fresh_id;

const MAX_DEPTH: usize = 200;

#[derive(Default)]
struct Described {
    classes: Vec<Class>,
    /// Edges to other anonymous individuals, each with the position of its assertion.
    branches: Vec<(usize, Role, Id)>,
    anchor: Option<(Role, Id)>,
}

/// The same claims with no anonymous individuals, each beside an assertion that it came from.
/// Fails with an assertion that OWL 2 DL forbids, such as one that closes a cycle of anonymous individuals.
pub fn roll_up<'a>(
    lexicon: &dyn Lexicon,
    assertions: &'a [Assertion],
) -> Result<Vec<(Assertion, &'a Assertion)>, &'a Assertion> {
    let is_anonymous = |id: Id| lexicon.iri(id).is_none() && !lexicon.is_literal(id);
    let mut described = BTreeMap::<Id, (Described, &Assertion)>::new();
    let mut claims = Vec::new();
    for (position, assertion) in assertions.iter().enumerate() {
        let mut describe = |id: Id, change: &dyn Fn(&mut Described)| {
            change(&mut described.entry(id).or_insert_with(|| (Described::default(), assertion)).0)
        };
        match *assertion {
            Assertion::Class(ref class, id) if is_anonymous(id) => describe(id, &|it| it.classes.push(class.clone())),
            Assertion::Data(property, id, value) if is_anonymous(id) => {
                describe(id, &|it| it.classes.push(Class::DataHasValue(property, value)))
            }
            Assertion::Object(role, from, to) if is_anonymous(from) || is_anonymous(to) => {
                for (near, role, far) in
                    [(from, role, to), (to, role.inverted(), from)].into_iter().filter(|end| is_anonymous(end.0))
                {
                    describe(near, &|it| match (is_anonymous(far), it.anchor) {
                        (true, _) => it.branches.push((position, role, far)),
                        (false, None) => it.anchor = Some((role, far)),
                        (false, Some(_)) => it.classes.push(Class::HasValue(role, far)),
                    });
                }
            }
            _ if assertion.entities().into_iter().any(is_anonymous) => return Err(assertion),
            _ => claims.push((assertion.clone(), assertion)),
        }
    }
    let mut roots: Vec<Id> = described.keys().copied().collect();
    roots.sort_by_key(|root| described[root].0.anchor.is_none());
    let mut seen = FxHashSet::default();
    for root in roots {
        let (Described { anchor, .. }, source) = described[&root];
        if !seen.contains(&root) {
            let class = roll(&described, root, None, 0, &mut seen).ok_or(source)?;
            let (role, from) = anchor.unwrap_or((Role::named(Id::TOP_OBJECT_PROPERTY), fresh_id(0)));
            claims.push((Assertion::Class(Class::Some(role.inverted(), Box::new(class)), from), source));
        }
    }
    Ok(claims)
}

fn roll(
    described: &BTreeMap<Id, (Described, &Assertion)>,
    id: Id,
    came_by: Option<usize>,
    depth: usize,
    seen: &mut FxHashSet<Id>,
) -> Option<Class> {
    if depth == MAX_DEPTH || !seen.insert(id) {
        return None;
    }
    let Described { classes, branches, anchor } = &described.get(&id)?.0;
    let mut parts = classes.clone();
    if came_by.is_some()
        && let Some((role, to)) = *anchor
    {
        parts.push(Class::HasValue(role, to));
    }
    for &(position, role, to) in branches.iter().filter(|branch| Some(branch.0) != came_by) {
        parts.push(Class::Some(role, Box::new(roll(described, to, Some(position), depth + 1, seen)?)));
    }
    Some(Class::And(parts))
}
