//! What else a plan loses, and what it keeps, in words.

use std::fmt;

use super::page::{Page, Tone, counted, grouped};
use crate::api::{Alternative, Fact, Plan, Thoroughness};
use crate::store::Id;

const SHOWN_SHARED: usize = 8;
const SHOWN_OF_OPTION: usize = 3;

impl Plan {
    /// The facts that every remaining outcome keeps or loses, and how to keep more.
    pub(crate) fn show_losses(&self, page: &mut Page<'_>) -> fmt::Result {
        let is_tie = self.open_choices().next().is_some();
        let kept = self.kept().count();
        if kept > 0 {
            page.line(
                0,
                Tone::Plain,
                format_args!("Kept: {} that would have been lost.", counted(kept, "implied fact")),
            )?;
        }
        let Some(losses) = &self.losses else { return Ok(()) };
        if self.lost().len() > 0 {
            let when = if is_tie { " in every outcome" } else { "" };
            let heading = format!("Also lost{when}{}: {}", self.loss_proviso(), self.count_of(self.lost().len()));
            page.line(0, Tone::Notice, heading)?;
            return self.list_lost(page, 2, self.lost(), SHOWN_SHARED);
        }
        if !self.knows_all_losses() {
            return page.line(0, Tone::Notice, "Other facts may be lost; there was no quick answer.");
        }
        if is_tie || losses.is_relative || self.removed().next().is_none() {
            return Ok(());
        }
        page.line(0, Tone::Plain, format_args!("No other fact is lost{}.", self.loss_proviso()))
    }

    /// What an open option keeps and loses beyond that.
    pub(super) fn show_losses_of(&self, page: &mut Page<'_>, option: Alternative<'_>) -> fmt::Result {
        if option.kept().len() > 0 {
            page.line(4, Tone::Plain, format_args!("keeps {}", counted(option.kept().len(), "implied fact")))?;
        }
        if option.lost().len() == 0 {
            return Ok(());
        }
        page.line(4, Tone::Notice, format_args!("also loses {}", self.count_of(option.lost().len())))?;
        self.list_lost(page, 6, option.lost(), SHOWN_OF_OPTION)
    }

    /// The flags that would keep the losses, or list them all.
    pub(crate) fn show_advice_on_losses(&self, page: &mut Page<'_>) -> fmt::Result {
        let Some(losses) = self.losses.as_ref().filter(|losses| !losses.is_of_part) else { return Ok(()) };
        if self.could_keep_more() {
            page.line(
                0,
                Tone::Plain,
                "--keep-implied adds what it takes to keep as many of the lost facts as can be.",
            )?;
        }
        if !self.knows_all_losses() && losses.thoroughness == Thoroughness::Sample {
            page.line(0, Tone::Plain, "--losses takes the time to find them all.")?;
        }
        Ok(())
    }

    /// Whether it was planned without keeping what is implied, and loses something that is no equality.
    pub(crate) fn could_keep_more(&self) -> bool {
        let options = self.open_choices().flat_map(|choice| choice.options());
        let mut lost = self.lost().chain(options.flat_map(|option| option.lost()));
        self.recipe.keeps_implied == Some(false) && lost.any(|fact| fact.triple().predicate != Id::SAME_AS)
    }

    pub(crate) fn lists_losses(&self) -> bool {
        self.losses.as_ref().is_some_and(|losses| losses.thoroughness == Thoroughness::All)
    }

    /// A number of lost facts, which is a lower bound if the search was cut short.
    pub(crate) fn count_of(&self, lost: usize) -> String {
        format!("{}{}", if self.knows_all_losses() { "" } else { "at least " }, counted(lost, "fact"))
    }

    pub(crate) fn loss_proviso(&self) -> &'static str {
        match &self.losses {
            Some(losses) if losses.is_of_part => ", as far as the fetched part shows",
            Some(losses) if losses.is_relative => ", which another repair would keep",
            _ => "",
        }
    }

    fn list_lost<'a>(
        &self,
        page: &mut Page<'_>,
        indent: usize,
        lost: impl ExactSizeIterator<Item = Fact<'a>>,
        at_most: usize,
    ) -> fmt::Result {
        let count = lost.len();
        let shown =
            if self.lists_losses() || page.style.full || count == at_most + 1 { count } else { at_most.min(count) };
        let mut lines: Vec<String> = lost.take(shown).map(|fact| page.fact(fact)).collect();
        lines.sort_unstable();
        for line in lines {
            page.line(indent, Tone::Notice, format_args!("~ {line}"))?;
        }
        if shown == count {
            return Ok(());
        }
        page.line(indent, Tone::Aside, format_args!("... and {} more (--losses lists all)", grouped(count - shown)))
    }
}
