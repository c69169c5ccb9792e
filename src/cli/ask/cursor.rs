//! Where the dialogue stands among the choices of a plan.

use std::rc::Rc;

use crate::api::{Choice, Plan};
use crate::choosing::{Group, Question};

/// A choice with more options than this is narrowed by questions.
const MAX_LISTED: usize = 5;

/// It is cheap to copy, so that every step can be kept for going back.
#[derive(Clone)]
pub(super) struct Cursor {
    pub(super) groups: Rc<[Group]>,
    pub(super) position: usize,
    /// The member in hand, while a group is gone through one by one.
    pub(super) member: Option<usize>,
    /// The options that fit the answers so far.
    pub(super) narrowed: Option<Vec<usize>>,
    /// The patterns of the assertions that the answers keep.
    pub(super) kept: Vec<String>,
    pub(super) is_listing: bool,
}

/// The choice on the screen.
pub(super) struct Focus<'a> {
    pub(super) group: &'a Group,
    pub(super) choice: Choice<'a>,
    /// Whether an answer settles the other choices of the group too.
    pub(super) is_for_all: bool,
    pub(super) remaining: Vec<usize>,
    pub(super) question: Option<Question<'a>>,
}

impl Cursor {
    pub(super) fn new(plan: &Plan) -> Self {
        Self::at(plan.groups().into(), 0, None)
    }

    fn at(groups: Rc<[Group]>, position: usize, member: Option<usize>) -> Self {
        Self { groups, position, member, narrowed: None, kept: Vec::new(), is_listing: false }
    }

    /// Nothing once every choice is settled.
    pub(super) fn focus<'a>(&'a self, plan: &'a Plan) -> Option<Focus<'a>> {
        let group = self.groups.get(self.position)?;
        let choice = plan.choice(group.members.get(self.member.unwrap_or(0))?.0)?;
        let remaining = self.narrowed.clone().unwrap_or_else(|| (1..=choice.options().len()).collect());
        let question = (remaining.len() > MAX_LISTED && !self.is_listing).then(|| choice.question(&remaining));
        let is_for_all = self.member.is_none() && group.members.len() > 1;
        Some(Focus { group, choice, is_for_all, remaining, question: question.flatten() })
    }

    /// The picks that an option of the choice in hand comes to, and the place that follows them.
    pub(super) fn take(&self, group: &Group, option: usize, in_rest: bool) -> (Vec<(usize, usize)>, Self) {
        let first = self.member.unwrap_or(0);
        let end = if in_rest || self.member.is_none() { group.members.len() } else { first + 1 };
        let of_example = group.members[first].1.iter().position(|&own| own == option).map_or(0, |at| at + 1);
        let picks = group.picks(of_example).take(end).skip(first).collect();
        let (position, member) =
            if end < group.members.len() { (self.position, Some(end)) } else { (self.position + 1, None) };
        (picks, Self::at(Rc::clone(&self.groups), position, member))
    }

    pub(super) fn at_end(&self) -> Self {
        Self::at(Rc::clone(&self.groups), self.groups.len(), None)
    }
}
