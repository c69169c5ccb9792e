//! Reads a new text, and compares it with what was meant, allowing for what OBO implies.

use rustc_hash::FxHashSet;

use super::parse::parse;
use super::tags;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::store::{Id, Prefixes, Quad, Terms, Triple, vocab};
use crate::syntax::digest::Digest;
use crate::syntax::iri::Base;
use crate::syntax::reading::content::Content;
use crate::syntax::reading::sink::{Fault, Sink};

/// What a text says.
pub(super) struct Readback {
    /// The triples without blank nodes, in the dictionary of the knowledge base.
    pub(super) ground: FxHashSet<Triple>,
    implied: FxHashSet<Triple>,
    others: Digest,
}

/// What a text should say.
pub(super) struct Intention<'a> {
    pub(super) terms: &'a Terms,
    pub(super) prefixes: &'a Prefixes,
    pub(super) triples: &'a [Triple],
    pub(super) removed: FxHashSet<Triple>,
    /// What the old text only implied, and so may go with the lines that implied it.
    pub(super) implied: FxHashSet<Triple>,
}

/// The triples that no line states.
pub(super) fn implied_triples(content: &Content) -> FxHashSet<Triple> {
    let (implied, stated): (Vec<_>, Vec<_>) =
        (1..content.blocks.len()).partition(|&block| content.blocks[block].span.is_empty());
    let mut triples: FxHashSet<_> = implied.into_iter().flat_map(|block| content.triples_of(block)).copied().collect();
    for triple in stated.into_iter().flat_map(|block| content.triples_of(block)) {
        triples.remove(triple);
    }
    triples
}

pub(super) fn refusal(cause: &str) -> Error {
    Error::Input(format!("nothing is written, because {cause}; write functional syntax (.ofn) or Turtle instead"))
}

fn has_blank(terms: &Terms, triple: Triple) -> bool {
    terms.is_blank(triple.subject) || terms.is_blank(triple.object)
}

fn digest(terms: &Terms, triples: &[Triple]) -> Digest {
    let with_blanks = triples.iter().filter(|&&triple| has_blank(terms, triple));
    Digest::of(terms, with_blanks.map(|&triple| Quad { triple, graph: None }))
}

impl Readback {
    pub(super) fn of(text: &str, base: &Base, terms: &Terms, control: &Control) -> Result<Self> {
        let mut sink = Sink::new(control);
        match parse(text, base, &mut sink) {
            Ok(()) => {}
            Err(Fault::Other(error)) => return Err(*error),
            Err(Fault::Syntax { message, .. } | Fault::Unplaced(message)) => {
                return Err(refusal(&format!("OBO cannot hold the result: {message}")));
            }
        }
        let (own, content) = sink.finish();
        let mut ids = vec![None; own.len()];
        let mut shared = |triple: Triple| {
            let mut id = |id: Id| *ids[id.index()].get_or_insert_with(|| terms.intern(own.get(id)));
            Triple::new(id(triple.subject), id(triple.predicate), id(triple.object))
        };
        let ground = content.triples.iter().filter(|&&triple| !has_blank(&own, triple)).map(|&it| shared(it)).collect();
        let implied = implied_triples(&content).into_iter().map(shared).collect();
        Ok(Self { ground, implied, others: digest(&own, &content.triples) })
    }
}

impl Intention<'_> {
    fn tag(&self, property: Id) -> Option<&str> {
        tags::tag_of(self.terms.iri(property)?)
    }

    /// Whether an implied triple is a declaration, or the label of the property of a tag.
    fn is_scaffolding(&self, triple: Triple) -> bool {
        matches!(triple.predicate, vocab::TYPE | vocab::LABEL)
    }

    /// Refuses a text that differs in more than OBO implies, and gives the warnings about that.
    pub(super) fn check(&self, found: &Readback) -> Result<Vec<String>> {
        let shown = |triple| self.prefixes.triple(self.terms, triple);
        let wanted: FxHashSet<_> = self.triples.iter().copied().filter(|&it| !has_blank(self.terms, it)).collect();
        let [mut lost, mut gained] = [wanted.difference(&found.ground), found.ground.difference(&wanted)]
            .map(|triples| triples.copied().collect::<Vec<_>>());
        lost.sort_unstable();
        gained.sort_unstable();
        for &triple in &lost {
            let belongs_to_stanza = matches!(self.tag(triple.predicate), Some("id" | "shorthand" | "namespace"));
            if belongs_to_stanza || !self.implied.contains(&triple) {
                return Err(refusal(&format!("the OBO text would lose {}", shown(triple))));
            }
        }
        for &triple in &gained {
            if !found.implied.contains(&triple) || (self.removed.contains(&triple) && !self.is_scaffolding(triple)) {
                return Err(refusal(&format!("the other lines of the OBO text imply {}", shown(triple))));
            }
        }
        if digest(self.terms, self.triples) != found.others {
            return Err(refusal("the expressions and annotations of the result do not read back the same from OBO"));
        }
        let (staying, mut gained): (Vec<_>, Vec<_>) = gained.into_iter().partition(|it| self.removed.contains(it));
        gained.retain(|&triple| !self.is_scaffolding(triple) && self.tag(triple.predicate) != Some("id"));
        lost.retain(|&triple| !self.is_scaffolding(triple));
        let mut notices = Vec::new();
        for (triples, what) in [
            (staying, "a deleted triple stays, since other lines imply it"),
            (gained, "the new lines imply more than was inserted"),
            (lost, "what the removed lines implied goes with them"),
        ] {
            let Some(&first) = triples.first() else { continue };
            let more = if triples.len() > 1 { format!(", and {} more", triples.len() - 1) } else { String::new() };
            notices.push(format!("in OBO, {what}: {}{more}", shown(first)));
        }
        Ok(notices)
    }
}
