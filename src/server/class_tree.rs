//! The classes with their direct subclasses, kept until the knowledge base changes.

use std::sync::{Arc, Mutex, PoisonError};

use owlrev_reasoner::model::{Axiom, Class};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::api::KnowledgeBase;
use crate::control::Control;
use crate::error::Result;
use crate::owl::Ontology;
use crate::sparql::Facts;
use crate::store::{Id, vocab};

/// Each named class, with all that it lies below.
type Ancestors = FxHashMap<Id, FxHashSet<Id>>;

/// The root is `owl:Thing`. Unsatisfiable classes hang from `owl:Nothing`, which is then a child of the root.
#[derive(Default)]
pub(super) struct ClassTree {
    children: FxHashMap<Id, Vec<Id>>,
    /// One of the direct superclasses.
    parent: FxHashMap<Id, Id>,
}

impl ClassTree {
    fn new(ancestors: &Ancestors) -> Self {
        let strictly_above = |class: Id| {
            let above = ancestors.get(&class).into_iter().flatten().copied();
            above.filter(move |other| *other != class && ancestors.get(other).is_some_and(|its| !its.contains(&class)))
        };
        let mut tree = Self::default();
        for (&class, above) in ancestors {
            if above.contains(&vocab::NOTHING) {
                tree.link(vocab::NOTHING, class);
                continue;
            }
            let indirect: FxHashSet<Id> = strictly_above(class).flat_map(strictly_above).collect();
            for parent in strictly_above(class).filter(|parent| !indirect.contains(parent)) {
                tree.link(parent, class);
            }
            if !tree.parent.contains_key(&class) {
                tree.link(vocab::THING, class);
            }
        }
        if tree.children.contains_key(&vocab::NOTHING) {
            tree.link(vocab::THING, vocab::NOTHING);
        }
        tree
    }

    fn link(&mut self, parent: Id, child: Id) {
        self.children.entry(parent).or_default().push(child);
        self.parent.entry(child).or_insert(parent);
    }

    pub(super) fn children(&self, class: Id) -> &[Id] {
        self.children.get(&class).map_or(&[], Vec::as_slice)
    }

    /// A way from the root down to a class, without the root. It is empty for what is no class.
    pub(super) fn path_to(&self, class: Id) -> Vec<Id> {
        let mut path = Vec::new();
        let mut current = class;
        while let Some(&parent) = self.parent.get(&current) {
            path.push(current);
            current = parent;
        }
        path.reverse();
        path
    }
}

/// A tree, after the version that it is of.
type VersionedTree = (u64, Arc<ClassTree>);

/// The asserted and the inferred tree.
#[derive(Default)]
pub(super) struct ClassTrees([Mutex<Option<VersionedTree>>; 2]);

impl ClassTrees {
    /// Only a consistent knowledge base has an inferred tree.
    pub(super) fn get(&self, base: &KnowledgeBase, is_inferred: bool, control: &Control) -> Result<Arc<ClassTree>> {
        let slot = || self.0[usize::from(is_inferred)].lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((version, tree)) = &*slot()
            && *version == base.inner.version
        {
            return Ok(Arc::clone(tree));
        }
        let ontology = base.state().ontology(control)?;
        let ancestors = if is_inferred { inferred(base, ontology, control)? } else { asserted(ontology, control)? };
        let tree = Arc::new(ClassTree::new(&ancestors));
        *slot() = Some((base.inner.version, Arc::clone(&tree)));
        Ok(tree)
    }
}

fn named_classes(ontology: &Ontology) -> impl Iterator<Item = Id> {
    ontology.signature.classes.iter().copied().filter(|&class| class != vocab::THING && class != vocab::NOTHING)
}

fn inferred(base: &KnowledgeBase, ontology: &Ontology, control: &Control) -> Result<Ancestors> {
    let view = base.state().theory(control)?.view(base.dataset().union(), control);
    let mut ancestors = Ancestors::default();
    for class in named_classes(ontology) {
        let triples = view.matching(Some(class), Some(vocab::SUB_CLASS_OF), None)?;
        let mut above: FxHashSet<Id> = triples.into_iter().map(|triple| triple.object).collect();
        if above.contains(&vocab::NOTHING) {
            above = FxHashSet::from_iter([vocab::NOTHING]);
        }
        ancestors.insert(class, above);
    }
    Ok(ancestors)
}

fn asserted(ontology: &Ontology, control: &Control) -> Result<Ancestors> {
    let mut parents = FxHashMap::<Id, Vec<Id>>::default();
    let mut note = |sub: &Class, sup: &Class| {
        if let Class::Named(class) = sub {
            add_conjuncts(sup, parents.entry(*class).or_default());
        }
    };
    for axiom in &ontology.axioms {
        match axiom {
            Axiom::SubClassOf(sub, sup) => note(sub, sup),
            Axiom::EquivalentClasses(all) => {
                for sub in all {
                    for sup in all {
                        note(sub, sup);
                    }
                }
            }
            _ => {}
        }
    }
    let mut ancestors = Ancestors::default();
    for class in named_classes(ontology) {
        control.check()?;
        let mut above = FxHashSet::default();
        let mut open = vec![class];
        while let Some(next) = open.pop() {
            if above.insert(next) {
                open.extend(parents.get(&next).into_iter().flatten());
            }
        }
        ancestors.insert(class, above);
    }
    Ok(ancestors)
}

fn add_conjuncts(class: &Class, names: &mut Vec<Id>) {
    match class {
        Class::Named(name) => names.push(*name),
        Class::And(all) => {
            for conjunct in all {
                add_conjuncts(conjunct, names);
            }
        }
        _ => {}
    }
}
