//! Produces the text of one output: by editing that of the input where it can, and afresh otherwise.

use std::slice;
use std::sync::OnceLock;

use rustc_hash::FxHashSet;

use super::axiom_nodes::reify_as_owl;
use crate::error::{Error, Location, Result};
use crate::files::documents::{Document, Documents};
use crate::store::{Dataset, Edit, Id, Prefixes, Quad, Terms, Triple, vocab};
use crate::syntax::axioms::Kinds;
use crate::syntax::digest::Digest;
use crate::syntax::document::axiom_editor::edit_axioms;
use crate::syntax::document::jsonld_patch;
use crate::syntax::document::owl_document::OwlDocument;
use crate::syntax::document::parse::NamedText;
use crate::syntax::document::patch::Patcher;
use crate::syntax::document::whole::{self, Output};
use crate::syntax::editing::splice::{self, Splice};
use crate::syntax::format::Format;
use crate::syntax::limits;
use crate::syntax::obo;
use crate::syntax::reading::scan;

pub(super) struct Renderer<'a, 'k> {
    pub(super) terms: &'a Terms,
    pub(super) prefixes: &'a Prefixes,
    format: Format,
    /// Whether the output replaces a loaded file, so that nothing may be left out or go unchecked.
    replaces_input: bool,
    /// Present for the OWL syntaxes.
    kinds: Option<&'k Kinds<'a>>,
    pub(super) notices: Vec<String>,
}

impl<'a, 'k> Renderer<'a, 'k> {
    pub(super) fn new(terms: &'a Terms, prefixes: &'a Prefixes, format: Format, replaces_input: bool) -> Self {
        Self { terms, prefixes, format, replaces_input, kinds: None, notices: Vec::new() }
    }

    /// Finds out what an OWL syntax has to know of the whole knowledge base, unless `known` has it from another file.
    pub(super) fn with_kinds(
        mut self,
        known: &'k OnceLock<Kinds<'a>>,
        dataset: &'a Dataset,
        documents: &Documents,
    ) -> Result<Self> {
        if matches!(self.format, Format::Functional | Format::OwlXml | Format::Manchester | Format::Obo) {
            if known.get().is_none() {
                let _ = known.set(Kinds::new(self.terms, dataset.union(), documents.hints())?);
            }
            self.kinds = known.get();
        } else if !self.replaces_input {
            let is_lost =
                |hint: &&Triple| hint.object == vocab::ANNOTATION_PROPERTY && !dataset.union().contains(**hint);
            self.notices.extend(documents.hints().declarations.iter().find(is_lost).map(|hint| {
                let property = self.prefixes.term(self.terms, hint.subject);
                format!("annotation properties that are not declared, such as {property}, will read as ordinary properties in RDF; declare them")
            }));
        }
        Ok(self)
    }

    pub(super) fn document(&mut self, document: &Document, edit: &Edit, out: &mut Output<'_>) -> Result<()> {
        for &quad in &edit.add {
            whole::check(self.terms, quad, self.format)?;
        }
        if self.format == document.format {
            let original = document.original();
            let control = out.control;
            let splices = match self.kinds {
                _ if edit.is_empty() => Some(Vec::new()),
                Some(kinds) if self.format == Format::Obo => Some(limits::on_deep_stack(|| {
                    obo::edit(kinds, self.prefixes, original, edit, control, &mut self.notices)
                })?),
                Some(kinds) => {
                    limits::on_deep_stack(|| edit_axioms(kinds, original, edit, control, &mut self.notices))?
                }
                None if self.format == Format::JsonLd => {
                    limits::on_deep_stack(|| jsonld_patch::splices(self.terms, original, edit, control))?
                }
                None => limits::on_deep_stack(|| Patcher::new(self.terms, original, edit, control).splices())?,
            };
            if let Some(splices) = splices {
                self.notices.extend(comments_cut(document, &splices));
                let pieces = splice::apply(&document.text, &splices);
                return document.encoding.write(pieces, out.writer).map_err(|error| Error::io(out.name, error));
            }
            self.notices.push(format!(
                "this change could not be made within the text of {}, so its layout is not kept",
                document.name
            ));
        }
        self.documents(slice::from_ref(document), edit, &|_| true, out)
    }

    /// Writes afresh the quads of some documents that are left after a change and pass a test.
    pub(super) fn documents(
        &mut self,
        documents: &[Document],
        edit: &Edit,
        is_kept: &dyn Fn(&Quad) -> bool,
        out: &mut Output<'_>,
    ) -> Result<()> {
        for document in documents.iter().filter(|document| document.content.has_comments) {
            self.notices
                .push(format!("the output is written afresh, so the comments of {} are not in it", document.name));
        }
        let removed: FxHashSet<_> = edit.remove.iter().collect();
        let loaded = documents.iter().flat_map(|document| document.content.quads());
        self.quads(loaded.filter(|quad| !removed.contains(quad)).chain(edit.add.iter().copied()).filter(is_kept), out)
    }

    pub(super) fn quads(&mut self, quads: impl Iterator<Item = Quad>, out: &mut Output<'_>) -> Result<()> {
        let mut graphs = whole::graphs(self.terms, quads, self.format)?;
        if !whole::holds_rdf_1_2(self.format) {
            self.do_without_triple_terms(&mut graphs);
        }
        let Output { control, name, .. } = *out;
        let Some(kinds) = self.kinds else {
            if !self.replaces_input {
                return whole::write_rdf(self.terms, self.prefixes, graphs, self.format, out);
            }
            let intended = Digest::of(self.terms, whole::quads_of(&graphs));
            let mut bytes = Vec::new();
            whole::write_rdf(
                self.terms,
                self.prefixes,
                graphs,
                self.format,
                &mut Output { name, writer: &mut bytes, control },
            )?;
            return self.put_verified(&String::from_utf8_lossy(&bytes), &intended, out);
        };
        if self.format == Format::Obo {
            let triples = graphs.swap_remove(0).1;
            let write = || obo::document(kinds, self.prefixes, triples, control, &mut self.notices);
            return out.put(&limits::on_deep_stack(write)?);
        }
        let (text, omissions, intended) = limits::on_deep_stack(|| {
            let document = OwlDocument::new(kinds, self.prefixes, graphs.swap_remove(0).1, self.format, control)?;
            let intended = self.replaces_input.then(|| document.intended(kinds)).transpose()?;
            self.notices.extend(document.portability_notice(kinds, self.prefixes, self.format));
            let omissions = document.omissions(kinds, self.prefixes, self.format);
            Ok((document.text, omissions, intended))
        })?;
        match (intended, omissions) {
            (Some(_), Some(omissions)) => {
                Err(Error::Input(format!("{} is left as it was, because {omissions}", name.display())))
            }
            (Some(triples), None) => {
                let intended = self.digest(self.terms, triples.into_iter().map(|triple| Quad { triple, graph: None }));
                self.put_verified(&text, &intended, out)
            }
            (None, omissions) => {
                self.notices
                    .extend(omissions.map(|omissions| format!("the output is incomplete, because {omissions}")));
                out.put(&text)
            }
        }
    }

    fn do_without_triple_terms(&mut self, graphs: &mut [(Option<Id>, Vec<Triple>)]) {
        let mut are_some_left = false;
        for (_, triples) in graphs {
            are_some_left |= reify_as_owl(triples);
        }
        // An OWL syntax lists them among the triples that it leaves out.
        if are_some_left && self.kinds.is_none() {
            self.notices.push(format!(
                "triple terms that annotate no asserted triple are written in {} as rdf:PropositionForm nodes",
                self.format.title()
            ));
        }
    }

    fn digest(&self, terms: &Terms, quads: impl Iterator<Item = Quad>) -> Digest {
        let is_declaration = |Triple { predicate, object, .. }| {
            predicate == vocab::TYPE
                && (object == vocab::DATATYPE || (vocab::CLASS..=vocab::NAMED_INDIVIDUAL).contains(&object))
        };
        // A Manchester frame declares its subject, whether or not it was declared before.
        Digest::of(terms, quads.filter(|quad| self.format != Format::Manchester || !is_declaration(quad.triple)))
    }

    fn put_verified(&self, text: &str, intended: &Digest, out: &mut Output<'_>) -> Result<()> {
        let name = out.name.display().to_string();
        match (NamedText { name: &name, text, location: "file:///" }).parse(Some(self.format), out.control) {
            Ok(parsed) if self.digest(&parsed.terms, parsed.content.quads()) == *intended => out.put(text),
            Ok(_) | Err(Error::Syntax { .. } | Error::Input(_)) => Err(Error::Input(format!(
                "{name} is left as it was, because the result does not read back the same from {}; write Turtle instead",
                self.format.title()
            ))),
            Err(error) => Err(error),
        }
    }
}

/// A notice if text that goes has comments inside it.
fn comments_cut(document: &Document, splices: &[Splice]) -> Option<String> {
    let has_comment = |text: &str| match document.format {
        Format::Obo => obo::has_comment_lines(text),
        format if format.is_xml() => text.contains("<!--"),
        _ => scan::has_comments(text),
    };
    let mut cut = splices
        .iter()
        .filter(|splice| document.content.has_comments && has_comment(&document.text[splice.range.clone()]));
    let place = Location::at_offset(&document.name, &document.text, cut.next()?.range.start);
    let others = match cut.count() {
        0 => String::new(),
        count => format!(", and so in {count} more places"),
    };
    Some(format!("{place}: a comment inside the text that is removed or rewritten here goes with it{others}"))
}
