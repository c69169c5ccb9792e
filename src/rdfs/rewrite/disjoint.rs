//! Tests for unsafe solutions and for conflicts with the store.
//!
//! Both compare a solution with all the others, so they hold further copies of the WHERE clause.
//! Each copy sits in a subquery, which hides its variables.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::build::{Builder, End, bind_key};
use super::certain::Level;
use super::memberships::{Memberships, Selection, merged};
use super::rules::typings;
use super::source::{Condition, SourceOperation, all_of};
use super::text::{Lines, any_of, block, braces, union};
use super::writer::{TYPE, Term, Writer};
use crate::error::Result;
use crate::rdfs::relation::Relation;
use crate::store::Id;

/// A way for a solution to be unsafe.
enum Clash {
    /// After `bind`, the solution joins with `others`.
    Across { bind: String, others: Lines },
    /// An expression is true of the solution alone.
    Within(String),
}

pub(super) struct Disjointness<'a> {
    writer: &'a Writer<'a>,
    source: &'a SourceOperation,
    /// The inserted memberships of classes that are disjoint with some class.
    inserted: Vec<Memberships>,
}

impl<'a> Disjointness<'a> {
    pub(super) fn new(writer: &'a Writer<'a>, source: &'a SourceOperation) -> Self {
        let schema = writer.schema;
        let typings = source.insert.iter().flat_map(|atom| typings(&schema.closed, atom));
        let inserted = merged(typings.filter(|typing| !writer.is_literal(typing.node)).map(|mut typing| {
            let mut pairs = typing.classes.matching(typing.key.id(), None);
            if typing.end.is_none() {
                pairs.extend(
                    schema.disjoint.matching(typing.key.id(), None).into_iter().map(|(class, _)| (class, class)),
                );
            } else if typing.end == Some(End::Object) && matches!(typing.node, Term::Variable(_)) {
                typing.when.push(Condition::Reaches(typing.node.clone(), Level::NoLiteral));
            }
            let contested = pairs.into_iter().filter(|&(_, class)| !schema.disjoint.right_of(class).is_empty());
            let rows = contested.map(<[Id; 2]>::from).collect();
            Memberships { node: typing.node.clone(), when: typing.when, key: typing.key.clone(), rows }
        }));
        Self { writer, source, inserted }
    }

    fn opposed(&self) -> impl Iterator<Item = Memberships> {
        self.inserted.iter().map(|it| it.opposed(&self.writer.schema.disjoint))
    }

    fn clashes(&self) -> Result<Vec<Clash>> {
        let writer = self.writer;
        let mut clashes = Vec::new();
        let mut by_node = FxHashMap::<_, Vec<_>>::default();
        for it in &self.inserted {
            by_node.entry(&it.node).or_default().push(it);
        }
        let open: Vec<_> = self.inserted.iter().filter(|it| matches!(it.node, Term::Variable(_))).collect();
        for opposed in self.opposed() {
            // Those that can be about the same node. A new blank node is only ever itself.
            let same = by_node.get(&opposed.node).into_iter().flatten().copied();
            let candidates: Vec<_> = match opposed.node {
                Term::Blank(_) => same.collect(),
                Term::Constant(_) => same.chain(open.iter().copied()).collect(),
                Term::Variable(_) => self.inserted.iter().filter(|it| !matches!(it.node, Term::Blank(_))).collect(),
            };
            let classes = opposed.classes();
            let rivals: Vec<_> = candidates.into_iter().filter_map(|it| it.within(&classes)).collect();
            if matches!(opposed.node, Term::Blank(_)) {
                clashes.extend(rivals.iter().filter_map(|rival| self.clash_within(&opposed, rival)));
            } else if !rivals.is_empty() {
                self.source.must_repeat("finding the unsafe solutions")?;
                let node = writer.fresh("member");
                let class = (opposed.key != TYPE).then(|| writer.fresh("class"));
                let rivals =
                    Selection { writer, pattern: &self.source.pattern, node: &node, class: class.as_ref() }.of(rivals);
                let others = match class.and_then(|class| writer.table([&opposed.key, &class], opposed.rows)) {
                    Some(table) => [union(rivals), table].concat(),
                    None => any_of(rivals),
                };
                clashes.push(Clash::Across { bind: bind_key(writer, &opposed.node, &opposed.when, &node), others });
            }
        }
        Ok(clashes)
    }

    fn clash_within(&self, opposed: &Memberships, rival: &Memberships) -> Option<Clash> {
        let by_class: Relation = rival.rows.iter().map(|&[key, class]| (class, key)).collect();
        let keys =
            opposed.rows.iter().flat_map(|&[own, class]| by_class.right_of(class).iter().map(move |&it| [own, it]));
        let table = self.writer.table([&opposed.key, &rival.key], keys)?;
        let when = [opposed.when.as_slice(), &rival.when].concat();
        let tests = (!when.is_empty()).then(|| all_of(self.writer, &when)).into_iter();
        let tests: Vec<_> = tests.chain((!table.is_empty()).then(|| block("EXISTS", table).join(" "))).collect();
        Some(Clash::Within(if tests.is_empty() { "true".into() } else { tests.join(" && ") }))
    }

    /// The WHERE clause without its unsafe solutions.
    pub(super) fn safe_pattern(&self) -> Result<Lines> {
        let tests = self.clashes()?.into_iter().flat_map(|clash| match clash {
            Clash::Across { bind, others } => [vec![bind], block("MINUS", others)].concat(),
            Clash::Within(test) => vec![format!("FILTER(!({test}))")],
        });
        Ok(self.source.pattern.iter().cloned().chain(tests).collect())
    }

    /// Branches that match when some solution is unsafe.
    pub(super) fn unsafe_patterns(&self) -> Result<Vec<Lines>> {
        let tests = self.clashes()?.into_iter().map(|clash| match clash {
            Clash::Across { bind, others } => [vec![bind], braces(others)].concat(),
            Clash::Within(test) => vec![format!("FILTER({test})")],
        });
        Ok(tests.map(|test| [self.source.pattern.clone(), test].concat()).collect())
    }

    /// Deletes whatever contradicts the insertions. Nothing stored is about a new blank node.
    pub(super) fn delete_opposed(&self, builder: &mut Builder<'_>) {
        let writer = self.writer;
        let closed = &self.writer.schema.closed;
        for opposed in self.opposed().filter(|it| !matches!(it.node, Term::Blank(_))) {
            let classes = Vec::from_iter(opposed.classes());
            if opposed.key == TYPE {
                builder.delete_memberships(&opposed.node, &opposed.when, &classes);
                continue;
            }
            let mut causes = [&closed.classes, &closed.domains, &closed.ranges].map(|relation| {
                classes.iter().flat_map(|&class| relation.matching(None, Some(class))).collect::<Vec<_>>()
            });
            causes[0].extend(classes.iter().map(|&class| (class, class)));
            let key = builder.key(&opposed.key, &opposed.when);
            let class = writer.fresh("class");
            if let Some(lookup) = writer.table([&key, &class], opposed.rows) {
                builder.delete_looked_up(&opposed.node, &class, &lookup, causes);
            }
        }
    }

    /// A pattern that matches each stored membership which contradicts a safe insertion and is not deleted.
    pub(super) fn conflicts(&self, safe: &Lines) -> Result<Option<Lines>> {
        let writer = self.writer;
        let hierarchy = &self.writer.schema.closed.classes;
        let opposed: Vec<_> = self.opposed().filter(|it| !matches!(it.node, Term::Blank(_))).collect();
        if opposed.is_empty() {
            return Ok(None);
        }
        self.source.must_repeat("finding the conflicts")?;
        let classes: BTreeSet<Id> = opposed.iter().flat_map(Memberships::classes).collect();
        let deleted = merged(self.source.delete.iter().filter_map(|atom| {
            let [node, _, key] = atom.triple.clone();
            let when = atom.when_typing()?;
            let rows =
                classes.iter().flat_map(|&class| hierarchy.with_right_of(class).map(move |above| [above, class]));
            Some(Memberships { rows: rows.filter(|&[above, _]| key.may_be(above)).collect(), node, when, key })
        }));
        let node = writer.fresh("member");
        let class = writer.fresh("class");
        let mut lines = union(Selection { writer, pattern: safe, node: &node, class: Some(&class) }.of(opposed));
        lines.push(writer.triple([&node, &TYPE, &class]));
        if !deleted.is_empty() {
            lines.extend(block(
                "MINUS",
                any_of(Selection { writer, pattern: safe, node: &node, class: Some(&class) }.of(deleted)),
            ));
        }
        Ok(Some(lines))
    }
}
