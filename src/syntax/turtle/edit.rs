//! Changes a document in place: within its statements, and by new statements in the graph that they belong to.

use rustc_hash::{FxHashMap, FxHashSet};

use super::amend::StatementEditor;
use super::neighbours::Neighbours;
use super::parse::outline;
use super::write::{TurtleWriter, term};
use crate::control::Control;
use crate::error::Result;
use crate::store::{Id, Quad, Triple, vocab};
use crate::syntax::editing::editor::{Amendment, Editor, Page};
use crate::syntax::editing::splice::Splice;
use crate::syntax::format::Format;
use crate::syntax::reading::scan::has_comments;
use crate::syntax::reading::sink::Sink;
use crate::syntax::writing::layout;

pub(crate) struct TurtleEditor<'a> {
    page: Page<'a>,
    scratch: Sink<'a>,
    neighbours: Neighbours<'a>,
    /// The blank nodes that need a label because they name a graph or stand in several.
    between_graphs: FxHashSet<Id>,
    /// The last block of each graph, in the formats that have graphs.
    last_in_graph: FxHashMap<Option<Id>, usize>,
    cut: FxHashSet<usize>,
    /// The blocks that new statements follow.
    anchors: FxHashSet<usize>,
    /// Once it has been asked.
    is_rdf_star: Option<bool>,
}

/// Whether the lines of a text have `<< ... >>`, as they did before RDF 1.2. A tool reads only one of the two forms.
fn quotes_as_rdf_star(page: &Page<'_>) -> bool {
    let is_link = |triple: &Triple| triple.predicate == vocab::REIFIES;
    page.content.triples.iter().any(is_link) && page.lines.text.contains("<<") && !page.lines.text.contains("<<(")
}

impl<'a> TurtleEditor<'a> {
    pub(crate) fn new(page: Page<'a>, added: &[Quad], control: &'a Control) -> Self {
        let mut between_graphs = FxHashSet::default();
        let mut last_in_graph = FxHashMap::default();
        if page.document.format.holds_named_graphs() && !added.is_empty() {
            between_graphs = layout::between_graphs(page.terms, page.content.quads().chain(added.iter().copied()));
            last_in_graph.extend((0..page.content.blocks.len()).map(|block| (page.content.graph_of(block), block)));
        }
        Self {
            page,
            scratch: Sink::new(control),
            neighbours: Neighbours::new(control),
            between_graphs,
            last_in_graph,
            cut: FxHashSet::default(),
            anchors: FxHashSet::default(),
            is_rdf_star: None,
        }
    }

    /// The text of the statements for some triples that go after a block, or else at the end.
    fn statements(
        &mut self,
        anchor: Option<usize>,
        indent: &str,
        graph: Option<Id>,
        triples: Vec<Triple>,
    ) -> Result<Vec<String>> {
        self.page.go_to(anchor.map_or(usize::MAX, |block| self.page.content.blocks[block].span.start));
        let page = &self.page;
        let styles = self.neighbours.styles(page, anchor, &triples);
        let mut writer = TurtleWriter::new(page.names(), page.lines.end, indent).with_styles(styles);
        let needs_label = |id| page.is_labelled(id) || self.between_graphs.contains(&id);
        if page.document.format.is_line_based() {
            let has_terms = triples.iter().any(|triple| triple.predicate == vocab::FORM_SUBJECT);
            let as_rdf_star = has_terms && *self.is_rdf_star.get_or_insert_with(|| quotes_as_rdf_star(page));
            return Ok(writer.lines(triples, graph, &needs_label, as_rdf_star));
        }
        let mut texts = Vec::new();
        writer.statements(triples, &needs_label, &mut |text| {
            texts.push(text);
            Ok(())
        })?;
        Ok(texts)
    }

    fn add_after(&mut self, anchor: Option<usize>, graph: Option<Id>, triples: Vec<Triple>) -> Result<Vec<Splice>> {
        let mut splices = Vec::new();
        if let Some(block) = anchor {
            let end = self.page.content.blocks[block].span.end;
            let is_first = self.anchors.insert(block);
            // The last statement between braces may go without its dot.
            if is_first && !self.cut.contains(&block) && !self.page.lines.text[..end].ends_with('.') {
                splices.push(Splice::insert(end, " .".into()));
            }
        }
        let indent = self.page.indent(anchor);
        let texts = self.statements(anchor, indent, graph, triples)?;
        splices.push(self.page.place(anchor, indent, &texts));
        Ok(splices)
    }

    /// A graph in braces, at the end of the text.
    fn add_braced(&mut self, graph: Id, triples: Vec<Triple>) -> Result<Vec<Splice>> {
        let content = self.page.content;
        let model = content.braced.last().map(|span| content.blocks_in(span).start);
        let indent = Some(self.page.indent(model)).filter(|indent| !indent.is_empty()).unwrap_or("    ");
        let has_keyword = content.braced.last().is_some_and(|span| {
            self.page.lines.text.get(span.start..span.start + 6).is_some_and(|it| it.eq_ignore_ascii_case("GRAPH "))
        });
        let statements = self.statements(None, indent, Some(graph), triples)?;
        let keyword = if has_keyword { "GRAPH " } else { "" };
        let mut lines = vec![String::new(), format!("{keyword}{} {{", term(self.page.names(), graph))];
        lines.extend(statements.iter().map(|statement| [indent, statement].concat()));
        lines.push("}".into());
        Ok(vec![self.page.place(None, "", &lines)])
    }
}

impl Editor for TurtleEditor<'_> {
    fn replace(&mut self, block: usize, values: &[(usize, Id)]) -> Vec<Option<Splice>> {
        let start = self.page.content.blocks[block].span.start;
        self.page.go_to(start);
        let page = &self.page;
        let triples = page.content.triples_of(block);
        let sites = outline(page.lines.text, page.document.format, start, &mut self.scratch);
        let Some(sites) = sites.filter(|sites| sites.len() == triples.len()) else { return Vec::new() };
        let new: Vec<_> = values.iter().map(|&(position, object)| Triple { object, ..triples[position] }).collect();
        let styles = self.neighbours.styles(page, Some(block), &new);
        let writer = TurtleWriter::new(page.names(), page.lines.end, "").with_styles(styles);
        let may_span_lines = !page.document.format.is_line_based() && page.lines.end == "\n";
        let replace = |&(position, object): &(usize, Id)| {
            let range = sites[position].object.clone();
            // The object that goes may have touched its neighbours, as in `:p"x"`.
            let gap = if page.lines.text[..range.start].ends_with(char::is_whitespace) { "" } else { " " };
            sites[position]
                .stands_alone()
                .then(|| Splice { range, text: [gap, &writer.spell(object, may_span_lines)].concat() })
        };
        values.iter().map(replace).collect()
    }

    fn amend(&mut self, block: usize, removed: &[bool], added: &[Triple]) -> Option<Amendment> {
        let span = &self.page.content.blocks[block].span;
        let format = self.page.document.format;
        let is_one_line = || removed.len() == 1 && !self.page.lines.text[span.clone()].contains(['\n', '\r']);
        if !removed.contains(&true) && (format.is_line_based() || is_one_line()) {
            return Some(Amendment { splices: Vec::new(), displaced: added.to_vec() });
        }
        if format.is_line_based() {
            return None;
        }
        self.page.go_to(span.start);
        let page = &self.page;
        let sites = outline(page.lines.text, format, span.start, &mut self.scratch)?;
        let styles = self.neighbours.styles(page, Some(block), added);
        let writer = TurtleWriter::new(page.names(), page.lines.end, "").with_styles(styles);
        let editor = StatementEditor { lines: page.lines, writer };
        let splices = editor.splices(&sites, page.content.triples_of(block), removed, added)?;
        Some(Amendment { splices, displaced: Vec::new() })
    }

    fn note_cut(&mut self, block: usize) {
        self.cut.insert(block);
    }

    fn add(&mut self, after: Option<usize>, triples: Vec<Triple>) -> Result<Option<Vec<Splice>>> {
        let Some(block) = after else { return self.add_to_graph(None, triples) };
        let splices = self.add_after(after, self.page.content.graph_of(block), triples)?;
        Ok(Some(splices))
    }

    fn add_to_graph(&mut self, graph: Option<Id>, triples: Vec<Triple>) -> Result<Option<Vec<Splice>>> {
        let last = self.last_in_graph.get(&graph).copied();
        let splices = match (self.page.document.format, last, graph) {
            (Format::TriG, None, Some(graph)) => self.add_braced(graph, triples)?,
            (Format::TriG, ..) => self.add_after(last, graph, triples)?,
            _ => self.add_after(self.page.anchor(last), graph, triples)?,
        };
        Ok(Some(splices))
    }

    /// Braces that have lost all their statements go too, unless they hold a comment.
    fn tidy(&self, splices: &mut Vec<Splice>) {
        let mut emptied = Vec::new();
        for span in &self.page.content.braced {
            let mut blocks = self.page.content.blocks_in(span);
            if !blocks.is_empty()
                && blocks.all(|block| self.cut.contains(&block) && !self.anchors.contains(&block))
                && !has_comments(&self.page.lines.text[span.clone()])
            {
                emptied.push(span.clone());
            }
        }
        splices.retain(|splice| {
            let next = emptied.partition_point(|span| span.end <= splice.range.start);
            emptied.get(next).is_none_or(|span| splice.range.start <= span.start)
        });
        splices.extend(emptied.into_iter().map(|span| self.page.lines.cut(span)));
    }
}
