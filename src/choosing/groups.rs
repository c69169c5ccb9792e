//! Choices that differ only in their individuals, so that one answer can settle them all.

use rustc_hash::FxHashMap;

use crate::api::{Choice, Plan};
use crate::plan::Alternative;
use crate::store::{Id, Triple};

/// Choices of the same shape, which one answer can settle. A choice like no other is a group of its own.
#[derive(Debug, Clone)]
pub(crate) struct Group {
    /// Each choice's number, and the numbers of its options in the order of those of the first choice.
    pub(crate) members: Vec<(usize, Vec<usize>)>,
    /// What the options do, in that order. Empty for a choice that cannot be compared with others.
    shapes: Vec<OptionOutline>,
}

/// What one option does, whichever individuals it does it to.
type OptionOutline = Vec<(Effect, Form)>;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Effect {
    Removes,
    Adds,
    LeavesEntailed,
    LeavesOut,
}

/// A triple with some places left open.
type Form = [Option<Id>; 3];

/// Whether forms keep the subject, and the object. The first way that tells a choice's options apart is used.
const DETAILS: [(bool, bool); 3] = [(false, false), (false, true), (true, false)];

impl Group {
    /// The choices and options that taking an option of the first member comes to.
    pub(crate) fn picks(&self, option: usize) -> impl Iterator<Item = (usize, usize)> + '_ {
        self.members.iter().filter_map(move |(choice, options)| Some((*choice, *options.get(option.checked_sub(1)?)?)))
    }

    /// What an option does in every member, such as `remove ? ub:headOf ?`. Empty if there is nothing to say.
    pub(crate) fn describe(&self, plan: &Plan, option: usize) -> Vec<String> {
        let term = |id: Option<Id>| id.map_or("?".into(), |id| plan.term(id));
        let shape = option.checked_sub(1).and_then(|position| self.shapes.get(position));
        let phrases = shape.into_iter().flatten().map(|&(effect, [subject, predicate, object])| {
            let verb = match effect {
                Effect::Removes => "remove",
                Effect::Adds => "add",
                Effect::LeavesEntailed => "leave entailed",
                Effect::LeavesOut => "leave out",
            };
            let predicate = if predicate == Some(Id::TYPE) { "a".into() } else { term(predicate) };
            format!("{verb} {} {predicate} {}", term(subject), term(object))
        });
        phrases.collect()
    }
}

impl Choice<'_> {
    /// The shapes of the options, sorted, each with its number. Options of one shape could not be aligned.
    fn shapes(&self) -> Option<Vec<(OptionOutline, usize)>> {
        if !self.is_complete() {
            return None;
        }
        DETAILS.into_iter().find_map(|detail| {
            let shapes = self.inner.options.iter().map(|option| self.shape(option, detail));
            let mut shapes: Vec<_> = shapes.zip(1..).collect();
            shapes.sort_unstable();
            shapes.windows(2).all(|pair| pair[0].0 != pair[1].0).then_some(shapes)
        })
    }

    fn shape(
        &self,
        Alternative { change, unmet, .. }: &Alternative,
        (with_subject, with_object): (bool, bool),
    ) -> OptionOutline {
        let form = |triple: &Triple| {
            // The main triple of a longer assertion says too little to be compared.
            let is_long = self.names.complex.is_some_and(|complex| complex.contains_key(triple))
                || self.names.fact(*triple).axiom().is_some();
            let with_object = with_object || is_long || triple.predicate == Id::TYPE;
            let subject = (with_subject || is_long).then_some(triple.subject);
            [subject, Some(triple.predicate), with_object.then_some(triple.object)]
        };
        let lists = [
            (Effect::Removes, &change.remove),
            (Effect::Adds, &change.add),
            (Effect::LeavesEntailed, &unmet.still_entailed),
            (Effect::LeavesOut, &unmet.not_inserted),
        ];
        let forms = lists.into_iter().flat_map(|(effect, list)| list.iter().map(move |it| (effect, form(it))));
        let mut shape: OptionOutline = forms.collect();
        shape.sort_unstable();
        shape.dedup();
        shape
    }
}

impl Plan {
    /// A term, with the prefixes of the request.
    pub(crate) fn term(&self, id: Id) -> String {
        self.names().prefixes.term(self.names().terms, id)
    }

    /// The open choices, each in one group, in the order of their first members.
    pub(crate) fn groups(&self) -> Vec<Group> {
        // For each shape of choice: its group, and where the example has each of the sorted shapes.
        let mut known = FxHashMap::<Vec<OptionOutline>, (usize, Vec<usize>)>::default();
        let mut groups = Vec::<Group>::new();
        for choice in self.open_choices() {
            let mut options: Vec<_> = (1..=choice.options().len()).collect();
            let (sorted, numbers): (Vec<_>, Vec<_>) = choice.shapes().into_iter().flatten().unzip();
            if let Some((group, places)) = known.get(&sorted) {
                for (place, number) in places.iter().zip(numbers) {
                    options[place - 1] = number;
                }
                groups[*group].members.push((choice.number(), options));
                continue;
            }
            let mut shapes = vec![OptionOutline::new(); sorted.len()];
            for (number, shape) in numbers.iter().zip(&sorted) {
                shapes[number - 1].clone_from(shape);
            }
            if !sorted.is_empty() {
                known.insert(sorted, (groups.len(), numbers));
            }
            groups.push(Group { members: vec![(choice.number(), options)], shapes });
        }
        groups
    }
}
