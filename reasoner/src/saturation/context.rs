//! One context, and the rules that need nothing beyond it.

use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

use super::index::{Effect, RuleIndex, Trigger};
use crate::datatypes::ValueSet;
use crate::facts::Id;
use crate::program::{Count, Link, Name, Program};

/// A name with this many times more triggers than the context has names is matched from the context's side.
const MANY_TRIGGERS: usize = 8;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct ContextId(pub(super) u32);

/// How a completion settles a disjunction.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Policy {
    /// By the head that brings least with it.
    Cheapest,
    /// By another head where there is one, so that the two models share little beyond what is entailed.
    RunnerUp,
    /// By all heads, and every crowd is merged. It is no model, and bounds what any choice could derive.
    AllHeads,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Mode {
    pub(crate) policy: Policy,
    /// Numbers what is taken to be known of the nominals.
    pub(crate) nominals: u32,
}

/// An upper bound with the name that imposes it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Limit {
    pub(crate) owner: Name,
    pub(crate) count: Count,
}

/// Anonymous neighbours that are alike, as witnesses of one lower bound or of several that were merged.
#[derive(Debug, Clone)]
pub(crate) struct Successor {
    pub(crate) bounds: SmallVec<[Count; 1]>,
    pub(crate) links: SmallVec<[Link; 2]>,
    pub(crate) number: u32,
    pub(crate) context: ContextId,
    /// Whether it has a link that none of its bounds has, since one of its own successors is the parent.
    pub(crate) has_gained_links: bool,
    /// How many universals of the parent have been sent to it, and of its own have been sent back.
    pub(super) sent: u32,
    pub(super) returned: u32,
    pub(super) has_new_links: bool,
    pub(super) is_subscribed: bool,
}

impl Successor {
    pub(super) fn new(bound: Count, context: ContextId) -> Self {
        Self {
            bounds: smallvec![bound],
            links: smallvec![bound.link],
            number: bound.number,
            context,
            has_gained_links: false,
            sent: 0,
            returned: 0,
            has_new_links: true,
            is_subscribed: false,
        }
    }

    /// Whether the link leads from the parent to it.
    #[inline]
    pub(crate) fn is_along(&self, program: &Program, link: Link) -> bool {
        self.links.iter().any(|&own| program.links.implies(own, link))
    }

    /// Whether the link leads from it to the parent.
    #[inline]
    pub(crate) fn is_back_along(&self, program: &Program, link: Link) -> bool {
        self.links.iter().any(|&own| program.links.implies(own.inverse(), link))
    }

    /// Whether it is the witness of one bound and nothing more.
    pub(crate) fn is_unmerged(&self) -> bool {
        self.bounds.len() == 1 && !self.has_gained_links
    }

    /// Tells whether the link is new.
    pub(super) fn add_link(&mut self, program: &Program, link: Link) -> bool {
        if self.is_along(program, link) {
            return false;
        }
        self.links.push(link);
        self.sent = 0;
        self.returned = 0;
        self.has_new_links = true;
        true
    }

    pub(super) fn absorb(&mut self, program: &Program, other: Self) {
        self.bounds.extend(other.bounds);
        self.number = self.number.max(other.number);
        self.has_gained_links |= other.has_gained_links;
        for link in other.links {
            self.add_link(program, link);
        }
    }

    pub(super) fn point_at(&mut self, context: ContextId) {
        if context != self.context {
            self.context = context;
            self.returned = 0;
            self.is_subscribed = false;
        }
    }
}

/// What holds of a context or of any context below it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Traits {
    /// A disjunction or a crowded count is unsettled.
    pub(crate) is_open: bool,
    /// One applies, even if it is settled here. A context with a smaller core may have it open.
    pub(crate) branches: bool,
    /// An anonymous element is a nominal.
    pub(crate) reaches_nominal: bool,
    /// The rules are not complete for it, or ran out of effort. Its names still follow from its core and its choices.
    pub(crate) is_incomplete: bool,
}

impl Traits {
    pub(super) fn absorb(&mut self, other: Self) {
        self.is_open |= other.is_open;
        self.branches |= other.branches;
        self.reaches_nominal |= other.reaches_nominal;
        self.is_incomplete |= other.is_incomplete;
    }
}

#[derive(Debug, Clone, Default)]
pub(crate) struct Context {
    /// Sorted.
    pub(crate) core: Box<[Name]>,
    /// `None` for a firm context.
    pub(crate) mode: Option<Mode>,
    /// The firm context with the same core.
    pub(crate) firm: ContextId,
    pub(crate) traits: Traits,
    names: FxHashSet<Name>,
    /// The sum of the names' hashes.
    pub(crate) digest: u64,
    pub(crate) is_clashing: bool,
    /// Each filler that it sends along a link.
    pub(crate) universals: Vec<(Link, Name)>,
    pub(crate) successors: Vec<Successor>,
    /// Lower bounds that have no successor yet.
    pub(super) unexpanded: Vec<Count>,
    pub(crate) rare: Option<Box<Rare>>,
}

/// What most contexts have none of.
#[derive(Debug, Clone, Default)]
pub(crate) struct Rare {
    /// The upper bounds but those that hold of everything.
    pub(crate) limits: Vec<Limit>,
    /// Its names that some upper bound counts.
    pub(crate) counted: Vec<Name>,
    pub(crate) loops: Vec<Link>,
    pub(crate) nominals: Vec<Id>,
    /// The edges to nominals, with their owners, of a context for named individuals. Others get successors instead.
    pub(crate) has_values: Vec<(Name, Link, Id)>,
    /// The rules with several heads whose premises hold.
    pub(crate) disjunctions: Vec<u32>,
}

static NOTHING_RARE: Rare = Rare {
    limits: Vec::new(),
    counted: Vec::new(),
    loops: Vec::new(),
    nominals: Vec::new(),
    has_values: Vec::new(),
    disjunctions: Vec::new(),
};

impl Context {
    #[inline]
    pub(crate) fn has(&self, name: Name) -> bool {
        self.names.contains(&name)
    }

    /// In no fixed order.
    pub(crate) fn names(&self) -> impl Iterator<Item = Name> + Clone + '_ {
        self.names.iter().copied()
    }

    pub(crate) fn len(&self) -> usize {
        self.names.len()
    }

    pub(crate) fn rare(&self) -> &Rare {
        self.rare.as_deref().unwrap_or(&NOTHING_RARE)
    }

    /// Whether it stands for a nominal that is reached as a successor.
    pub(crate) fn is_proxy(&self) -> bool {
        !self.rare().nominals.is_empty() && !self.has(Name::NAMED)
    }

    /// Whether a completion in this mode could differ from this firm context.
    pub(crate) fn needs_completion(&self, policy: Policy) -> bool {
        let Traits { is_open, branches, reaches_nominal, is_incomplete } = self.traits;
        !is_incomplete && (is_open || reaches_nominal || (branches && policy == Policy::AllHeads))
    }

    /// The upper bounds that count a neighbour along the link, if it has their filler.
    pub(crate) fn limits_on<'a>(&'a self, program: &'a Program, link: Link) -> impl Iterator<Item = Limit> + 'a {
        let global = program.links.of(link).limits.iter().map(|&count| Limit { owner: Name::THING, count });
        let own = self.rare().limits.iter().filter(move |limit| program.links.implies(link, limit.count.link));
        global.chain(own.copied())
    }

    /// Whether the upper bound counts the element itself.
    pub(crate) fn has_counted_loop(&self, program: &Program, count: Count) -> bool {
        let is_counted = |link: Link| program.links.implies(link, count.link);
        self.rare().loops.iter().any(|&link| is_counted(link) || is_counted(link.inverse())) && self.has(count.filler)
    }

    /// The values that the ranges of a data context allow.
    pub(crate) fn values(&self, program: &Program) -> ValueSet {
        program.common_values(self.names())
    }

    /// The disjunctions that have no head here, in order.
    pub(super) fn open_disjunctions(&self, program: &Program) -> Vec<u32> {
        let mut open = self.rare().disjunctions.clone();
        open.retain(|&number| !program.rules[number as usize].head.iter().any(|&head| self.has(head)));
        open.sort_unstable();
        open
    }

    /// Adds names and all that the rules then derive. Tells whether any was new.
    ///
    /// ```text
    ///       K ⊑ A₁  …  K ⊑ Aₙ    A₁ ⊓ … ⊓ Aₙ ⊑ B
    /// R1   ──────────────────────────────────────
    ///                      K ⊑ B
    /// ```
    pub(super) fn add(&mut self, program: &Program, index: &RuleIndex, mut new: Vec<Name>) -> bool {
        new.retain(|&name| self.names.insert(name));
        let grew = !new.is_empty();
        while let Some(name) = new.pop() {
            self.digest = self.digest.wrapping_add(scrambled(name));
            self.is_clashing |= name == Name::NOTHING;
            if index.restricts(name) {
                self.note_restrictions(program, name);
            }
            let triggers = index.triggers(name);
            if triggers.len() > MANY_TRIGGERS * self.names.len() {
                let matching: Vec<Trigger> = self.names().flat_map(|partner| with_partner(triggers, partner)).collect();
                for trigger in matching {
                    self.fire(program, trigger.effect, &mut new);
                }
                continue;
            }
            for trigger in triggers {
                if trigger.partner == name || self.has(trigger.partner) {
                    self.fire(program, trigger.effect, &mut new);
                }
            }
        }
        grew
    }

    #[inline]
    fn fire(&mut self, program: &Program, effect: Effect, new: &mut Vec<Name>) {
        let head = match effect {
            Effect::Derives(head) => head,
            Effect::Consult(number) => {
                let rule = &program.rules[number as usize];
                if !rule.body.iter().all(|&name| self.has(name)) {
                    return;
                }
                let [head] = rule.head[..] else {
                    if !self.rare().disjunctions.contains(&number) {
                        self.rare.get_or_insert_default().disjunctions.push(number);
                    }
                    return;
                };
                head
            }
        };
        if self.names.insert(head) {
            new.push(head);
        }
    }

    fn note_restrictions(&mut self, program: &Program, name: Name) {
        let meaning = program.meaning(name);
        self.universals.extend_from_slice(&meaning.all);
        self.unexpanded.extend_from_slice(&meaning.at_least);
        for &(link, individual) in &meaning.has_value {
            match program.nominals.get(&individual) {
                Some(_) if self.has(Name::NAMED) => {
                    self.rare.get_or_insert_default().has_values.push((name, link, individual));
                }
                Some(&filler) => self.unexpanded.push(Count { number: 1, link, filler }),
                // The hub of the top property is no nominal, and the program is marked as beyond saturation.
                None => {}
            }
        }
        if name != Name::THING {
            for &count in &meaning.at_most {
                self.rare.get_or_insert_default().limits.push(Limit { owner: name, count });
            }
        }
        if meaning.is_counted {
            self.rare.get_or_insert_default().counted.push(name);
        }
        for &link in &meaning.loops {
            self.rare.get_or_insert_default().loops.push(link);
        }
        if let Some(individual) = meaning.nominal {
            self.rare.get_or_insert_default().nominals.push(individual);
        }
    }
}

fn with_partner(triggers: &[Trigger], partner: Name) -> impl Iterator<Item = Trigger> + '_ {
    let first = triggers.partition_point(|trigger| trigger.partner < partner);
    triggers[first..].iter().copied().take_while(move |trigger| trigger.partner == partner)
}

/// Not linear in the name, so that sums of different sets differ.
fn scrambled(name: Name) -> u64 {
    let mixed = (u64::from(name.0) + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    (mixed ^ (mixed >> 29)).wrapping_mul(0xBF58_476D_1CE4_E5B9)
}
