//! Where to look for the facts that a removal loses.

use rustc_hash::FxHashSet;

use crate::abox::Abox;
use crate::facts::Id;
use crate::model::Role;
use crate::program::{Fact, Link, Program};
use crate::rules::{Disturbance, Layer, PathSteps};

/// Some facts to compare before and after a change.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Inquiry {
    /// The classes of an individual.
    Types(Id),
    /// Its relations along a role, or with no role its equals.
    Reach(Id, Option<Role>),
    /// One relation that is known to hold before.
    Edge(Id, Role, Id),
    /// Its values for a property.
    Values(Id, Id),
    /// All facts that have it as their subject.
    Everything(Id),
}

/// The property of a link, in the link's direction. The top property has only tautologies.
fn role_of(program: &Program, link: Link) -> Option<Role> {
    let property = program.links.of(link).property?;
    let is_top = matches!(property, Id::TOP_OBJECT_PROPERTY | Id::TOP_DATA_PROPERTY);
    let own = program.properties.get(property);
    let forwards = if link.is_inverse() { link.inverse() } else { link };
    let is_its_own = [own.object, own.data].contains(&Some(forwards));
    (is_its_own && !is_top).then_some(Role { property, inverse: link.is_inverse() })
}

/// The links of the named properties, forwards.
pub(super) fn named_links(program: &Program) -> Vec<(Link, Role)> {
    let forwards = program.links.all().filter(|link| !link.is_inverse());
    forwards.filter_map(|link| Some((link, role_of(program, link)?))).collect()
}

/// The inquiries that can find a loss where both layers are exact. Their number follows what the removal touches.
pub(super) fn of_exact(before: &Layer<'_>, after: &Layer<'_>, abox: Abox<'_>) -> Vec<Inquiry> {
    let program = abox.program;
    let Disturbance { shrunk, parted, mut edges, withdrawn } = Disturbance::between(before, after);
    let mut inquiries: Vec<Inquiry> = shrunk.iter().copied().map(Inquiry::Types).collect();
    let mut with_fewer_values = Vec::new();
    for fact in abox.read(abox.hidden.iter()).map(|(_, fact)| fact).chain(withdrawn) {
        match fact {
            Fact::Edge(link, from, to) => edges.push((from, link, to)),
            Fact::Value(link, subject, _) => {
                for role in implied_roles(program, link) {
                    inquiries.extend(before.class(&subject).iter().map(|&it| Inquiry::Values(it, role.property)));
                }
                with_fewer_values.extend_from_slice(before.class(&subject));
            }
            _ => {}
        }
    }
    for &(from, link, to) in &edges {
        for role in implied_roles(program, link) {
            for &one in before.class(&from) {
                inquiries.extend(before.class(&to).iter().map(|&other| Inquiry::Edge(one, role, other)));
            }
        }
    }
    inquiries.extend(parted.iter().copied().map(Inquiry::Everything));
    for (link, role) in named_links(program) {
        let info = program.links.of(link);
        if info.is_data {
            if info.is_generated {
                inquiries.extend(shrunk.iter().chain(&with_fewer_values).map(|&it| Inquiry::Values(it, role.property)));
            }
            continue;
        }
        inquiries.extend(parted.iter().map(|&it| Inquiry::Reach(it, Some(role.inverted()))));
        if info.is_generated {
            inquiries.extend(shrunk.iter().map(|&it| Inquiry::Reach(it, Some(role))));
        }
        if info.is_composite {
            let steps = PathSteps::of(program, link);
            let mut breaks = parted.clone();
            breaks.extend(shrunk.iter().filter(|&&it| steps.can_stray_at(before, it)));
            for &(from, edge, to) in &edges {
                breaks.extend(steps.include(edge).then_some(from));
                breaks.extend(steps.include(edge.inverse()).then_some(to));
            }
            inquiries.extend(steps.upstream(before, breaks).into_iter().map(|it| Inquiry::Reach(it, Some(role))));
        }
    }
    inquiries
}

fn implied_roles(program: &Program, link: Link) -> impl Iterator<Item = Role> {
    program.links.of(link).supers.iter().filter_map(|&sup| role_of(program, sup))
}

/// The individuals that assertions connect to those of the hidden ones, the nearest first.
pub(super) fn connected_to_hidden(before: Abox<'_>, after: Abox<'_>) -> Vec<Id> {
    let program = before.program;
    let mut seen = FxHashSet::default();
    let mentioned = after.read(after.hidden.iter()).flat_map(|(_, fact)| program.individuals(fact));
    let mut found: Vec<Id> = mentioned.filter(|&individual| seen.insert(individual)).collect();
    let mut next = 0;
    while let Some(&individual) = found.get(next) {
        next += 1;
        for (_, fact) in before.about(individual) {
            found.extend(program.individuals(fact).filter(|&other| seen.insert(other)));
        }
    }
    found
}
