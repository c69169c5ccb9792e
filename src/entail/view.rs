//! The entailed facts as a graph that SPARQL can match patterns against.

use std::cell::{RefCell, RefMut};
use std::collections::hash_map::Entry;
use std::iter;

use owlrev_reasoner::Scope;
use owlrev_reasoner::datatypes::Value;
use owlrev_reasoner::model::Role;
use rustc_hash::FxHashMap;

use super::hierarchy::{Hierarchy, Relation};
use super::theory::Theory;
use crate::control::Control;
use crate::error::Result;
use crate::sparql::{Facts, TripleStream};
use crate::store::{Graph, Id, Triple, vocab};

/// Subjects with objects.
type Pairs = Vec<(Id, Id)>;

/// A reader that may stop early gets the facts of this many subjects first, and then of this many times more each time.
const FIRST_PORTION: usize = 16;
const PORTION_GROWTH: usize = 16;

struct View<'a> {
    theory: &'a Theory,
    graph: &'a Graph,
    control: &'a Control,
    scope: RefCell<Option<Scope<'a>>>,
    /// For each data property that was asked by value, who has which value.
    owners: RefCell<FxHashMap<Id, FxHashMap<Value, Vec<Id>>>>,
    /// That of the properties, and that of the classes.
    hierarchies: [RefCell<Option<Hierarchy<'a>>>; 2],
}

impl Theory {
    /// The entailed facts of a consistent knowledge base, along with its stored triples.
    pub(crate) fn view<'a>(&'a self, graph: &'a Graph, control: &'a Control) -> impl Facts + 'a {
        View {
            theory: self,
            graph,
            control,
            scope: RefCell::default(),
            owners: RefCell::default(),
            hierarchies: Default::default(),
        }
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
        for predicate in self.predicates(predicate) {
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

    /// A wide pattern gives its stored triples first and the rest in portions, so that a reader who needs few is spared
    /// most of the reasoning.
    fn stream(&self, [subject, predicate, object]: [Option<Id>; 3]) -> Result<TripleStream<'_>> {
        if subject.is_some() && predicate.is_some() {
            return Ok(Box::new(self.matching(subject, predicate, object)?.into_iter().map(Ok)));
        }
        let mut stored: Vec<Triple> = self.graph.matching(subject, predicate, object).collect();
        if !shows_tautologies(predicate, object) {
            stored.retain(|&triple| !is_tautology(triple));
        }
        stored.sort_unstable();
        let mut predicates = self.predicates(predicate);
        if subject.is_some_and(|subject| self.theory.terms.is_literal(subject)) {
            predicates.clear();
        }
        let portions = predicates.into_iter().flat_map(move |each| {
            let is_new = move |triple: &Triple| {
                !self.graph.contains(*triple) && (shows_tautologies(predicate, object) || !is_tautology(*triple))
            };
            self.portions(subject, each, object).map(move |pairs| {
                let triples = pairs?.into_iter().map(|(subject, object)| Triple::new(subject, each, object));
                let mut triples: Vec<Triple> = triples.filter(is_new).collect();
                triples.sort_unstable();
                triples.dedup();
                Ok(triples)
            })
        });
        let inferred = portions.flat_map(|portion: Result<Vec<Triple>>| match portion {
            Ok(triples) => triples.into_iter().map(Ok).collect(),
            Err(error) => vec![Err(error)],
        });
        Ok(Box::new(stored.into_iter().map(Ok).chain(inferred)))
    }
}

impl<'a> View<'a> {
    fn scope(&self) -> Result<RefMut<'_, Scope<'a>>> {
        let mut slot = self.scope.borrow_mut();
        let scope = slot.take().map_or_else(|| self.theory.scope(self.graph, self.control), Ok)?;
        Ok(RefMut::map(slot, |slot| slot.insert(scope)))
    }

    fn hierarchy(&self, Relation { is_of_classes, .. }: Relation) -> RefMut<'_, Hierarchy<'a>> {
        RefMut::map(self.hierarchies[usize::from(is_of_classes)].borrow_mut(), |slot| {
            slot.get_or_insert_with(|| Hierarchy::new(self.theory, self.graph, is_of_classes, self.control))
        })
    }

    /// Nearly any two individuals differ, so a variable predicate is not inferred for `owl:differentFrom`.
    fn predicates(&self, predicate: Option<Id>) -> Vec<Id> {
        if let Some(predicate) = predicate {
            return vec![predicate];
        }
        let signature = &self.theory.ontology().signature;
        let mut properties: Vec<Id> = signature.object_properties.union(&signature.data_properties).copied().collect();
        properties.retain(|&id| !vocab::is_fixed(id));
        properties.sort_unstable();
        [vocab::TYPE, vocab::SAME_AS].into_iter().chain(properties).collect()
    }

    /// The pairs of a predicate, each portion worked out when it is asked for.
    fn portions(
        &self,
        subject: Option<Id>,
        predicate: Id,
        object: Option<Id>,
    ) -> Box<dyn Iterator<Item = Result<Pairs>> + '_> {
        if subject.is_some() || object.is_some() {
            return Box::new(iter::once_with(move || self.pairs(subject, predicate, object)));
        }
        let relation = Relation::of(predicate);
        let subjects = match relation {
            Some(relation) => Ok(self.hierarchy(relation).entities().to_vec()),
            None => self.scope().and_then(|mut scope| self.subjects(&mut scope, predicate)),
        };
        let mut subjects = match subjects {
            Ok(subjects) => subjects.into_iter(),
            Err(error) => return Box::new(iter::once(Err(error))),
        };
        let sizes = iter::successors(Some(FIRST_PORTION), |size| Some(size.saturating_mul(PORTION_GROWTH)));
        let portions = sizes.map(move |size| Vec::from_iter(subjects.by_ref().take(size)));
        Box::new(portions.take_while(|portion| !portion.is_empty()).map(move |portion| match relation {
            Some(relation) => self.above_each(&portion, relation),
            None => self.objects(&mut *self.scope()?, &portion, predicate),
        }))
    }

    fn above_each(&self, subjects: &[Id], relation: Relation) -> Result<Pairs> {
        let mut hierarchy = self.hierarchy(relation);
        let mut pairs = Vec::new();
        for &subject in subjects {
            pairs.extend(hierarchy.objects(subject, relation)?.into_iter().map(|object| (subject, object)));
        }
        Ok(pairs)
    }

    fn schema_pairs(&self, subject: Option<Id>, relation: Relation, object: Option<Id>) -> Result<Pairs> {
        let subjects = match (subject, object) {
            (Some(subject), _) => vec![subject],
            (None, None) => self.hierarchy(relation).entities().to_vec(),
            (None, Some(object)) => {
                let below = self.hierarchy(relation).subjects(object, relation)?;
                return Ok(below.into_iter().map(|subject| (subject, object)).collect());
            }
        };
        let mut pairs = self.above_each(&subjects, relation)?;
        pairs.retain(|pair| object.is_none_or(|object| pair.1 == object));
        Ok(pairs)
    }

    fn pairs(&self, subject: Option<Id>, predicate: Id, object: Option<Id>) -> Result<Pairs> {
        if let Some(relation) = Relation::of(predicate) {
            return self.schema_pairs(subject, relation, object);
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
            (None, _, Some(literal)) if is_literal => self.owners_of(scope, predicate, literal)?,
            (None, _, Some(object)) => self
                .related(scope, object, Role::named(predicate).inverted())?
                .into_iter()
                .map(|subject| (subject, object))
                .collect(),
            (Some(subject), _, None) => self.objects(scope, &[subject], predicate)?,
            (None, _, None) => self.all_objects(scope, predicate)?,
        })
    }

    /// The individuals that may have the predicate.
    fn subjects(&self, scope: &mut Scope<'a>, predicate: Id) -> Result<Vec<Id>> {
        self.control.check()?;
        Ok(match predicate {
            vocab::TYPE | vocab::SAME_AS | vocab::DIFFERENT_FROM => scope.individuals()?,
            _ => scope.possible_subjects(predicate)?,
        })
    }

    fn all_objects(&self, scope: &mut Scope<'a>, predicate: Id) -> Result<Pairs> {
        let subjects = self.subjects(scope, predicate)?;
        self.objects(scope, &subjects, predicate)
    }

    fn objects(&self, scope: &mut Scope<'a>, subjects: &[Id], predicate: Id) -> Result<Pairs> {
        if predicate == vocab::TYPE {
            return Ok(scope.types(subjects)?);
        }
        let mut pairs = Vec::new();
        for &subject in subjects {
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
            let mut pairs = self.all_objects(scope, predicate)?;
            pairs.retain(|pair| pair.1 == literal);
            return Ok(pairs);
        };
        let mut owners = self.owners.borrow_mut();
        if let Entry::Vacant(slot) = owners.entry(predicate) {
            let mut by_value = FxHashMap::<Value, Vec<Id>>::default();
            for (owner, held) in self.all_objects(scope, predicate)? {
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
}
