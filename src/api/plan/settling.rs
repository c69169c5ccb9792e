//! The choices of a plan, and settling them.

use super::{Plan, Status};
use crate::api::choice::Choice;
use crate::error::{Error, Result};
use crate::plan::{self, product};

impl Plan {
    /// The independent choices, settled or not, in an order that depends only on their content.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// let plan = kb.plan("DELETE DATA { :mary a :Investigator }", &PlanOptions::new(), &Control::new())?;
    /// assert_eq!(plan.choices().len(), 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn choices(&self) -> impl ExactSizeIterator<Item = Choice<'_>> {
        let choices = self.revision.choices.iter().zip(&self.picks).enumerate();
        choices.map(|(position, (inner, &pick))| {
            let lost = self.losses.as_ref().map_or(&[][..], |losses| &losses.of_options[position]);
            Choice { names: self.names(), inner, position, pick, lost }
        })
    }

    /// The number of outcomes that remain, in decimal. It is a lower bound if some choice is not complete.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// let plan = kb.plan("DELETE DATA { :mary a :Investigator }", &PlanOptions::new(), &Control::new())?;
    /// assert_eq!(plan.outcomes(), "2");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn outcomes(&self) -> String {
        if self.status() == Status::Refused {
            return "0".into();
        }
        product(self.open_choices().map(|choice| choice.options().len()))
    }

    /// Settles a choice, or changes how it is settled. Choices and options are numbered from 1, as they display.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// let mut plan = kb.plan("DELETE DATA { :mary a :Investigator }", &PlanOptions::new(), &Control::new())?;
    /// plan.choose(1, 2)?;
    /// assert_eq!(plan.removed().next().unwrap().to_string(), ":mary a :OfficeHolder");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn choose(&mut self, choice: usize, option: usize) -> Result<()> {
        let position = self.position_of(choice)?;
        let plan::Choice { options, complete } = &self.revision.choices[position];
        if (1..=options.len()).contains(&option) {
            self.picks[position] = Some(option - 1);
            self.losses = None;
            return Ok(());
        }
        let listed = options.len();
        Err(Error::Usage(if *complete || option == 0 {
            format!("choice {choice} has the options 1 to {listed}, and no option {option}")
        } else {
            format!(
                "choice {choice} lists only {listed} of its options, and their numbers depend on the limit: \
                 see the plan with a higher --limit, and choose with that same limit"
            )
        }))
    }

    /// Takes back the settling of a choice.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// let mut plan = kb.plan("DELETE DATA { :mary a :Investigator }", &PlanOptions::new(), &Control::new())?;
    /// plan.choose(1, 2)?;
    /// plan.reopen(1)?;
    /// assert_eq!(plan.status(), Status::Tie);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn reopen(&mut self, choice: usize) -> Result<()> {
        let position = self.position_of(choice)?;
        self.picks[position] = None;
        self.losses = None;
        Ok(())
    }

    /// Takes the first option of each choice that is not settled.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// let mut plan = kb.plan("DELETE DATA { :mary a :Investigator }", &PlanOptions::new(), &Control::new())?;
    /// plan.choose_first();
    /// assert_eq!(plan.status(), Status::Ready);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn choose_first(&mut self) {
        self.losses = None;
        for pick in &mut self.picks {
            pick.get_or_insert(0);
        }
    }

    fn position_of(&self, choice: usize) -> Result<usize> {
        let count = self.picks.len();
        choice.checked_sub(1).filter(|&position| position < count).ok_or_else(|| {
            Error::Usage(match count {
                0 => format!("there is no choice {choice}: the plan has no tie"),
                _ => format!("there is no choice {choice}: the plan has the choices 1 to {count}"),
            })
        })
    }
}
