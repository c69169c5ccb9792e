//! Helps a person through the choices of a plan, in the terminal and in the browser alike.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::choice::Choice;
use super::fact::Fact;
use super::options::PlanOptions;
use super::plan::Plan;
use crate::plan::{Alternative, Change};
use crate::store::{Id, Triple};

/// Linux refuses a single argument of more than 128 KiB.
const MAX_ARGUMENT: usize = 60_000;

/// Choices of the same shape, which one answer can settle. A choice like no other is a group of its own.
#[derive(Debug, Clone)]
pub(crate) struct Group {
    /// Each choice's number, and the numbers of its options in the order of those of the first choice.
    pub(crate) members: Vec<(usize, Vec<usize>)>,
    /// What the options do, in that order. Empty for a choice that cannot be compared with others.
    shapes: Vec<Shape>,
}

/// What one option does, whichever individuals it does it to.
type Shape = Vec<(Effect, Form)>;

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

/// "Keep this assertion?", with the options that fit each answer. Neither list is empty.
#[derive(Debug)]
pub(crate) struct Question<'a> {
    pub(crate) fact: Fact<'a>,
    /// The assertion is one that the request inserts, so it cannot be protected.
    pub(crate) is_new: bool,
    pub(crate) if_kept: Vec<usize>,
    pub(crate) if_lost: Vec<usize>,
}

impl<'a> Choice<'a> {
    /// The question that comes closest to halving these options, unless nothing tells them apart.
    ///
    /// It knows only the listed options: if the choice is not complete, others may fit the answers too.
    pub(crate) fn question(&self, remaining: &[usize]) -> Option<Question<'a>> {
        let change = |number: usize| Some(&self.inner.options.get(number.checked_sub(1)?)?.change);
        let (mut holders, mut in_order) = (FxHashMap::<(Triple, bool), Vec<usize>>::default(), Vec::new());
        for (number, Change { remove, add }) in remaining.iter().filter_map(|&it| Some((it, change(it)?))) {
            for key in remove.iter().map(|&it| (it, false)).chain(add.iter().map(|&it| (it, true))) {
                let options = holders.entry(key).or_default();
                in_order.extend(options.is_empty().then_some(key));
                options.push(number);
            }
        }
        let disputed = in_order.into_iter().filter(|key| holders[key].len() < remaining.len());
        let (triple, is_new) = disputed.min_by_key(|key| (2 * holders[key].len()).abs_diff(remaining.len()))?;
        let holding: FxHashSet<_> = holders[&(triple, is_new)].iter().collect();
        let (if_kept, if_lost) = remaining.iter().partition(|number| holding.contains(number) == is_new);
        Some(Question { fact: self.names.fact(triple), is_new, if_kept, if_lost })
    }

    /// The shapes of the options, sorted, each with its number. Options of one shape could not be aligned.
    fn shapes(&self) -> Option<Vec<(Shape, usize)>> {
        DETAILS.into_iter().filter(|_| self.is_complete()).find_map(|detail| {
            let shapes = self.inner.options.iter().map(|option| self.shape(option, detail));
            let mut shapes: Vec<_> = shapes.zip(1..).collect();
            shapes.sort_unstable();
            shapes.windows(2).all(|pair| pair[0].0 != pair[1].0).then_some(shapes)
        })
    }

    fn shape(&self, Alternative { change, unmet }: &Alternative, (with_subject, with_object): (bool, bool)) -> Shape {
        let form = |triple: &Triple| {
            // The main triple of a longer assertion says too little to be compared.
            let is_long = self.names.complex.is_some_and(|complex| complex.contains_key(triple));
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
        let mut shape: Shape = forms.collect();
        shape.sort_unstable();
        shape.dedup();
        shape
    }
}

impl Plan {
    /// The choice with this number, from 1.
    pub(crate) fn choice(&self, number: usize) -> Option<Choice<'_>> {
        self.choices().nth(number.checked_sub(1)?)
    }

    /// A term, with the prefixes of the request.
    pub(crate) fn term(&self, id: Id) -> String {
        self.names().prefixes.term(self.names().terms, id)
    }

    /// The open choices, each in one group, in the order of their first members.
    pub(crate) fn groups(&self) -> Vec<Group> {
        // For each shape of choice: its group, and where the example has each of the sorted shapes.
        let mut known = FxHashMap::<Vec<Shape>, (usize, Vec<usize>)>::default();
        let mut groups = Vec::<Group>::new();
        for choice in self.open_choices() {
            let mut options: Vec<_> = (1..=choice.options().len()).collect();
            let (sorted, numbers): (Vec<_>, Vec<_>) = choice.shapes().into_iter().flatten().unzip();
            if let Some((group, places)) = known.get(&sorted) {
                places.iter().zip(numbers).for_each(|(place, number)| options[place - 1] = number);
                groups[*group].members.push((choice.number(), options));
                continue;
            }
            let mut shapes = vec![Shape::new(); sorted.len()];
            numbers.iter().zip(&sorted).for_each(|(number, shape)| shapes[number - 1].clone_from(shape));
            if !sorted.is_empty() {
                known.insert(sorted, (groups.len(), numbers));
            }
            groups.push(Group { members: vec![(choice.number(), options)], shapes });
        }
        groups
    }

    /// Takes again the options that were taken in an earlier plan for the same request, where they are still offered.
    pub(crate) fn choose_as_in(&mut self, earlier: &Self) {
        let taken = earlier.choices().filter_map(|choice| {
            let options = &choice.inner.options;
            Some((&options.get(choice.pick?)?.change, options))
        });
        // An option that changes nothing is known only by the others of its choice.
        let (idle, taken): (Vec<_>, Vec<_>) = taken.partition(|(change, _)| change.triples().next().is_none());
        let taken: FxHashSet<_> = taken.into_iter().map(|(change, _)| change).collect();
        let declined: FxHashSet<_> = idle.into_iter().flat_map(|(_, all)| all).map(|option| &option.change).collect();
        let same = self.open_choices().filter_map(|choice| {
            let mut changes = choice.inner.options.iter().map(|option| &option.change);
            let is_declined = changes.clone().all(|change| declined.contains(change));
            let fits = |it: &Change| taken.contains(it) || (is_declined && it.triples().next().is_none());
            Some((choice.number(), changes.position(fits)? + 1))
        });
        // The numbers are the plan's own, so choosing cannot fail.
        same.collect::<Vec<_>>().into_iter().for_each(|(choice, option)| _ = self.choose(choice, option));
    }

    /// The arguments that settle the choices as they are settled now, such as `--choose 1-15=2,16=1`.
    pub(crate) fn choosing_arguments(&self) -> Vec<String> {
        let picks: Vec<_> = self.choices().filter_map(|choice| Some((choice.number(), choice.chosen()?))).collect();
        let mut arguments = Vec::<String>::new();
        if !picks.is_empty() && self.limit != PlanOptions::DEFAULT_LIMIT {
            arguments.extend(["--limit".into(), self.limit.to_string()]);
        }
        let mut lists = Vec::<String>::new();
        for run in picks.chunk_by(|one, next| *next == (one.0 + 1, one.1)) {
            let ((first, option), (last, _)) = (run[0], run[run.len() - 1]);
            let pick = if first == last { format!("{first}={option}") } else { format!("{first}-{last}={option}") };
            match lists.last_mut().filter(|list| list.len() < MAX_ARGUMENT) {
                Some(list) => list.extend([",", &pick]),
                None => lists.push(pick),
            }
        }
        arguments.extend(lists.into_iter().flat_map(|list| ["--choose".into(), list]));
        arguments
    }
}

/// A command line that a shell reads back as these words, and that is safe to show on a terminal.
pub(crate) fn shell_command(words: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    words.into_iter().map(|word| quoted(word.as_ref()).into_owned()).collect::<Vec<_>>().join(" ")
}

fn quoted(word: &str) -> Cow<'_, str> {
    let is_bare = |c: char| c.is_ascii_alphanumeric() || "_-+=,./:@".contains(c);
    if !word.is_empty() && !word.starts_with('=') && word.chars().all(is_bare) {
        return word.into();
    }
    if super::report::printable(word) == word {
        return format!("'{}'", word.replace('\'', r"'\''")).into();
    }
    // Only this form of quoting can spell control characters without printing them.
    let spelled = word.bytes().map(|byte| match byte {
        b'\'' | b'\\' => format!("\\{}", char::from(byte)),
        b' '..=b'~' => char::from(byte).into(),
        _ => format!("\\{byte:03o}"),
    });
    format!("$'{}'", spelled.collect::<String>()).into()
}
