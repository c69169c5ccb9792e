//! The JSON reports. Their shapes are fixed: fields may be added, and never changed.

use rayon::prelude::*;
use serde::Serialize;

use crate::api::{Alternative, Axiom, Choice, Comparison, Fact, Justification, Plan, Status};
use crate::error::Error;

pub(crate) fn sorted<'a>(facts: impl Iterator<Item = Fact<'a>>) -> Vec<String> {
    let facts: Vec<_> = facts.collect();
    let mut lines: Vec<_> = facts.par_iter().with_min_len(1024).map(Fact::canonical).collect();
    lines.par_sort_unstable();
    lines
}

#[derive(Serialize)]
pub(crate) struct PlanJson<'a> {
    status: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    message: Option<&'a str>,
    pub(crate) written: bool,
    remove: Vec<String>,
    add: Vec<String>,
    #[serde(flatten)]
    implied: ImpliedJson,
    #[serde(skip_serializing_if = "Option::is_none")]
    lost_complete: Option<bool>,
    choices: Vec<ChoiceJson>,
    outcomes: String,
    unmet: UnmetJson,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    side_effects: Vec<SideEffectJson<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lost_subsumptions: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    behind_conflicts: Vec<CulpritJson>,
    #[serde(skip_serializing_if = "Option::is_none")]
    unproven: Option<UnprovenJson>,
    pub(crate) warnings: Vec<String>,
}

#[derive(Serialize)]
struct ChoiceJson {
    number: usize,
    options: Vec<OptionJson>,
    complete: bool,
}

#[derive(Serialize)]
struct OptionJson {
    remove: Vec<String>,
    add: Vec<String>,
    #[serde(flatten)]
    implied: ImpliedJson,
    #[serde(skip_serializing_if = "Option::is_none")]
    unmet: Option<UnmetJson>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lost_subsumptions: Option<Vec<String>>,
}

/// Each list is there if it was asked for.
#[derive(Serialize)]
struct ImpliedJson {
    #[serde(skip_serializing_if = "Option::is_none")]
    lost: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    kept: Option<Vec<String>>,
}

impl ImpliedJson {
    fn new<'a>(plan: &Plan, lost: impl Iterator<Item = Fact<'a>>, kept: impl Iterator<Item = Fact<'a>>) -> Self {
        Self {
            lost: plan.lists_losses().then(|| sorted(lost)),
            kept: (plan.recipe.keeps_implied == Some(true)).then(|| sorted(kept)),
        }
    }
}

#[derive(Serialize)]
struct UnmetJson {
    still_entailed: Vec<String>,
    not_inserted: Vec<String>,
}

#[derive(Serialize, PartialEq, Eq, PartialOrd, Ord)]
struct SideEffectJson<'a> {
    fact: String,
    because: String,
    constraint: &'a str,
}

#[derive(Serialize)]
struct UnprovenJson {
    removals: usize,
    lower_bound: usize,
}

impl<'a> From<&'a Plan> for PlanJson<'a> {
    fn from(plan: &'a Plan) -> Self {
        let (status, reason) = match plan.status() {
            Status::Ready => ("ok", None),
            Status::Tie => ("tie", None),
            Status::Refused => ("refused", plan.refusal()),
            Status::Unproven => ("error", Some(("timeout", "time ran out; this change is valid but not proven best"))),
        };
        let side_effects = plan.reasons().filter_map(|reason| {
            let constraint = reason.rule()?;
            let fact = reason.assertions().next()?.canonical();
            let because = reason.fact()?.canonical();
            Some(SideEffectJson { fact, because, constraint })
        });
        let mut side_effects: Vec<_> = side_effects.collect();
        side_effects.par_sort_unstable();
        let culprits = plan.axioms_behind_conflicts().into_iter();
        Self {
            status,
            reason: reason.map(|(word, _)| word),
            message: reason.map(|(_, message)| message),
            written: false,
            remove: sorted(plan.removed()),
            add: sorted(plan.added()),
            implied: ImpliedJson::new(plan, plan.lost(), plan.kept()),
            lost_complete: plan.lists_losses().then(|| plan.knows_all_losses()),
            choices: plan.open_choices().map(|choice| ChoiceJson::new(plan, choice)).collect(),
            outcomes: plan.outcomes(),
            unmet: UnmetJson {
                still_entailed: sorted(plan.still_entailed()),
                not_inserted: sorted(plan.not_inserted()),
            },
            side_effects,
            lost_subsumptions: plan.lost_subsumptions().map(|lost| sorted(lost.into_iter())),
            behind_conflicts: culprits
                .map(|(it, conflicts)| CulpritJson { axiom: it.canonical(), conflicts })
                .collect(),
            unproven: plan.unproven().map(|(removals, lower_bound)| UnprovenJson { removals, lower_bound }),
            warnings: plan.warnings().to_vec(),
        }
    }
}

impl ChoiceJson {
    fn new(plan: &Plan, choice: Choice<'_>) -> Self {
        let differ = choice.options().any(|option| option.still_entailed().len() + option.not_inserted().len() > 0);
        let option = |option: Alternative<'_>| OptionJson {
            remove: sorted(option.removed()),
            add: sorted(option.added()),
            lost_subsumptions: option.lost_subsumptions().map(|lost| sorted(lost.into_iter())),
            implied: ImpliedJson::new(plan, option.lost(), option.kept()),
            unmet: differ.then(|| UnmetJson {
                still_entailed: sorted(option.still_entailed()),
                not_inserted: sorted(option.not_inserted()),
            }),
        };
        Self {
            number: choice.number(),
            options: choice.options().map(option).collect(),
            complete: choice.is_complete(),
        }
    }
}

#[derive(Serialize)]
pub(crate) struct ComparisonJson<'a> {
    semantics: Vec<ComparedJson<'a>>,
    warnings: &'a [String],
}

#[derive(Serialize)]
struct ComparedJson<'a> {
    name: &'static str,
    #[serde(flatten)]
    plan: Option<PlanJson<'a>>,
    #[serde(flatten)]
    error: Option<ErrorJson<'a>>,
}

impl<'a> From<&'a Comparison> for ComparisonJson<'a> {
    fn from(comparison: &'a Comparison) -> Self {
        let semantics = comparison.results().map(|(semantics, result)| ComparedJson {
            name: semantics.name(),
            plan: result.ok().map(PlanJson::from),
            error: result.err().map(ErrorJson::from),
        });
        Self { semantics: semantics.collect(), warnings: comparison.warnings() }
    }
}

impl Comparison {
    /// The report that `owlrev update --compare --json` prints.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// let comparison = kb.compare("DELETE DATA { :mary a :Staff }", &PlanOptions::new(), &Control::new())?;
    /// assert!(comparison.to_json().contains(r#""name":"meet""#));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn to_json(&self) -> String {
        serde_json::to_string(&ComparisonJson::from(self)).unwrap_or_default()
    }
}

impl Plan {
    /// The report that `owlrev update --json` prints, with `written` false.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/staff.ttl"])?;
    /// let plan = kb.plan("DELETE DATA { :mary a :Investigator }", &PlanOptions::new(), &Control::new())?;
    /// assert!(plan.to_json().contains(r#""status":"tie""#));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn to_json(&self) -> String {
        // Only a map with keys that are no strings can fail to serialise.
        serde_json::to_string(&PlanJson::from(self)).unwrap_or_default()
    }
}

#[derive(Serialize, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct JustificationJson {
    assertions: Vec<String>,
    axioms: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    fact: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    clash: Option<String>,
    argument: Vec<StepJson>,
}

#[derive(Serialize, PartialEq, Eq, PartialOrd, Ord)]
struct StepJson {
    axiom: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    part: Option<String>,
}

#[derive(Serialize)]
struct CulpritJson {
    axiom: String,
    conflicts: usize,
}

impl From<&Justification<'_>> for JustificationJson {
    fn from(justification: &Justification<'_>) -> Self {
        let concluded = justification.concluded.as_ref().map(|[_, canonical]| canonical.clone());
        let steps = justification.argument.iter();
        let steps =
            steps.map(|it| StepJson { axiom: it.axiom().canonical(), part: it.part().map(|it| it.canonical()) });
        Self {
            assertions: justification.assertions.iter().map(Fact::canonical).collect(),
            axioms: justification.axioms.iter().map(Axiom::canonical).collect(),
            fact: concluded.or_else(|| justification.fact.as_ref().map(Fact::canonical)),
            argument: steps.collect(),
            clash: justification.clash.clone(),
        }
    }
}

#[derive(Serialize)]
pub(crate) struct ErrorJson<'a> {
    status: &'static str,
    reason: &'static str,
    message: String,
    written: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    location: Option<LocationJson<'a>>,
}

#[derive(Serialize)]
struct LocationJson<'a> {
    source: &'a str,
    line: usize,
    column: usize,
}

impl<'a> From<&'a Error> for ErrorJson<'a> {
    fn from(error: &'a Error) -> Self {
        let location = if let Error::Syntax { location, .. } = error { Some(location) } else { None };
        Self {
            status: if matches!(error, Error::Inconsistent(_)) { "refused" } else { "error" },
            reason: error.reason(),
            message: error.to_string(),
            written: false,
            location: location.map(|it| LocationJson { source: &it.source, line: it.line, column: it.column }),
        }
    }
}
