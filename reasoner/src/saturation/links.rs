//! The rules that carry names along the edge between a context and one of its successors.

use super::context::{Context, Successor};
use super::table::Table;
use crate::program::{Link, Name, Program};
use crate::sets::pairs;

/// The names that the parent has not yet sent to the successor.
///
/// ```text
///       K ⊑ ∃R.N    K ⊑ ∀S.B    R ⊑ S
/// R3   ───────────────────────────────
///              K ⊑ ∃R.(N ⊓ B)
/// ```
pub(super) fn unsent(program: &Program, parent: &Context, successor: &Successor, names: &mut Vec<Name>) {
    if successor.has_new_links {
        names.extend(successor.links.iter().flat_map(|&link| &program.links.of(link).ranges));
    }
    for &(link, filler) in &parent.universals[successor.sent as usize..] {
        if successor.is_along(program, link) {
            names.push(filler);
        }
    }
}

/// The names that the successor has not yet sent back. An existential on the left of an axiom is such a universal.
///
/// ```text
///       K ⊑ ∃R.N    N ⊑ ∀S⁻.B    R ⊑ S             K ⊑ ∃R.N    N ⊑ ⊥
/// R4   ────────────────────────────────      R2   ───────────────────
///                    K ⊑ B                               K ⊑ ⊥
/// ```
pub(super) fn unreturned(program: &Program, child: &Context, successor: &Successor, names: &mut Vec<Name>) {
    if successor.has_new_links {
        names.extend(successor.links.iter().flat_map(|&link| &program.links.of(link.inverse()).ranges));
    }
    for &(link, filler) in &child.universals[successor.returned as usize..] {
        if successor.is_back_along(program, link) {
            names.push(filler);
        }
    }
    if child.is_clashing || is_impossible(program, child, successor) {
        names.push(Name::NOTHING);
    }
}

/// Whether the successor sends the name back.
pub(super) fn returns(program: &Program, child: &Context, successor: &Successor, name: Name) -> bool {
    let is_sent = |&(link, filler): &(_, Name)| filler == name && successor.is_back_along(program, link);
    successor.links.iter().any(|&link| program.links.of(link.inverse()).ranges.contains(&name))
        || child.universals.iter().any(is_sent)
        || (name == Name::NOTHING && (child.is_clashing || is_impossible(program, child, successor)))
}

/// Whether its links exclude each other, or it needs more values or nominals than there are.
fn is_impossible(program: &Program, child: &Context, successor: &Successor) -> bool {
    let links = &successor.links;
    let is_excluded = links.iter().any(|&one| links.iter().any(|&other| program.links.excludes(one, other)));
    let needs_values = successor.number > 1 && program.links.of(links[0]).is_data;
    is_excluded
        || (successor.number > 1 && child.is_proxy())
        || (needs_values && child.values(program).members(successor.number as usize - 1).is_some())
}

/// The links to the successors that are nominals, where some link excludes them.
pub(super) fn exclusive_links_to_nominals<'a>(
    table: &'a Table,
    context: &'a Context,
) -> impl Iterator<Item = Link> + 'a {
    let links =
        context.successors.iter().flat_map(|successor| successor.links.iter().map(move |&link| (successor, link)));
    let exclusive = links.filter(|&(_, link)| table.program.links.of(link).has_disjoints);
    exclusive.filter(|(successor, _)| table[successor.context].is_proxy()).map(|(_, link)| link)
}

/// Whether two edges that exclude each other may end in the same value or nominal, which contexts cannot tell.
pub(super) fn may_join_excluded_edges(table: &Table, context: &Context) -> bool {
    let links = &table.program.links;
    let to_nominals: Vec<Link> = exclusive_links_to_nominals(table, context).collect();
    let is_named = !context.rare().nominals.is_empty() || context.has(Name::NAMED);
    let may_coincide = |successor: &Successor| {
        let mut exclusive = successor.links.iter().filter(|&&link| links.of(link).has_disjoints);
        exclusive.any(|&link| {
            let mut onward = exclusive_links_to_nominals(table, &table[successor.context]);
            links.of(link).is_data || (is_named && onward.any(|other| links.excludes(link.inverse(), other)))
        })
    };
    pairs(&to_nominals).any(|(&one, &other)| links.excludes(one, other)) || context.successors.iter().any(may_coincide)
}
