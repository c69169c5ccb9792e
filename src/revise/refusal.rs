//! Saying why a fact cannot be deleted or a conflict cannot be resolved.

use super::base::Base;
use super::evidence::Reason;
use super::settings::Settings;
use super::split::Part;
use crate::entail::Justification;
use crate::error::Result;
use crate::owl::Printer;
use crate::plan::{RefusalKind, Revision};
use crate::store::Triple;

/// A part has no outcome when one of its reasons has nothing that may go.
pub(super) fn refuse(base: Base<'_>, part: &Part, settings: &Settings<'_>) -> Result<Revision> {
    let is_fixed = |reason: &&Reason| reason.assertions.iter().all(|&triple| (settings.is_protected)(triple));
    let show = |triple: Triple| base.theory.show(base.prefixes, triple);
    let (assertions, fact) = part
        .reasons
        .iter()
        .flatten()
        .find(is_fixed)
        .map_or((&[][..], None), |reason| (&reason.assertions, reason.fact));
    let axioms = || -> Result<String> {
        let printer = Printer { terms: base.theory.terms(), prefixes: base.prefixes };
        let linking = base.theory.axioms_for(&Justification { fact, assertions: assertions.to_vec() }, base.control)?;
        Ok(linking
            .into_iter()
            .map(|position| format!("\n  {}", printer.manchester_axiom(&base.theory.ontology().axioms[position])))
            .collect())
    };
    Ok(match (fact, assertions) {
        (Some(fact), []) => Revision::refused(
            RefusalKind::EntailedBySchema,
            format!("{} cannot be deleted: the schema alone entails it{}", show(fact), axioms()?),
        ),
        (Some(fact), _) => Revision::obstructed(
            assertions,
            format!(
                "{} cannot be deleted: it follows from protected assertions alone:{}{}",
                show(fact),
                base.show_lines(assertions),
                axioms()?
            ),
        ),
        (None, []) => {
            Revision::refused(RefusalKind::Inconsistent, format!("the schema is inconsistent by itself:{}", axioms()?))
        }
        (None, _) => Revision::obstructed(
            assertions,
            format!("protected assertions conflict with each other:{}", base.show_conflict(assertions)?),
        ),
    })
}
