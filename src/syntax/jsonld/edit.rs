//! Changes a document in place, down to the single value.

use std::collections::BTreeMap;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::changes::{JsonChanges, NewJson, NewValue};
use super::compact::{Compactor, Recipient};
use super::json::{JsonKind, JsonTree, ROOT};
use super::outline::outline;
use super::print::JsonPrinter;
use super::retype::retype;
use super::sites::{JsonOutline, NodeObject, QuadRemoval};
use super::spellings::alias;
use crate::store::{Edit, Id, Prefixes, Quad, Terms, Triple, vocab};
use crate::syntax::editing::editor::Original;
use crate::syntax::editing::splice::Splice;
use crate::syntax::writing::layout::{self, Description, Layout};
use crate::syntax::writing::names::{Labels, Names};

struct JsonLdEditor<'a> {
    terms: &'a Terms,
    document: Original<'a>,
    tree: &'a JsonTree<'a>,
    outline: JsonOutline,
    changes: JsonChanges,
    /// For each value, whether it goes with all that is in it.
    is_gone: Vec<bool>,
}

/// The change to the text, which is still to be verified, unless it cannot be made.
pub(in crate::syntax) fn edit(terms: &Terms, document: Original<'_>, edit: &Edit) -> Option<Splice> {
    let tree = &JsonTree::parse(document.text)?;
    let mut outline = outline(tree, terms, document)?;
    let mut changes = JsonChanges {
        inert: outline.inert.iter().copied().collect(),
        anchored: outline.listed.iter().copied().collect(),
        ..JsonChanges::default()
    };
    let edit = &retype(terms, tree, &mut outline.sites, edit, &mut changes);
    let mut editor = JsonLdEditor { terms, document, tree, outline, changes, is_gone: vec![false; tree.values.len()] };
    let mut added = editor.remove(edit);
    added.extend(&edit.add);
    editor.add(&added)?;
    Some(Splice { range: tree[ROOT].span.clone(), text: editor.print() })
}

impl JsonLdEditor<'_> {
    fn is_anonymous(&self, id: Id) -> bool {
        self.terms.is_blank(id) && !self.document.content.labels.contains_key(&id)
    }

    /// Takes out what the edit removes, and gives the other quads that lose their place by that.
    fn remove(&mut self, edit: &Edit) -> Vec<Quad> {
        let removed: FxHashSet<_> = edit.remove.iter().collect();
        let mut kept: Vec<_> =
            self.outline.sites.iter().filter(|site| !removed.contains(&site.quad)).map(|site| site.value).collect();
        kept.sort_unstable();
        for (value, may_move) in self.cuts(&removed, &edit.add) {
            if self.is_gone[value] {
                continue;
            }
            self.changes.remove(self.tree, value);
            let next_kept = kept.get(kept.partition_point(|&other| other <= value));
            let says_more = next_kept.is_some_and(|&other| other < self.tree[value].after);
            match self.new_place(value) {
                Some(holder) if may_move && says_more => self.changes.append(self.tree, holder, NewJson::Moved(value)),
                _ => self.is_gone[value..self.tree[value].after].fill(true),
            }
        }
        let mut displaced = Vec::new();
        for site in self.outline.sites.iter().filter(|site| !removed.contains(&site.quad)) {
            if self.is_gone[site.value] {
                displaced.push(site.quad);
            } else {
                self.changes.anchored.insert(site.value);
            }
        }
        self.outline.nodes.retain(|node| !self.is_gone[node.value]);
        self.outline.holders.retain(|_, holder| !self.is_gone[holder.value]);
        displaced
    }

    /// The values that leave their places, outermost first, each with whether its text may go elsewhere.
    fn cuts(&mut self, removed: &FxHashSet<&Quad>, added: &[Quad]) -> BTreeMap<usize, bool> {
        let mentioned = added.iter().flat_map(|quad| [Some(quad.triple.subject), Some(quad.triple.object), quad.graph]);
        let mentioned: FxHashSet<_> = mentioned.flatten().filter(|&id| self.is_anonymous(id)).collect();
        let mut cuts = BTreeMap::new();
        for site in &self.outline.sites {
            let Triple { subject, predicate, object } = site.quad.triple;
            let implied = if predicate == vocab::FIRST { subject } else { object };
            // The cells of a list, and a graph that a key implies, have no place for a label.
            let needs_label = site.removal == QuadRemoval::Restate && mentioned.contains(&implied);
            if !needs_label && !removed.contains(&site.quad) {
                continue;
            }
            match site.removal {
                QuadRemoval::Alone => _ = cuts.entry(site.value).or_insert(true),
                QuadRemoval::Restate => _ = cuts.insert(site.value, false),
                QuadRemoval::Rescope(node) => {
                    let node = &mut self.outline.nodes[node];
                    node.context = Rc::clone(&node.untyped);
                    let members =
                        self.tree[node.value].children.iter().filter(|member| !self.changes.inert.contains(member));
                    cuts.extend(members.map(|&member| (member, false)));
                }
            }
        }
        cuts
    }

    /// Where a nested node that loses its link can stand by itself, with its text meaning the same.
    fn new_place(&self, value: usize) -> Option<usize> {
        let node = &self.outline.nodes[self.outline.nodes.binary_search_by_key(&value, |node| node.value).ok()?];
        let holder = self.outline.holders.get(&node.identity?.0)?;
        let fits = !self.is_gone[holder.value] && Rc::ptr_eq(node.outer.as_ref()?, &holder.context);
        fits.then_some(holder.value)
    }

    /// For each subject in each graph, the node to say more in: one that changes anyway, or else its longest.
    fn homes(&self) -> FxHashMap<(Option<Id>, Id), usize> {
        let rank =
            |node: &NodeObject| (self.changes.touched.contains(&node.value), self.tree[node.value].children.len());
        let mut homes = FxHashMap::default();
        for (position, node) in self.outline.nodes.iter().enumerate() {
            let Some(identity) = node.identity else { continue };
            if node.has_properties || self.is_anonymous(identity.1) {
                let home = homes.entry(identity).or_insert(position);
                if rank(node) > rank(&self.outline.nodes[*home]) {
                    *home = position;
                }
            }
        }
        homes
    }

    fn add(&mut self, quads: &[Quad]) -> Option<()> {
        let homes = self.homes();
        let anonymous = homes.iter().filter(|((_, id), _)| self.is_anonymous(*id));
        let anonymous: BTreeMap<_, _> = anonymous.map(|(&(_, id), &node)| (id, node)).collect();
        let between_graphs = layout::between_graphs(self.terms, quads.iter().copied());
        let labels = Labels::new(&self.document.content.labels);
        let names = Names { terms: self.terms, prefixes: &Prefixes::default(), labels: &labels, base: None };
        let mut compactor = Compactor::new(self.tree, names, &self.outline.sites);
        let mut graphs = BTreeMap::<_, Vec<_>>::new();
        for quad in quads {
            graphs.entry(quad.graph).or_default().push(quad.triple);
        }
        for (graph, triples) in graphs {
            let needs_label =
                |id| !self.is_anonymous(id) || anonymous.contains_key(&id) || between_graphs.contains(&id);
            let mut descriptions = Vec::new();
            let gather = |description| {
                descriptions.push(description);
                Ok(())
            };
            Layout::describe(self.terms, triples, &needs_label, true, gather).ok()?;
            let mut homeless = Vec::new();
            for description in descriptions {
                match description.subject.and_then(|subject| homes.get(&(graph, subject))) {
                    Some(&node) => self.add_to_node(&mut compactor, node, &description)?,
                    None => homeless.push(description),
                }
            }
            self.add_nodes(&mut compactor, graph, &homeless)?;
        }
        for (id, node) in anonymous {
            if compactor.labelled.contains(&id) {
                let node = &self.outline.nodes[node];
                let label = compactor.reference(&node.context, id);
                self.changes.put(self.tree, node.value, NewValue::new(alias(&node.untyped, "@id"), label));
            }
        }
        Some(())
    }

    fn add_to_node(&mut self, compactor: &mut Compactor<'_>, node: usize, description: &Description) -> Option<()> {
        let node = &self.outline.nodes[node];
        let key = |&member: &usize| {
            (self.tree[member].key.to_string(), (!self.changes.removed.contains(&member)).then_some(member))
        };
        let keys = self.tree[node.value].children.iter().map(key).collect();
        let recipient = Recipient { untyped: &node.untyped, context: &node.context, keys };
        for new in compactor.values(recipient, &description.properties)? {
            self.changes.put(self.tree, node.value, new);
        }
        Some(())
    }

    fn add_nodes(
        &mut self,
        compactor: &mut Compactor<'_>,
        graph: Option<Id>,
        descriptions: &[Description],
    ) -> Option<()> {
        let own = self.outline.holders.get(&graph);
        let holder = own.or(self.outline.holders.get(&None))?;
        let context = &holder.context;
        let mut nodes = Vec::new();
        for description in descriptions {
            nodes.push(compactor.node(context, description.subject, &description.properties)?);
        }
        if own.is_none() && !nodes.is_empty() {
            let name = (alias(context, "@id").to_owned(), compactor.reference(context, graph?));
            nodes = vec![NewJson::Object(vec![name, (alias(context, "@graph").to_owned(), NewJson::Array(nodes))])];
        }
        for node in nodes {
            self.changes.append(self.tree, holder.value, node);
        }
        Some(())
    }

    fn print(mut self) -> String {
        let tree = self.tree;
        let gains_graph = tree[ROOT].kind == JsonKind::Object && self.changes.values.contains_key(&ROOT);
        if !gains_graph {
            self.changes.anchored.insert(ROOT);
            self.changes.anchored.extend(self.outline.holders.get(&None).map(|holder| holder.value));
            return JsonPrinter::new(tree, &self.changes).root(None);
        }
        let context = tree.member(ROOT, "@context");
        if let Some(context) = context {
            self.changes.remove(tree, context);
        }
        JsonPrinter::new(tree, &self.changes).root(context)
    }
}
