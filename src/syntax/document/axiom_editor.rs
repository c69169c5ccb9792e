//! Changes the OWL syntaxes in place, an axiom at a time, and proves it by parsing the result.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::parse::NamedText;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::store::{Edit, Id, Quad, vocab};
use crate::syntax::axioms::{Kinds, Node, Restatement};
use crate::syntax::digest::Digest;
use crate::syntax::editing::editor::{Original, Page};
use crate::syntax::editing::splice::{self, Splice};
use crate::syntax::format::Format;
use crate::syntax::{functional, manchester, owlxml, xml};

/// The verified splices, in order, or nothing if the text has to be written afresh.
pub(crate) fn edit_axioms(
    kinds: &Kinds<'_>,
    document: Original<'_>,
    edit: &Edit,
    control: &Control,
    notices: &mut Vec<String>,
) -> Result<Option<Vec<Splice>>> {
    if document.content.end.is_none() {
        return Ok(None);
    }
    let page = Page::new(kinds.terms, document);
    let Some(mut change) = Restatement::new(&page, kinds, edit, control)? else { return Ok(None) };
    let mut remarks = Vec::new();
    if document.format == Format::Manchester {
        remarks = manchester::edit(&page, kinds, &mut change, control)?;
    } else {
        let splices = AxiomEditor { page: &page, step: page.step() }.splices(&change)?;
        change.splices.extend(splices);
    }
    let Restatement { mut splices, intended, .. } = change;
    if document.needs_ascii {
        for splice in &mut splices {
            splice.text = xml::in_ascii(&splice.text);
        }
    }
    if !splice::arrange(&mut splices) {
        return Ok(None);
    }
    let text: String = splice::apply(document.text, &splices).collect();
    let Original { name, location, format, .. } = document;
    let parsed = match (NamedText { name, text: &text, location }).parse(Some(format), control) {
        Err(Error::Syntax { .. }) => return Ok(None),
        parsed => parsed?,
    };
    let intended = Digest::of(kinds.terms, intended.into_iter().map(|triple| Quad { triple, graph: None }));
    if Digest::of(&parsed.terms, parsed.content.quads()) != intended {
        return Ok(None);
    }
    notices.extend(remarks.into_iter().map(|remark| format!("{name}: {remark}")));
    Ok(Some(splices))
}

/// For functional syntax and OWL/XML, where each axiom stands by itself.
struct AxiomEditor<'a> {
    page: &'a Page<'a>,
    step: &'a str,
}

impl AxiomEditor<'_> {
    fn splices(&self, change: &Restatement) -> Result<Vec<Splice>> {
        let page = self.page;
        let blocks = &page.content.blocks;
        let last_about: FxHashMap<Id, usize> =
            blocks.iter().enumerate().map(|(position, block)| (block.subject, position)).collect();
        let mut instead = BTreeMap::<_, Vec<_>>::new();
        let mut after = BTreeMap::<_, Vec<_>>::new();
        for statement in &change.statements {
            let place = match statement.replaces {
                Some(block) => instead.entry(block),
                None if statement.node.name() == "Import" => after.entry(self.after_imports()),
                None => after.entry(last_about.get(&statement.subject).copied().unwrap_or(blocks.len() - 1)),
            };
            place.or_default().push(&statement.node);
        }
        let mut splices = Vec::new();
        for &block in &change.going {
            let range = blocks[block].span.clone();
            let indent = page.indent(Some(block));
            splices.push(match instead.get(&block) {
                Some(nodes) => {
                    Splice { range, text: self.texts(nodes, indent)?.join(&[page.lines.end, indent].concat()) }
                }
                None => page.lines.cut(range),
            });
        }
        for (anchor, nodes) in after {
            let indent = page.indent(Some(anchor.max(1)));
            splices.push(page.place(Some(anchor), indent, &self.texts(&nodes, indent)?));
        }
        Ok(splices)
    }

    /// The last block of the header that an import may follow.
    fn after_imports(&self) -> usize {
        let content = self.page.content;
        let is_early =
            |&block: &usize| content.triples_of(block).iter().all(|triple| triple.predicate == vocab::IMPORTS);
        (1..content.blocks.len()).take_while(is_early).last().unwrap_or(0)
    }

    fn texts(&self, nodes: &[&Node], indent: &str) -> Result<Vec<String>> {
        let page = self.page;
        let names = page.names();
        if page.document.format == Format::Functional {
            return Ok(nodes.iter().map(|node| functional::statement(names, node)).collect());
        }
        let root = &page.lines.text[page.content.blocks[0].span.start + 1..];
        let prefix = root.split_once("Ontology").map_or("", |(prefix, _)| prefix);
        let writer =
            owlxml::Writer { names, prefix, base: Some(&page.base), step: self.step, line_end: page.lines.end };
        nodes.iter().map(|node| writer.statement(node, indent)).collect()
    }
}
