//! Finds the value that states each quad, by walking the tree in the order in which the parser gave them.
//!
//! A node gives the quad that links to it, its types by their spelling, its other keys as they stand, and its graph.

use std::rc::Rc;

use super::context::ActiveContext;
use super::json::{JsonKind, JsonTree, ROOT};
use super::sites::{GraphHolder, JsonOutline, NodeObject, QuadRemoval, QuadSite};
use super::surroundings::Surroundings;
use crate::store::{Id, Quad, Terms, Triple};
use crate::syntax::editing::editor::Original;
use crate::syntax::iri::{self, Base};

struct OutlineWalk<'a> {
    tree: &'a JsonTree<'a>,
    terms: &'a Terms,
    /// Absent if only the undefined keys are wanted.
    quads: Option<Vec<Quad>>,
    found: JsonOutline,
    undefined: Vec<usize>,
}

/// Nothing if the walk and the parser disagree.
pub(super) fn outline(tree: &JsonTree<'_>, terms: &Terms, document: Original<'_>) -> Option<JsonOutline> {
    let context = Rc::new(ActiveContext::initial(Base::at_location(document.location)));
    let quads = Some(document.content.quads().collect());
    let mut walk = OutlineWalk { tree, terms, quads, found: JsonOutline::default(), undefined: Vec::new() };
    walk.element(ROOT, &Surroundings::unlinked(&context))?;
    let mut found = walk.found;
    let context = found.nodes.first().filter(|node| node.value == ROOT).map_or(&context, |root| &root.untyped);
    found.holders.entry(None).or_insert(GraphHolder { value: ROOT, context: context.inherited() });
    (found.sites.len() == document.content.triples.len()).then_some(found)
}

/// The values under keys that the context does not define at their place.
pub(super) fn undefined_members(tree: &JsonTree<'_>, terms: &Terms, location: &str) -> Option<Vec<usize>> {
    let context = Rc::new(ActiveContext::initial(Base::at_location(location)));
    let mut walk = OutlineWalk { tree, terms, quads: None, found: JsonOutline::default(), undefined: Vec::new() };
    walk.element(ROOT, &Surroundings::unlinked(&context))?;
    Some(walk.undefined)
}

impl OutlineWalk<'_> {
    fn take(&mut self, value: usize, removal: QuadRemoval) -> Option<Quad> {
        let Some(quads) = &self.quads else {
            return Some(Quad { triple: Triple::new(Id::TYPE, Id::TYPE, Id::TYPE), graph: None });
        };
        let quad = *quads.get(self.found.sites.len())?;
        self.found.sites.push(QuadSite { quad, value, removal });
        Some(quad)
    }

    /// Takes the quad that links a value to what is around it, if there is one, and gives the value's identity.
    fn link(&mut self, value: usize, around: &Surroundings, removal: QuadRemoval) -> Option<Option<(Option<Id>, Id)>> {
        if let Some(list) = around.list {
            self.found.listed.push(value);
            let quad = self.take(list, QuadRemoval::Restate)?;
            return Some(Some((quad.graph, quad.triple.object)));
        }
        let Some(predicate) = &around.predicate else { return Some(None) };
        let Quad { triple, graph } = self.take(value, removal)?;
        if self.quads.is_some() && self.terms.iri(triple.predicate) != Some(predicate) {
            return None;
        }
        let (near, far) =
            if around.is_reverse { (triple.object, triple.subject) } else { (triple.subject, triple.object) };
        self.describe(around.owner?, graph, near);
        Some(Some((graph, far)))
    }

    fn describe(&mut self, node: usize, graph: Option<Id>, subject: Id) {
        self.found.nodes[node].identity = Some((graph, subject));
        self.found.nodes[node].has_properties = true;
    }

    fn keyword_member(&self, object: usize, context: &ActiveContext, keyword: &str) -> Option<usize> {
        self.tree[object]
            .children
            .iter()
            .copied()
            .find(|&child| context.keyword(&self.tree[child].key) == Some(keyword))
    }

    fn element(&mut self, value: usize, around: &Surroundings) -> Option<()> {
        let tree = self.tree;
        match tree[value].kind {
            JsonKind::Null => {}
            JsonKind::Array if around.definition.has_container("@list") => self.list(value, value, around)?,
            JsonKind::Array => {
                for &item in &tree[value].children {
                    self.element(item, around)?;
                }
            }
            JsonKind::Object => self.object(value, around)?,
            JsonKind::String(_) | JsonKind::Bare(_) => {
                self.link(value, around, QuadRemoval::Alone)?;
                if around.has_key_quad {
                    self.take(value, QuadRemoval::Restate)?;
                }
            }
        }
        Some(())
    }

    fn list(&mut self, value: usize, items: usize, around: &Surroundings) -> Option<()> {
        self.link(value, around, QuadRemoval::Restate)?;
        let outermost = around.list.unwrap_or(value);
        let inside = Surroundings { list: Some(outermost), is_keyed: false, has_key_quad: false, ..around.clone() };
        for item in self.tree.items(items) {
            let before = self.found.sites.len();
            self.element(item, &inside)?;
            if self.found.sites.len() > before {
                self.take(outermost, QuadRemoval::Restate)?;
            }
        }
        Some(())
    }

    fn object(&mut self, value: usize, around: &Surroundings) -> Option<()> {
        let tree = self.tree;
        let has = |keyword| self.keyword_member(value, &around.context, keyword).is_some();
        let is_leaf = has("@value") || (has("@id") && tree[value].children.len() == 1);
        let start = if is_leaf { Rc::clone(&around.context) } else { around.context.inherited() };
        let outer = start.with(tree, around.definition.scoped, true);
        let context = outer.with(tree, tree.member(value, "@context"), true);
        let member = |keyword| self.keyword_member(value, &context, keyword);
        if let Some(literal) = member("@value") {
            let is_json = member("@type").and_then(|it| context.keyword(tree[it].as_str()?)) == Some("@json");
            if is_json || tree[literal].kind != JsonKind::Null {
                self.link(value, around, QuadRemoval::Alone)?;
            }
            return Some(());
        }
        if let Some(items) = member("@list") {
            return self.list(value, items, &Surroundings { context, ..around.clone() });
        }
        if let Some(items) = member("@set") {
            self.found.inert.extend(tree[value].children.iter().filter(|&&child| child != items));
            return self.element(items, &Surroundings { context, ..around.clone() });
        }
        let identity = self.link(value, around, QuadRemoval::Alone)?;
        self.found.nodes.push(NodeObject {
            value,
            identity,
            has_properties: false,
            outer: if around.is_keyed { None } else { Some(outer) },
            untyped: Rc::clone(&context),
            context,
        });
        let node = self.found.nodes.len() - 1;
        self.types(node)?;
        if around.has_key_quad {
            self.take(value, QuadRemoval::Restate)?;
        }
        let context = Rc::clone(&self.found.nodes[node].context);
        self.members(node, value, &context, false)?;
        match self.keyword_member(value, &context, "@graph") {
            Some(nodes) => self.graph(node, nodes, &context),
            None => Some(()),
        }
    }

    fn types(&mut self, node: usize) -> Option<()> {
        let tree = self.tree;
        let untyped = Rc::clone(&self.found.nodes[node].untyped);
        let member = self.keyword_member(self.found.nodes[node].value, &untyped, "@type");
        let mut types = member.map(|member| tree.items(member)).unwrap_or_default();
        types.sort_by_key(|&item| tree[item].as_str());
        for item in types {
            let name = tree[item].as_str()?;
            let scoped = untyped.terms.get(name).and_then(|definition| definition.scoped);
            self.found.nodes[node].context = self.found.nodes[node].context.with(tree, scoped, false);
            if untyped.expand_term(name).is_some() {
                let quad =
                    self.take(item, if scoped.is_some() { QuadRemoval::Rescope(node) } else { QuadRemoval::Alone })?;
                self.describe(node, quad.graph, quad.triple.subject);
            }
        }
        Some(())
    }

    fn graph(&mut self, node: usize, nodes: usize, context: &Rc<ActiveContext>) -> Option<()> {
        let first = self.found.sites.len();
        self.element(nodes, &Surroundings::unlinked(context))?;
        let is_whole_document =
            self.found.nodes[node].value == ROOT && self.keyword_member(ROOT, context, "@id").is_none();
        let name = match (self.found.nodes[node].identity, self.found.sites.get(first)) {
            (Some((_, name)), _) => Some(name),
            (None, _) if is_whole_document => None,
            (None, Some(site)) => site.quad.graph,
            (None, None) => return Some(()),
        };
        self.found.holders.insert(name, GraphHolder { value: nodes, context: context.inherited() });
        Some(())
    }

    fn members(&mut self, node: usize, object: usize, context: &Rc<ActiveContext>, in_reverse: bool) -> Option<()> {
        let tree = self.tree;
        for &member in &tree[object].children {
            let key = &*tree[member].key;
            let Some(meaning) = context.expand_term(key) else { continue };
            let definition = context.terms.get(key).cloned().unwrap_or_default();
            match &*meaning {
                "@id" | "@context" | "@index" => self.found.inert.push(member),
                "@reverse" => self.members(node, member, context, true)?,
                "@included" => self.element(member, &Surroundings::unlinked(context))?,
                "@nest" => {
                    for nested in tree.items(member) {
                        self.members(node, nested, &context.with(tree, definition.scoped, true), false)?;
                    }
                }
                keyword if keyword.starts_with('@') => {}
                name if !name.contains(':') => self.undefined.push(member),
                _ => {
                    let around = Surroundings {
                        predicate: iri::has_scheme(&meaning).then(|| meaning.into()),
                        owner: Some(node),
                        is_reverse: in_reverse != definition.is_reverse,
                        definition,
                        ..Surroundings::unlinked(context)
                    };
                    self.property(member, &around)?;
                }
            }
        }
        Some(())
    }

    fn property(&mut self, value: usize, around: &Surroundings) -> Option<()> {
        let tree = self.tree;
        let definition = &around.definition;
        let is_object = tree[value].kind == JsonKind::Object;
        if definition.coercion.as_deref() == Some("@json") {
            return self.link(value, around, QuadRemoval::Restate).map(drop);
        }
        if definition.has_container("@list") && tree[value].kind != JsonKind::Null {
            let is_explicit = self.keyword_member(value, &around.context, "@list").is_some();
            return if is_explicit { self.object(value, around) } else { self.list(value, value, around) };
        }
        if !is_object || !["@language", "@index", "@id", "@type"].iter().any(|map| definition.has_container(map)) {
            return self.values(value, around);
        }
        for &entry in &tree[value].children {
            let has_key = around.context.keyword(&tree[entry].key) != Some("@none");
            let has_key_quad = has_key && (definition.has_container("@type") || definition.has_index_property);
            let mut inside = Surroundings { is_keyed: true, has_key_quad, ..around.clone() };
            inside.context = around.context.inherited();
            self.values(entry, &inside)?;
        }
        Some(())
    }

    /// Under a key that holds graphs, each value is the one node of a graph of its own.
    fn values(&mut self, value: usize, around: &Surroundings) -> Option<()> {
        if !around.definition.has_container("@graph") {
            return self.element(value, around);
        }
        for item in self.tree.items(value) {
            if around.is_keyed && self.keyword_member(item, &around.context, "@graph").is_some() {
                self.element(item, around)?;
            } else {
                self.link(item, around, QuadRemoval::Restate)?;
                let definition = Rc::clone(&around.definition);
                self.element(item, &Surroundings { definition, ..Surroundings::unlinked(&around.context) })?;
            }
        }
        Some(())
    }
}
