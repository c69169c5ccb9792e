//! The rules that carry names along the edge between a context and one of its successors.

use super::context::{Context, Successor};
use crate::program::{Name, Program};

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

/// Whether the edge may coincide with another that its links exclude, which contexts cannot tell.
pub(super) fn may_meet_excluded_edge(program: &Program, child: &Context, successor: &Successor) -> bool {
    successor
        .links
        .iter()
        .map(|&link| program.links.of(link))
        .any(|info| info.has_disjoints && (info.is_data || child.is_proxy()))
}
