//! The entailed facts as a graph that SPARQL can match patterns against.

use std::cell::{RefCell, RefMut};
use std::collections::hash_map::Entry;

use owlrev_reasoner::Scope;
use owlrev_reasoner::datatypes::Value;
use owlrev_reasoner::model::Role;
use rustc_hash::{FxHashMap, FxHashSet};

use super::theory::Theory;
use crate::control::Control;
use crate::error::Result;
use crate::sparql::{Facts, TripleStream};
use crate::store::{Graph, Id, Triple, vocab};

/// Subjects with objects.
type Pairs = Vec<(Id, Id)>;

struct View<'a> {
    theory: &'a Theory,
    graph: &'a Graph,
    control: &'a Control,
    scope: RefCell<Option<Scope<'a>>>,
    /// For each data property that was asked by value, who has which value.
    owners: RefCell<FxHashMap<Id, FxHashMap<Value, Vec<Id>>>>,
    /// The pairs of `rdfs:subClassOf` and `rdfs:subPropertyOf`, once asked for.
    taxonomies: RefCell<FxHashMap<Id, Graph>>,
}

impl Theory {
    /// The entailed facts of a consistent knowledge base, along with its stored triples.
    pub(crate) fn view<'a>(&'a self, graph: &'a Graph, control: &'a Control) -> impl Facts + 'a {
        let (scope, owners, taxonomies) = Default::default();
        View { theory: self, graph, control, scope, owners, taxonomies }
    }
}

fn is_tautology(triple: Triple) -> bool {
    match triple.predicate {
        vocab::TYPE => triple.object == vocab::THING,
        vocab::SAME_AS => triple.subject == triple.object,
        predicate => matches!(predicate, vocab::TOP_OBJECT_PROPERTY | vocab::TOP_DATA_PROPERTY),
    }
}

/// They match only a pattern that names the predicate, and for a membership the class.
fn shows_tautologies(predicate: Option<Id>, object: Option<Id>) -> bool {
    predicate.is_some_and(|predicate| predicate != vocab::TYPE || object.is_some())
}

impl Facts for View<'_> {
    fn matching(&self, subject: Option<Id>, predicate: Option<Id>, object: Option<Id>) -> Result<Vec<Triple>> {
        let mut triples: Vec<Triple> = self.graph.matching(subject, predicate, object).collect();
        let is_ground = subject.and(predicate).and(object).is_some();
        if subject.is_some_and(|subject| self.theory.terms.is_literal(subject)) || (is_ground && !triples.is_empty()) {
            return Ok(triples);
        }
        for predicate in predicate.map_or_else(|| self.open_predicates(), |predicate| vec![predicate]) {
            self.control.check()?;
            let pairs = self.pairs(subject, predicate, object)?.into_iter();
            triples.extend(pairs.map(|(subject, object)| Triple::new(subject, predicate, object)));
        }
        if !shows_tautologies(predicate, object) {
            triples.retain(|&triple| !is_tautology(triple));
        }
        triples.sort_unstable();
        triples.dedup();
        Ok(triples)
    }

    /// A wide pattern gives its stored triples first, so that a reader who needs few is spared the reasoning.
    fn stream(&self, [subject, predicate, object]: [Option<Id>; 3]) -> Result<TripleStream<'_>> {
        if subject.is_some() && predicate.is_some() {
            return Ok(Box::new(self.matching(subject, predicate, object)?.into_iter().map(Ok)));
        }
        let mut stored: Vec<Triple> = self.graph.matching(subject, predicate, object).collect();
        if !shows_tautologies(predicate, object) {
            stored.retain(|&triple| !is_tautology(triple));
        }
        stored.sort_unstable();
        let inferred = std::iter::once_with(move || match self.matching(subject, predicate, object) {
            Ok(all) => all.into_iter().filter(|&triple| !self.graph.contains(triple)).map(Ok).collect(),
            Err(error) => vec![Err(error)],
        });
        Ok(Box::new(stored.into_iter().map(Ok).chain(inferred.flatten())))
    }
}

impl<'a> View<'a> {
    fn scope(&self) -> Result<RefMut<'_, Scope<'a>>> {
        let mut slot = self.scope.borrow_mut();
        let scope = slot.take().map_or_else(|| self.theory.scope(self.graph, self.control), Ok)?;
        Ok(RefMut::map(slot, |slot| slot.insert(scope)))
    }

    /// What a variable predicate is inferred for. Nearly any two individuals differ, so `owl:differentFrom` is not.
    fn open_predicates(&self) -> Vec<Id> {
        let signature = &self.theory.ontology().signature;
        let properties: FxHashSet<Id> =
            signature.object_properties.union(&signature.data_properties).copied().collect();
        properties.into_iter().filter(|&id| !vocab::is_fixed(id)).chain([vocab::TYPE, vocab::SAME_AS]).collect()
    }

    fn pairs(&self, subject: Option<Id>, predicate: Id, object: Option<Id>) -> Result<Pairs> {
        match predicate {
            vocab::SUB_CLASS_OF | vocab::SUB_PROPERTY_OF => return self.taxonomy(subject, predicate, object, false),
            vocab::EQUIVALENT_CLASS => return self.taxonomy(subject, vocab::SUB_CLASS_OF, object, true),
            vocab::EQUIVALENT_PROPERTY => return self.taxonomy(subject, vocab::SUB_PROPERTY_OF, object, true),
            _ => {}
        }
        let scope = &mut *self.scope()?;
        let is_literal = object.is_some_and(|object| self.theory.terms.is_literal(object));
        let ends = [subject, if predicate == vocab::TYPE || is_literal { None } else { object }];
        if !ends.into_iter().flatten().all(|end| scope.is_individual(end)) {
            return Ok(Vec::new());
        }
        Ok(match (subject, predicate, object) {
            (Some(subject), _, Some(object)) => Vec::from_iter(
                (scope.entails(&[Triple::new(subject, predicate, object)])? == [true]).then_some((subject, object)),
            ),
            (None, vocab::TYPE, Some(class)) => {
                scope.instances(class)?.into_iter().map(|member| (member, class)).collect()
            }
            (Some(subject), vocab::TYPE, None) => scope.types(&[subject])?,
            (None, vocab::TYPE, None) => scope.individuals().and_then(|all| scope.types(&all))?,
            (None, _, Some(literal)) if is_literal => self.owners_of(scope, predicate, literal)?,
            (None, _, Some(object)) => self
                .related(scope, object, Role::named(predicate).inverted())?
                .into_iter()
                .map(|subject| (subject, object))
                .collect(),
            (_, _, None) => self.objects(scope, subject, predicate)?,
        })
    }

    fn objects(&self, scope: &mut Scope<'a>, subject: Option<Id>, predicate: Id) -> Result<Pairs> {
        let subjects = match (subject, predicate) {
            (Some(subject), _) => vec![subject],
            (None, vocab::SAME_AS | vocab::DIFFERENT_FROM) => scope.individuals()?,
            (None, _) => scope.possible_subjects(predicate)?,
        };
        let mut pairs = Vec::new();
        for subject in subjects {
            self.control.check()?;
            let objects = self
                .related(scope, subject, Role::named(predicate))?
                .into_iter()
                .chain(scope.values(subject, predicate)?);
            pairs.extend(objects.map(|object| (subject, object)));
        }
        Ok(pairs)
    }

    fn related(&self, scope: &mut Scope<'a>, individual: Id, role: Role) -> Result<Vec<Id>> {
        Ok(match role.property {
            vocab::SAME_AS => scope.same_as(individual)?,
            vocab::DIFFERENT_FROM => {
                let others = scope.individuals()?;
                let facts: Vec<Triple> =
                    others.iter().map(|&other| Triple::new(individual, role.property, other)).collect();
                others
                    .into_iter()
                    .zip(scope.entails(&facts)?)
                    .filter(|(_, differs)| *differs)
                    .map(|(other, _)| other)
                    .collect()
            }
            _ => scope.related(individual, role)?,
        })
    }

    fn owners_of(&self, scope: &mut Scope<'a>, predicate: Id, literal: Id) -> Result<Pairs> {
        let Some(Ok(value)) = self.theory.value(literal) else {
            let mut pairs = self.objects(scope, None, predicate)?;
            pairs.retain(|pair| pair.1 == literal);
            return Ok(pairs);
        };
        let mut owners = self.owners.borrow_mut();
        if let Entry::Vacant(slot) = owners.entry(predicate) {
            let mut by_value = FxHashMap::<Value, Vec<Id>>::default();
            for (owner, held) in self.objects(scope, None, predicate)? {
                if let Some(Ok(held)) = self.theory.value(held) {
                    by_value.entry(held).or_default().push(owner);
                }
            }
            slot.insert(by_value);
        }
        let owners = match owners[&predicate].get(&value) {
            Some(owners) => owners.clone(),
            None => scope.owners_of_unwritten(predicate, literal)?,
        };
        Ok(owners.into_iter().map(|owner| (owner, literal)).collect())
    }

    fn taxonomy(&self, sub: Option<Id>, predicate: Id, sup: Option<Id>, both_ways: bool) -> Result<Pairs> {
        let mut taxonomies = self.taxonomies.borrow_mut();
        if let Entry::Vacant(slot) = taxonomies.entry(predicate) {
            slot.insert(self.classify(predicate)?);
        }
        let taxonomy = &taxonomies[&predicate];
        let pairs = taxonomy.matching(sub, None, sup).map(|triple| (triple.subject, triple.object));
        Ok(pairs.filter(|&(sub, sup)| !both_ways || taxonomy.contains(Triple::new(sup, predicate, sub))).collect())
    }

    fn classify(&self, predicate: Id) -> Result<Graph> {
        let signature = &self.theory.ontology().signature;
        let mut scope = self.theory.reasoner.schema_scope(self.graph, self.control.interrupt());
        let is_classes = predicate == vocab::SUB_CLASS_OF;
        let entities = if is_classes {
            signature.classes.clone()
        } else {
            &signature.object_properties | &signature.data_properties
        };
        let mut taxonomy = Graph::default();
        for sub in entities {
            let supers = if is_classes { scope.super_classes(sub)? } else { scope.super_properties(sub)? };
            taxonomy.extend(supers.into_iter().map(|sup| Triple::new(sub, predicate, sup)));
        }
        Ok(taxonomy)
    }
}
