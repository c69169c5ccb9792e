//! Lazy unfolding of definitions.
//!
//! If `C` is all that defines `A`, a model can simply take `A` to be `C`. So `A` gets two names: one that is
//! asserted and unfolds to `C`, and one that is derived from `C` and demands nothing. Where Horn rules cannot
//! recognise `C`, its negation unfolds too, and only individuals that questions can be about choose between them.

use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::DiGraphMap;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::smallvec;

use super::compiler::Compiler;
use super::concept::Concept;
use crate::facts::Id;
use crate::model::{Axiom, Class};
use crate::program::Name;

fn definition(axiom: &Axiom) -> Option<(Id, &Class)> {
    let Axiom::EquivalentClasses(classes) = axiom else { return None };
    match &classes[..] {
        [Class::Named(_), Class::Named(_)] => None,
        [Class::Named(class), meaning] | [meaning, Class::Named(class)] => Some((*class, meaning)),
        _ => None,
    }
}

/// The classes that an axiom gives necessary conditions for.
fn constrained(axiom: &Axiom) -> Vec<Id> {
    let named = |class: &Class| if let Class::Named(id) = class { Some(*id) } else { None };
    match axiom {
        Axiom::SubClassOf(sub, _) => Vec::from_iter(named(sub)),
        Axiom::EquivalentClasses(classes) => classes.iter().filter_map(named).collect(),
        Axiom::DisjointUnion(class, _) => vec![*class],
        _ => Vec::new(),
    }
}

impl Compiler {
    /// Gives the positions of the axioms that it dealt with.
    pub(super) fn add_lazy_definitions(&mut self, axioms: &[Axiom]) -> FxHashSet<usize> {
        let mut conditions = FxHashMap::<Id, usize>::from_iter([(Id::THING, 1), (Id::NOTHING, 1)]);
        for class in axioms.iter().flat_map(constrained) {
            *conditions.entry(class).or_default() += 1;
        }
        let sole = axioms.iter().enumerate().filter_map(|(position, axiom)| Some((position, definition(axiom)?)));
        let sole: Vec<_> = sole.filter(|(_, (class, _))| conditions[class] == 1).collect();
        let by_class: FxHashMap<Id, (usize, &Class)> =
            sole.iter().map(|&(position, (class, meaning))| (class, (position, meaning))).collect();
        let mut uses = DiGraphMap::<Id, ()>::new();
        for &(_, (class, meaning)) in &sole {
            uses.add_node(class);
            meaning.visit(&mut |used| uses.extend(by_class.contains_key(&used).then_some((class, used))));
        }
        // Components come with what is used before what uses it.
        let acyclic =
            kosaraju_scc(&uses).into_iter().filter(|cycle| cycle.len() == 1 && !uses.contains_edge(cycle[0], cycle[0]));
        let mut handled = FxHashSet::default();
        for class in acyclic.flatten() {
            let (position, meaning) = by_class[&class];
            if let Ok(meaning) = self.concept(meaning) {
                self.define(class, &meaning);
                handled.insert(position);
            }
        }
        handled
    }

    fn define(&mut self, class: Id, meaning: &Concept) {
        let told = self.class(class);
        let recognised = self.fresh_name();
        self.meaning(recognised).class = self.meaning(told).class.take();
        self.meaning(told).recognised = Some(recognised);
        self.imply(told, recognised);
        self.require(&[told], meaning);
        let concept = if meaning.is_recognisable() {
            self.include(meaning, &Concept::Is(recognised));
            Concept::Defined([told, recognised])
        } else {
            let negation = self.fresh_name();
            let guard = self.body(&meaning.recognisable_part());
            self.require(&[negation], &meaning.negated());
            self.add_rule(smallvec![told, negation], smallvec![]);
            self.add_rule(smallvec![Name::INDIVIDUAL, guard], smallvec![negation, recognised]);
            Concept::Lazy([told, negation], [guard, Name::THING])
        };
        self.lazy.insert(class, concept);
    }
}
