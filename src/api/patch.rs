//! The net change as a SPARQL request that needs no reasoning.

use oxrdf::{Literal, NamedNode, TermRef};
use petgraph::unionfind::UnionFind;
use rayon::slice::ParallelSliceMut;
use rustc_hash::{FxHashMap, FxHashSet};

use super::knowledge_base::KnowledgeBase;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::sparql::{Evaluator, Overlay, Request, Scope, Text};
use crate::stack::on_large_stack;
use crate::store::{Id, Quad, Triple};

/// Larger structures of blank nodes are not looked for by a pattern.
const MAX_PATTERN: usize = 200;

/// A change as a request for any SPARQL store.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Patch {
    /// `DELETE DATA` and `INSERT DATA`, after a pattern for each structure of blank nodes that is deleted.
    pub text: String,
    /// Says so if there are such patterns.
    pub warnings: Vec<String>,
}

/// What a patch must know of the store that it is for.
#[derive(Clone, Copy, Default)]
pub(crate) struct Destination<'a> {
    /// The graph that stands for the default one.
    pub(crate) graph: Option<&'a NamedNode>,
    /// Each way in which the store writes the object of a triple, where that is known.
    pub(crate) objects: Option<&'a FxHashMap<Triple, Vec<Literal>>>,
}

impl KnowledgeBase {
    /// The net change since loading.
    ///
    /// Fails if it attaches something to a blank node that stays, or deletes from one that no pattern singles out.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let mut kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// kb.apply(&kb.plan("INSERT DATA { :ann a :Staff }", &PlanOptions::new(), &Control::new())?)?;
    /// assert!(kb.patch(&Control::new())?.text.starts_with("INSERT DATA"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn patch(&self, control: &Control) -> Result<Patch> {
        self.patch_for(Destination::default(), control)
    }

    /// The inverse of [`patch`](Self::patch), which restores the loaded state under the plain semantics.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let mut kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// kb.apply(&kb.plan("INSERT DATA { :ann a :Staff }", &PlanOptions::new(), &Control::new())?)?;
    /// assert!(kb.undo_patch(&Control::new())?.text.starts_with("DELETE DATA"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn undo_patch(&self, control: &Control) -> Result<Patch> {
        self.undo_patch_for(Destination::default(), control)
    }

    pub(crate) fn patch_for(&self, destination: Destination<'_>, control: &Control) -> Result<Patch> {
        let edit = self.inner.net_edit();
        Writer { base: self, remove: &edit.remove, add: &edit.add, is_undo: false, destination, control }.patch()
    }

    pub(crate) fn undo_patch_for(&self, destination: Destination<'_>, control: &Control) -> Result<Patch> {
        let edit = self.inner.net_edit();
        Writer { base: self, remove: &edit.add, add: &edit.remove, is_undo: true, destination, control }.patch()
    }
}

struct Writer<'a> {
    base: &'a KnowledgeBase,
    remove: &'a [Quad],
    add: &'a [Quad],
    /// The request starts from the knowledge base as it stands, rather than ending there.
    is_undo: bool,
    destination: Destination<'a>,
    control: &'a Control,
}

impl Writer<'_> {
    fn patch(&self) -> Result<Patch> {
        self.check_insertions()?;
        self.check_spellings()?;
        let (anonymous, named): (Vec<_>, Vec<_>) = self.remove.iter().partition(|&&quad| self.has_blank_node(quad));
        let mut blocks = Vec::new();
        let mut warnings = Vec::new();
        if !anonymous.is_empty() {
            blocks = on_large_stack(|| self.patterns_deleting(&anonymous))?;
            let name = self.name();
            warnings.push(format!("DELETE DATA cannot name a blank node, so the {name} finds those by patterns"));
        }
        for (verb, quads) in [("DELETE", &named[..]), ("INSERT", self.add)] {
            let mut lines: Vec<_> = quads.iter().map(|&quad| self.line(quad, |id| self.term(id))).collect();
            lines.par_sort_unstable();
            if !lines.is_empty() {
                blocks.push(match self.destination.graph {
                    Some(graph) => format!("{verb} DATA {{ GRAPH {graph} {{\n{}}} }}", lines.concat()),
                    None => format!("{verb} DATA {{\n{}}}", lines.concat()),
                });
            }
        }
        let text = if blocks.is_empty() { "INSERT DATA { }\n".into() } else { blocks.join(" ;\n") + "\n" };
        Ok(Patch { text, warnings })
    }

    /// A file may hold odd IRIs and language tags, but no request can.
    fn check_spellings(&self) -> Result<()> {
        for &quad in self.remove.iter().chain(self.add) {
            let Triple { subject, predicate, object } = quad.triple;
            for id in [subject, predicate, object].into_iter().chain(quad.graph) {
                let is_odd = match self.base.inner.terms.get(id) {
                    TermRef::NamedNode(iri) => iri.as_str().contains(' '),
                    TermRef::Literal(literal) => {
                        literal.language().is_some_and(|tag| tag.contains('_'))
                            || literal.datatype().as_str().contains(' ')
                    }
                    TermRef::BlankNode(_) => false,
                };
                if is_odd {
                    return Err(
                        self.impossible("SPARQL cannot spell an IRI with a space, or a language tag with '_'", quad)
                    );
                }
            }
        }
        Ok(())
    }

    fn name(&self) -> &str {
        if self.is_undo { "undo patch" } else { "patch" }
    }

    fn impossible(&self, why: &str, quad: Quad) -> Error {
        let fact = self.base.inner.prefixes.triple(&self.base.inner.terms, quad.triple);
        Error::Input(format!("a plain {} is impossible: {why}, as in {fact}", self.name()))
    }

    fn blank_nodes(&self, quad: Quad) -> impl Iterator<Item = Id> {
        let ids = [Some(quad.triple.subject), Some(quad.triple.object), quad.graph];
        ids.into_iter().flatten().filter(|&id| self.base.inner.terms.is_blank(id))
    }

    fn has_blank_node(&self, quad: Quad) -> bool {
        self.blank_nodes(quad).next().is_some()
    }

    fn term(&self, id: Id) -> String {
        self.base.inner.terms.as_typed(id).to_string()
    }

    fn line(&self, Quad { triple, graph }: Quad, term: impl Fn(Id) -> String) -> String {
        let line = |object: String| {
            let triple = format!("{} {} {object}", term(triple.subject), term(triple.predicate));
            graph.map_or_else(|| format!("  {triple} .\n"), |graph| format!("  GRAPH {} {{ {triple} }}\n", term(graph)))
        };
        match self.destination.objects.and_then(|objects| objects.get(&triple)) {
            Some(objects) => objects.iter().map(|object| line(object.to_string())).collect(),
            None => line(term(triple.object)),
        }
    }

    /// INSERT DATA makes new blank nodes, which is right only for those that nothing else in the result mentions.
    fn check_insertions(&self) -> Result<()> {
        let dataset = &self.base.inner.dataset;
        let changed = self.add.iter().chain(self.remove).copied();
        let changed: FxHashSet<_> = changed.filter(|&quad| self.has_blank_node(quad)).collect();
        let mut checked = FxHashSet::default();
        let mut stays = |node: Id| {
            let graph = dataset.union();
            let triples = graph.matching(Some(node), None, None).chain(graph.matching(None, None, Some(node)));
            checked.insert(node) && triples.flat_map(|triple| dataset.quads_of(triple)).any(|it| !changed.contains(&it))
        };
        let is_unnameable = |&&quad: &&Quad| {
            quad.graph.is_some_and(|name| self.base.inner.terms.is_blank(name))
                || self.blank_nodes(quad).any(&mut stays)
        };
        match self.add.iter().find(is_unnameable) {
            Some(&quad) => Err(self.impossible("INSERT DATA cannot refer to a blank node that is already there", quad)),
            None => Ok(()),
        }
    }

    /// One operation for each connected structure. They are tried out, and must delete these quads and no others.
    fn patterns_deleting(&self, quads: &[Quad]) -> Result<Vec<String>> {
        let mut start = Overlay::new(&self.base.inner.dataset);
        if !self.is_undo {
            for &quad in self.add {
                start.remove(quad);
            }
            for &quad in self.remove {
                start.insert(quad);
            }
        }
        let mut left: FxHashSet<_> = quads.iter().copied().collect();
        let mut operations = Vec::new();
        for structure in self.structures(quads) {
            let Some(&first) = structure.iter().find(|quad| left.contains(quad)) else { continue };
            let failure =
                || self.impossible("DELETE DATA cannot name a blank node, and no pattern singles it out", first);
            if structure.len() > MAX_PATTERN {
                return Err(failure());
            }
            let text = self.operation(&structure);
            let request = Request::parse(Text { source: self.name(), text: &text, base: None }, &Default::default())?;
            for operation in &request.operations {
                let evaluator =
                    Evaluator { terms: &self.base.inner.terms, scope: Scope::Graphs(&start), control: self.control };
                let filled = evaluator.fill(&request, operation)?;
                if !filled.deleted_quads().all(|quad| !start.remove(quad) || left.remove(&quad)) {
                    return Err(failure());
                }
            }
            if structure.iter().any(|quad| left.contains(quad)) {
                return Err(failure());
            }
            operations.push(match self.destination.graph {
                Some(graph) => format!("WITH {graph}\n{text}"),
                None => text,
            });
        }
        Ok(operations)
    }

    /// Groups the quads that share blank nodes. Larger groups come first, as a smaller one may match a part of one.
    fn structures(&self, quads: &[Quad]) -> Vec<Vec<Quad>> {
        let mut sets = UnionFind::new(quads.len());
        let mut first_with = FxHashMap::default();
        for (position, &quad) in quads.iter().enumerate() {
            for node in self.blank_nodes(quad) {
                sets.union(position, *first_with.entry(node).or_insert(position));
            }
        }
        let mut structures = vec![Vec::new(); quads.len()];
        for (set, &quad) in sets.into_labeling().into_iter().zip(quads) {
            structures[set].push(quad);
        }
        structures.sort_by_key(|structure| std::cmp::Reverse(structure.len()));
        // The rarest object first, which is where the evaluation then starts.
        let rarity = |quad: &Quad| self.base.inner.dataset.union().estimate(None, None, Some(quad.triple.object));
        for structure in &mut structures {
            structure.sort_by_key(rarity);
        }
        structures
    }

    fn operation(&self, structure: &[Quad]) -> String {
        let mut nodes: Vec<_> = structure.iter().flat_map(|&quad| self.blank_nodes(quad)).collect();
        nodes.sort_unstable();
        nodes.dedup();
        let term = |id| nodes.binary_search(&id).map_or_else(|_| self.term(id), |number| format!("?b{number}"));
        let lines: String = structure.iter().map(|&quad| self.line(quad, term)).collect();
        let tests: Vec<_> = nodes.iter().map(|&node| format!("isBlank({})", term(node))).collect();
        format!("DELETE {{\n{lines}}} WHERE {{\n{lines}  FILTER({})\n}}", tests.join(" && "))
    }
}
