//! Changes functional syntax and OWL/XML in place, an axiom at a time.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::control::Control;
use crate::error::Result;
use crate::store::{Id, Triple, vocab};
use crate::syntax::axioms::{self, Header, Kinds, Node};
use crate::syntax::editing::editor::{Addition, Amendment, Editor, Page};
use crate::syntax::format::Format;
use crate::syntax::functional;
use crate::syntax::owlxml;
use crate::syntax::writing::layout;

pub(crate) struct AxiomEditor<'a> {
    page: Page<'a>,
    kinds: &'a Kinds<'a>,
    control: &'a Control,
    /// The last block about each subject.
    last_about: FxHashMap<Id, usize>,
    step: &'a str,
}

impl<'a> AxiomEditor<'a> {
    pub(crate) fn new(page: Page<'a>, kinds: &'a Kinds<'a>, control: &'a Control) -> Self {
        let last_about =
            page.content.blocks.iter().enumerate().map(|(position, block)| (block.subject, position)).collect();
        Self { step: page.step(), page, kinds, control, last_about }
    }

    /// The last block of the header that an import may follow.
    fn after_imports(&self) -> usize {
        let content = self.page.content;
        let is_early =
            |&block: &usize| content.triples_of(block).iter().all(|triple| triple.predicate == vocab::IMPORTS);
        (1..content.blocks.len()).take_while(is_early).last().unwrap_or(0)
    }

    fn text(&self, node: &Node, indent: &str) -> Result<String> {
        let (names, lines) = (self.page.names(), self.page.lines);
        if self.page.document.format == Format::Functional {
            return Ok(functional::statement(names, node));
        }
        let root = &lines.text[self.page.content.blocks[0].span.start + 1..];
        let prefix = root.split_once("Ontology").map_or("", |(prefix, _)| prefix);
        let base = Some(self.page.base.as_str()).filter(|base| !self.page.base.is_location && !base.contains('#'));
        owlxml::Writer { names, prefix, base, step: self.step, line_end: lines.end }.statement(node, indent)
    }
}

impl Editor for AxiomEditor<'_> {
    const NESTS: bool = false;

    fn amend(&mut self, _: usize, _: &[bool], _: &[Triple]) -> Option<Amendment> {
        None
    }

    fn add(&mut self, after: Option<usize>, mut triples: Vec<Triple>) -> Result<Option<Addition>> {
        let (page, ontology) = (&self.page, Some(self.page.content.blocks[0].subject));
        layout::sort(page.terms, &mut triples);
        let reading = axioms::read(self.kinds, &triples, ontology, self.control)?;
        let mapped = axioms::triples_of(page.terms, Header::default(), ontology, &reading.statements);
        let (Ok((restated, subjects)), []) = (mapped, &reading.leftovers[..]) else { return Ok(None) };
        let mut by_anchor = BTreeMap::<_, Vec<_>>::new();
        for (node, subject) in reading.statements.iter().zip(subjects) {
            let anchor = match node.name() {
                "Import" => Some(self.after_imports()),
                "Annotation" => self.last_about.get(&subject).copied(),
                _ => after.or(self.last_about.get(&subject).copied()),
            };
            by_anchor.entry(anchor.unwrap_or(page.content.blocks.len() - 1)).or_default().push(node);
        }
        let mut splices = Vec::new();
        for (anchor, nodes) in by_anchor {
            let indent = page.indent(Some(anchor.max(1)));
            let texts = nodes.into_iter().map(|node| self.text(node, indent)).collect::<Result<Vec<_>>>()?;
            splices.push(page.place(Some(anchor), indent, &texts));
        }
        Ok(Some(Addition { splices, restated: Some(restated) }))
    }
}
