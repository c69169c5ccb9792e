//! The class memberships that the solutions of a pattern yield, and subqueries that list them.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::source::{Condition, all_of, filter};
use super::text::{Lines, block, braces, values};
use super::writer::{TYPE, Term, Writer};
use crate::rdfs::relation::Relation;
use crate::store::{Id, vocab};

/// Up to this many memberships get a copy of the pattern each, which reads best. More share one.
const COPIES: usize = 2;

/// The classes that each solution gives one node.
#[derive(Debug, Clone)]
pub(super) struct Memberships {
    pub(super) node: Term,
    pub(super) when: Vec<Condition>,
    /// The variable that the classes depend on, or `rdf:type` if they are fixed.
    pub(super) key: Term,
    /// A value of the key, and a class.
    pub(super) rows: Vec<[Id; 2]>,
}

impl Memberships {
    pub(super) fn classes(&self) -> BTreeSet<Id> {
        self.rows.iter().map(|&[_, class]| class).collect()
    }

    pub(super) fn within(&self, classes: &BTreeSet<Id>) -> Option<Self> {
        let rows: Vec<_> = self.rows.iter().copied().filter(|[_, class]| classes.contains(class)).collect();
        (!rows.is_empty()).then(|| Self {
            node: self.node.clone(),
            when: self.when.clone(),
            key: self.key.clone(),
            rows,
        })
    }

    pub(super) fn opposed(&self, disjoint: &Relation) -> Self {
        let rows = self.rows.iter().flat_map(|&[key, class]| disjoint.right_of(class).iter().map(move |&it| [key, it]));
        Self { rows: rows.collect(), ..self.clone() }
    }

    fn is_ground(&self) -> bool {
        self.node.id().is_some() && self.key == TYPE && self.when.is_empty()
    }
}

/// Merges the memberships that differ only in their rows.
pub(super) fn merged(all: impl Iterator<Item = Memberships>) -> Vec<Memberships> {
    let mut merged = Vec::<Memberships>::new();
    let mut places = FxHashMap::default();
    for mut it in all.filter(|it| !it.rows.is_empty()) {
        if it.key.id().is_some() {
            it.key = TYPE;
            for row in &mut it.rows {
                row[0] = vocab::TYPE;
            }
        }
        let place = *places.entry((it.node.clone(), it.when.clone(), it.key.clone())).or_insert(merged.len());
        match merged.get_mut(place) {
            Some(earlier) => earlier.rows.extend(it.rows),
            None => merged.push(it),
        }
    }
    merged
}

/// Binds `node`, and `class` if given, to memberships that the solutions of `pattern` yield.
pub(super) struct Selection<'a> {
    pub(super) writer: &'a Writer<'a>,
    pub(super) pattern: &'a Lines,
    pub(super) node: &'a Term,
    pub(super) class: Option<&'a Term>,
}

impl Selection<'_> {
    /// Subqueries, whose union lists the memberships.
    pub(super) fn of(&self, all: Vec<Memberships>) -> Vec<Lines> {
        let (ground, open): (Vec<_>, Vec<_>) = all.into_iter().partition(Memberships::is_ground);
        let rows = ground.iter().flat_map(|it| it.rows.iter().filter_map(|&[_, class]| Some([it.node.id()?, class])));
        let ground =
            self.table(self.node, rows).map(|table| self.subquery(None, [self.pattern.clone(), table].concat()));
        let open: Vec<_> =
            if open.len() <= COPIES { open.iter().map(|it| self.one(it)).collect() } else { vec![self.many(&open)] };
        [ground].into_iter().chain(open).flatten().collect()
    }

    fn table(&self, first: &Term, rows: impl Iterator<Item = [Id; 2]>) -> Option<Lines> {
        match self.class {
            Some(class) => self.writer.table([first, class], rows),
            None => self.writer.table([first], rows.map(|[first, _]| [first])),
        }
    }

    fn subquery(&self, value: Option<String>, body: Lines) -> Lines {
        let node = self.writer.show(self.node);
        let first = value.map_or_else(|| node.clone(), |value| format!("({value} AS {node})"));
        let second = self.class.map(|class| format!(" {}", self.writer.show(class))).unwrap_or_default();
        block(&format!("SELECT {first}{second} WHERE"), body)
    }

    fn one(&self, it: &Memberships) -> Option<Lines> {
        let table = self.table(&it.key, it.rows.iter().copied())?;
        let filter = filter(self.writer, &it.when);
        // The filter must see the key unbound, before the table binds it.
        let must_nest = it.key != TYPE && !filter.is_empty();
        let solutions = [self.pattern.clone(), filter].concat();
        let body = [if must_nest { braces(solutions) } else { solutions }, table].concat();
        Some(self.subquery(Some(self.writer.show(&it.node)), body))
    }

    /// Repeats each solution once for every membership, numbered.
    fn many(&self, all: &[Memberships]) -> Option<Lines> {
        let writer = self.writer;
        let number = writer.fresh("case");
        let key = writer.fresh("key");
        let case = writer.show(&number);
        let choose = |part: fn(&Memberships) -> &Term| {
            let skip = writer.show(&writer.fresh("unbound"));
            let options =
                all.iter().enumerate().map(|(at, it)| format!("IF({case} = {at}, {}, {skip})", writer.show(part(it))));
            format!("COALESCE({})", options.collect::<Vec<_>>().join(", "))
        };
        let rows = all.iter().enumerate().flat_map(|(at, it)| {
            let at = writer.terms.intern(oxrdf::Literal::from(at as u64).as_ref());
            it.rows.iter().map(move |&[key, class]| [at, key, class])
        });
        let table = match self.class {
            Some(class) => writer.table([&number, &key, class], rows),
            None => writer.table([&number, &key], rows.map(|[at, key, _]| [at, key])),
        };
        let mut body = self.pattern.clone();
        body.extend(values(std::slice::from_ref(&case), (0..all.len()).map(|at| vec![at.to_string()])));
        body.push(format!("BIND({} AS {})", choose(|it| &it.key), writer.show(&key)));
        body.extend(table?);
        for (at, it) in all.iter().enumerate().filter(|(_, it)| !it.when.is_empty()) {
            body.push(format!("FILTER({case} != {at} || {})", all_of(writer, &it.when)));
        }
        Some(self.subquery(Some(choose(|it| &it.node)), body))
    }
}
