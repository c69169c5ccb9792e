//! Routes for the class tree, which the page asks for one level at a time.

use serde_json::{Map, json};

use super::entities::{caption, describe, find, infer};
use crate::server::call::Call;
use crate::server::copies::Snapshot;
use crate::server::reply::{self, Reply};
use crate::store::vocab;

const SHOWN_CLASSES: usize = 100;

/// The direct subclasses of `parent`, and the way down to the class that the page is to `reveal`.
pub(super) fn subclasses(call: &Call, snapshot: &Snapshot) -> Reply {
    let base = &snapshot.base;
    let labeller = &call.labeller(snapshot);
    let control = &call.control;
    let tree_of = |is_inferred| call.app.class_trees.get(base, is_inferred, control);
    let found =
        if call.parameters.flag("inferred")? { infer(base, control, || tree_of(true))? } else { Ok(tree_of(false)?) };
    let (tree, obstacle) = match found {
        Ok(tree) => (tree, None),
        Err(obstacle) => (tree_of(false)?, Some(obstacle)),
    };
    let parent = call.parameters.optional("parent")?.map_or(Some(vocab::THING), |iri| find(base, iri));
    let revealed = call.parameters.optional("reveal")?.and_then(|iri| find(base, iri));
    let path = revealed.map(|class| tree.path_to(class)).unwrap_or_default();

    let mut children = parent.map(|parent| tree.children(parent).to_vec()).unwrap_or_default();
    children.sort_by_cached_key(|&class| (class != vocab::NOTHING, caption(labeller, class), class));
    let shown = call.parameters.number("shown")?.unwrap_or(SHOWN_CLASSES);
    let ontology = base.state().ontology(control)?;
    let mut listed = Vec::new();
    for (position, &class) in children.iter().enumerate() {
        if position < shown || path.contains(&class) {
            let mut entity = describe(base, labeller, ontology, class);
            entity["subclasses"] = tree.children(class).len().into();
            listed.push(entity);
        }
    }
    let path: Vec<_> = path.iter().map(|&class| base.terms().iri(class)).collect();
    reply::ok(&json!({ "count": children.len(), "listed": listed, "path": path, "obstacle": obstacle }))
}

/// How many members each `class` has: entailed ones if they are wanted and can be had, else asserted ones.
pub(super) fn members(call: &Call, Snapshot { base, .. }: &Snapshot) -> Reply {
    let control = &call.control;
    let graph = base.dataset().union();
    let classes = || call.parameters.all("class").filter_map(|iri| Some((iri, find(base, iri)?)));
    let entailed = || {
        let theory = base.state().theory(control)?;
        let mut scope = theory.scope(graph, control)?;
        let mut counts = Map::new();
        for (iri, class) in classes() {
            theory.admit_names(graph, &[class])?;
            counts.insert(iri.into(), scope.instances(class)?.len().into());
        }
        Ok(counts)
    };
    if call.parameters.flag("inferred")?
        && let Ok(counts) = infer(base, control, entailed)?
    {
        return reply::ok(&json!({ "counts": counts, "inferred": true }));
    }
    let asserted = classes().map(|(iri, class)| (iri.into(), graph.subjects(vocab::TYPE, class).count().into()));
    reply::ok(&json!({ "counts": asserted.collect::<Map<_, _>>(), "inferred": false }))
}
