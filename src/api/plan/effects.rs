//! What every remaining outcome of a plan does, and leaves undone.

use super::Plan;
use crate::api::fact::Fact;
use crate::plan;
use crate::store::Triple;

impl Plan {
    /// What every remaining outcome removes.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// let plan = kb.plan("DELETE DATA { :mary a :Staff }", &PlanOptions::new(), &Control::new())?;
    /// assert_eq!(plan.removed().count(), 2); // all that she teaches
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn removed(&self) -> impl Iterator<Item = Fact<'_>> {
        let quads = self.quads.remove.iter().map(|&quad| self.names().quad(quad));
        quads.chain(self.settled(&self.revision.shared.remove, |option| &option.change.remove))
    }

    /// What every remaining outcome adds.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// let plan = kb.plan("INSERT DATA { :ann a :Staff }", &PlanOptions::new(), &Control::new())?;
    /// assert_eq!(plan.added().next().unwrap().to_string(), ":ann a :Staff");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn added(&self) -> impl Iterator<Item = Fact<'_>> {
        let quads = self.quads.add.iter().map(|&quad| self.names().quad(quad));
        quads.chain(self.settled(&self.revision.shared.add, |option| &option.change.add))
    }

    /// Whether nothing is removed or added by every remaining outcome.
    pub(crate) fn changes_nothing(&self) -> bool {
        self.removed().chain(self.added()).next().is_none()
    }

    /// The facts to delete that every remaining outcome still entails.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// let update = "DELETE { :mary a :Staff } INSERT { :mary :teaches :music } WHERE {}";
    /// let plan = kb.plan(update, &PlanOptions::new().semantics(Semantics::Maxichoice), &Control::new())?;
    /// assert_eq!(plan.still_entailed().next().unwrap().to_string(), ":mary a :Staff");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn still_entailed(&self) -> impl Iterator<Item = Fact<'_>> {
        self.settled(&self.revision.unmet.still_entailed, |option| &option.unmet.still_entailed)
    }

    /// The facts to insert that every remaining outcome leaves out.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// let update = "INSERT DATA { :mary a :Retired }";
    /// let plan = kb.plan(update, &PlanOptions::new().semantics(Semantics::Cautious), &Control::new())?;
    /// assert_eq!(plan.not_inserted().next().unwrap().to_string(), ":mary a :Retired");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn not_inserted(&self) -> impl Iterator<Item = Fact<'_>> {
        self.settled(&self.revision.unmet.not_inserted, |option| &option.unmet.not_inserted)
    }

    pub(super) fn settled<'a>(
        &'a self,
        shared: &'a [Triple],
        list: fn(&plan::Alternative) -> &Vec<Triple>,
    ) -> impl Iterator<Item = Fact<'a>> {
        shared.iter().chain(self.taken().flat_map(list)).map(|&triple| self.names().fact(triple))
    }
}
