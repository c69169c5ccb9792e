//! Changes one statement in place, down to the single object.

use std::collections::BTreeMap;
use std::ops::Range;

use super::site::{Site, SiteRole};
use super::write::TurtleWriter;
use crate::store::{Id, Triple};
use crate::syntax::editing::splice::{Lines, Splice};
use crate::syntax::reading::scan::Scanner;

pub(super) struct StatementEditor<'a> {
    pub(super) lines: Lines<'a>,
    pub(super) writer: TurtleWriter<'a>,
}

/// An object, or a predicate with its objects.
#[derive(Clone)]
struct Item {
    span: Range<usize>,
    is_removed: bool,
}

/// A predicate with its objects.
struct Group {
    predicate: Id,
    verb: usize,
    objects: Vec<Item>,
}

impl Group {
    fn last_kept(&self) -> Option<&Item> {
        self.objects.iter().rfind(|object| !object.is_removed)
    }

    fn item(&self) -> Item {
        Item {
            span: self.verb..self.objects.last().map_or(self.verb, |last| last.span.end),
            is_removed: self.last_kept().is_none(),
        }
    }
}

/// What a statement holds outside the objects and annotations that are removed.
#[derive(Default)]
struct Remainder {
    /// The lists of predicates and objects, by their start.
    lists: BTreeMap<usize, Vec<Group>>,
    /// The text of the annotations that go while their triples stay.
    cut_annotations: Vec<Range<usize>>,
}

/// Nothing if text that goes holds a triple that stays, if a collection or quoted triple loses only some of its
/// triples, or if the braces of an annotation would be empty.
fn remainder(sites: &[Site], triples: &[Triple], removed: &[bool]) -> Option<Remainder> {
    let mut remainder = Remainder::default();
    let mut visible = Vec::new();
    let mut braced = Vec::new();
    let mut gone = 0..0;
    // What is nested in an object, or annotates it, comes just before the triple of that object.
    for (position, site) in sites.iter().enumerate().rev() {
        let is_removed = removed[position];
        if gone.contains(&site.object.start) {
            if !is_removed {
                return None;
            }
            continue;
        }
        match site.role {
            SiteRole::Listed { list, verb } => visible.push((list, verb, position)),
            SiteRole::Annotation { .. } if is_removed => remainder.cut_annotations.push(site.object.clone()),
            SiteRole::Annotation { list } => braced.extend(list),
            SiteRole::Fixed if is_removed => return None,
            SiteRole::Fixed => {}
        }
        if is_removed {
            gone = site.object.start..site.end;
        }
    }
    for (list, verb, position) in visible.into_iter().rev() {
        let groups = remainder.lists.entry(list).or_default();
        if groups.last().is_none_or(|group| group.verb != verb) {
            groups.push(Group { predicate: triples[position].predicate, verb, objects: Vec::new() });
        }
        let span = sites[position].object.start..sites[position].end;
        groups.last_mut()?.objects.push(Item { span, is_removed: removed[position] });
    }
    let is_emptied = |list| remainder.lists.get(list).is_none_or(|groups| groups.iter().all(|it| it.item().is_removed));
    if braced.iter().any(is_emptied) { None } else { Some(remainder) }
}

impl StatementEditor<'_> {
    /// Takes triples out of a statement and puts others in, unless it has to be written afresh.
    pub(super) fn splices(
        &self,
        sites: &[Site],
        triples: &[Triple],
        removed: &[bool],
        added: &[Triple],
    ) -> Option<Vec<Splice>> {
        if sites.len() != triples.len() {
            return None;
        }
        let Remainder { mut lists, cut_annotations } = remainder(sites, triples, removed)?;
        let mut splices: Vec<_> = cut_annotations.into_iter().map(Splice::delete).collect();
        if !added.is_empty() {
            let SiteRole::Listed { list, .. } = sites.last()?.role else { return None };
            self.insert(lists.get_mut(&list)?, added, &mut splices)?;
        }
        for groups in lists.values() {
            for group in groups.iter().filter(|group| group.last_kept().is_some()) {
                self.delete(&group.objects, &mut splices);
            }
            self.delete(&groups.iter().map(Group::item).collect::<Vec<_>>(), &mut splices);
        }
        Some(splices)
    }

    /// Each new object takes the place of a removed one, or joins its predicate, or comes last.
    fn insert(&self, groups: &mut [Group], added: &[Triple], splices: &mut Vec<Splice>) -> Option<()> {
        let mut by_predicate = BTreeMap::<_, Vec<_>>::new();
        for triple in added {
            by_predicate.entry(triple.predicate).or_default().push(self.writer.term(triple.object));
        }
        for group in groups.iter_mut() {
            let Some(objects) = by_predicate.get_mut(&group.predicate) else { continue };
            for (item, text) in
                group.objects.iter_mut().filter(|item| item.is_removed).map_while(|item| Some((item, objects.pop()?)))
            {
                item.is_removed = false;
                // The object that goes may have touched its neighbours, as in `:p"x"`.
                let gap = if self.lines.text[..item.span.start].ends_with(char::is_whitespace) { "" } else { " " };
                splices.push(Splice { range: item.span.clone(), text: [gap, &text].concat() });
            }
        }
        for group in groups.iter().rev() {
            let (Some(last), Some(objects)) = (group.last_kept(), by_predicate.get_mut(&group.predicate)) else {
                continue;
            };
            let gap = self.gap(&group.objects).unwrap_or(", ");
            splices.push(Splice::insert(
                last.span.end,
                objects.drain(..).flat_map(|object| [gap.to_owned(), object]).collect(),
            ));
        }
        let last = groups.iter().rfind(|group| group.last_kept().is_some())?;
        let gap = self
            .gap(&groups.iter().map(Group::item).collect::<Vec<_>>())
            .map_or_else(|| self.new_line_gap(last.verb), str::to_owned);
        for (predicate, objects) in by_predicate.into_iter().filter(|(_, objects)| !objects.is_empty()) {
            splices.push(Splice::insert(
                last.last_kept()?.span.end,
                format!("{gap}{} {}", self.writer.verb(predicate), objects.join(", ")),
            ));
        }
        Some(())
    }

    /// The text that already parts two items, if some such text has no comment.
    fn gap(&self, items: &[Item]) -> Option<&str> {
        items
            .windows(2)
            .rev()
            .map(|pair| &self.lines.text[pair[0].span.end..pair[1].span.start])
            .find(|gap| !gap.contains('#'))
    }

    /// A gap that puts the next predicate under this one.
    fn new_line_gap(&self, verb: usize) -> String {
        let lines = self.lines;
        let start = lines.text[..verb].chars().rev().take_while(|c| !matches!(c, '\n' | '\r')).take(40).count();
        let aligned = " ".repeat(if start < 40 { start } else { 4 });
        [" ;", lines.end, lines.indent(verb).unwrap_or(&aligned)].concat()
    }

    /// Deletes each removed item with one separator. Comments between items stay.
    fn delete(&self, items: &[Item], splices: &mut Vec<Splice>) {
        let text = self.lines.text;
        let last_kept = items.iter().rposition(|item| !item.is_removed);
        for (position, item) in items.iter().enumerate().filter(|(_, item)| item.is_removed) {
            let gap = match (last_kept, items.get(position + 1)) {
                (Some(kept), _) if kept < position => items[position - 1].span.end..item.span.start,
                (_, Some(next)) => item.span.end..next.span.start,
                (_, None) => {
                    let mut scanner = Scanner::new(text, item.span.end);
                    while scanner.eat(b';') {}
                    item.span.end..scanner.at
                }
            };
            splices.push(Splice::delete(item.span.clone()));
            if !text[gap.clone()].contains('#') {
                splices.push(Splice::delete(gap));
                continue;
            }
            let mut scanner = Scanner::new(&text[..gap.end], gap.start);
            while scanner.eat(b';') || scanner.eat(b',') {
                splices.push(Splice::delete(scanner.at - 1..scanner.at));
            }
        }
    }
}
