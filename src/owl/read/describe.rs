//! Names an axiom that cannot be read, by a short excerpt of its triples.

use super::reader::Reader;
use crate::store::{Id, Triple, vocab};

/// How many triples of blank nodes an excerpt shows.
const EXCERPT: usize = 12;

impl Reader<'_> {
    pub(super) fn describe(&self, main: Triple) -> String {
        let mut room = EXCERPT;
        let subject = self.excerpt(main.subject, &mut room);
        if main.predicate == vocab::TYPE && vocab::is_fixed(main.object) && subject.starts_with('[') {
            return subject;
        }
        format!("{subject} {}", self.predicate_and_object(main, &mut room))
    }

    fn predicate_and_object(&self, triple: Triple, room: &mut usize) -> String {
        let predicate = if triple.predicate == vocab::TYPE { "a".into() } else { self.name(triple.predicate) };
        format!("{predicate} {}", self.excerpt(triple.object, room))
    }

    fn excerpt(&self, id: Id, room: &mut usize) -> String {
        if !self.terms.is_blank(id) || !self.ontology.nodes.contains_key(&id) {
            return self.name(id);
        }
        let value = |node, predicate| self.graph.objects(node, predicate).next();
        let is_list = value(id, vocab::FIRST).is_some();
        let mut triples: Vec<Triple> = if is_list {
            let cells = std::iter::successors(Some(id), |&cell| value(cell, vocab::REST)).take(EXCERPT + 1);
            cells.filter_map(|cell| self.graph.matching(Some(cell), Some(vocab::FIRST), None).next()).collect()
        } else {
            self.graph.matching(Some(id), None, None).take(EXCERPT + 1).collect()
        };
        if !is_list {
            triples.reverse();
        }
        let mut items = Vec::new();
        for triple in triples {
            let Some(left) = room.checked_sub(1) else {
                items.push("...".into());
                break;
            };
            *room = left;
            items.push(if is_list {
                self.excerpt(triple.object, room)
            } else {
                self.predicate_and_object(triple, room)
            });
        }
        if is_list { format!("( {} )", items.join(" ")) } else { format!("[ {} ]", items.join(" ; ")) }
    }
}
