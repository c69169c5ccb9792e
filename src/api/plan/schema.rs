//! What a plan says of the schema.

use super::Plan;
use crate::api::axiom::Axiom;
use crate::api::choice::{Alternative, Reason, ReasonKind};
use crate::api::fact::{Fact, Names};
use crate::store::Triple;

impl Plan {
    /// The axioms behind the conflicts among assertions, each with how many it is behind, the largest number first.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/conflict.ttl"])?;
    /// let plan = kb.plan_repair(&PlanOptions::new(), &Control::new())?;
    /// assert!(plan.axioms_behind_conflicts().iter().any(|(axiom, _)| axiom.manchester().contains(":Retired")));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn axioms_behind_conflicts(&self) -> Vec<(Axiom<'_>, usize)> {
        let culprits = self.recipe.schema.culprits(&self.revision.causes).into_iter();
        culprits.map(|(axiom, count)| (Axiom { names: self.names(), axiom }, count)).collect()
    }

    /// The subsumptions between named classes that a settled revision of the schema loses, beyond those that it
    /// deletes or removes. It is `None` for any other plan, and where counting them would take long.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/garden.ttl"])?;
    /// let options = PlanOptions::new().revise(Revise::Schema);
    /// let plan = kb.plan("DELETE DATA { :Blight rdfs:subClassOf :Disease }", &options, &Control::new())?;
    /// assert_eq!(plan.lost_subsumptions().unwrap().len(), 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn lost_subsumptions(&self) -> Option<Vec<Fact<'_>>> {
        // Losses that only two options bring about together are in neither's list.
        match Vec::from_iter(self.choices())[..] {
            [] => lost(self.names(), None),
            [only] => only.options().nth(only.chosen()? - 1)?.lost_subsumptions(),
            _ => None,
        }
    }

    /// Whether it removes an axiom in some outcome.
    pub(crate) fn removes_axioms(&self) -> bool {
        let axioms = &self.recipe.schema.axioms;
        !axioms.is_empty() && self.revision.changes().flat_map(|it| &it.remove).any(|it| axioms.contains_key(it))
    }
}

impl<'a> Alternative<'a> {
    /// The subsumptions between named classes that are lost with this option and the shared change, if each other
    /// choice has one fixed option. It is `None` unless the schema is revised, and where counting would take long.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/garden.ttl"])?;
    /// let options = PlanOptions::new().revise(Revise::Schema);
    /// let plan = kb.plan("DELETE DATA { :Souring rdfs:subClassOf :SapBlight }", &options, &Control::new())?;
    /// let choice = plan.choices().next().unwrap();
    /// assert!(choice.options().any(|option| option.lost_subsumptions().unwrap().is_empty()));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn lost_subsumptions(&self) -> Option<Vec<Fact<'a>>> {
        let mut key: Vec<Triple> = self.removed().chain(self.not_inserted()).map(|fact| fact.triple()).collect();
        key.sort_unstable();
        key.dedup();
        lost(self.names, Some(key))
    }
}

fn lost(names: Names<'_>, key: Option<Vec<Triple>>) -> Option<Vec<Fact<'_>>> {
    Some(names.facts(names.schema?.lost.get(&key)?).collect())
}

impl<'a> Reason<'a> {
    /// The axioms that make its assertions a conflict, as far as the plan knows them.
    pub(crate) fn axioms_behind(&self) -> Vec<Axiom<'a>> {
        let names = self.names;
        match names.schema.and_then(|notes| notes.behind.get(self.cause.assertions())) {
            Some(axioms) if self.kind() == ReasonKind::Conflict => {
                axioms.iter().map(|axiom| Axiom { names, axiom }).collect()
            }
            _ => Vec::new(),
        }
    }
}
