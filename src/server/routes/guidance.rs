//! Routes for the page, which asks for one piece of a plan at a time so that its size does not matter.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashSet;
use serde_json::{Value, json};

use super::planning::{comparison, propose_repair, propose_update};
use super::views;
use crate::api::{Alternative, Axiom, Choice, Plan, Semantics, Status, Thoroughness};
use crate::choosing::shell_command;
use crate::server::call::Call;
use crate::server::copies::Snapshot;
use crate::server::options::number;
use crate::server::plans::Proposal;
use crate::server::reply::{self, Failure, Reply};

const SHOWN_FACTS: usize = 50;
const SHOWN_REASONS: usize = 8;
/// A longer request goes in a file, as a shell would not take it.
const MAX_INLINE_REQUEST: usize = 10_000;

pub(super) fn setup(_: &Call, _: &Snapshot) -> Reply {
    let describe = |semantics: &Semantics| json!({ "name": semantics.name(), "repairs": semantics.can_repair() });
    reply::ok(&Semantics::ALL.iter().map(describe).collect::<Vec<_>>())
}

pub(super) fn check(call: &Call, snapshot: &Snapshot) -> Reply {
    let labeller = &call.labeller(snapshot);
    let check = snapshot.base.check(&call.control)?;
    let conflict = check.conflict.map(|conflict| {
        json!({
            "kind": "conflict",
            "fact": null,
            "assertions": conflict.assertions.iter().map(|&it| views::fact(labeller, it)).collect::<Vec<_>>(),
            "axioms": conflict.axioms.iter().map(Axiom::manchester).collect::<Vec<_>>(),
            "clash": conflict.clash.map(|it| labeller.annotate(&it)),
        })
    });
    reply::ok(
        &json!({ "consistent": check.consistent, "conflict": conflict, "inferredSame": views::facts(labeller, check.inferred_same.into_iter(), SHOWN_FACTS), "mend": check.mend, "warnings": check.warnings }),
    )
}

/// Plans an update, or else a repair, and carries over what was chosen in an `earlier` plan.
pub(super) fn plan(call: &Call, snapshot: &Snapshot) -> Reply {
    let is_update = call.parameters.optional("update")?.is_some();
    let proposal = if is_update { propose_update(call, snapshot)? } else { propose_repair(call, snapshot)? };
    let plan = &proposal.plan;
    let labeller = call.labeller(snapshot).for_plan(plan);
    let mut picks = Vec::new();
    if let Ok(earlier) = call.proposal("earlier", snapshot) {
        let mut settled = plan.clone();
        settled.choose_as_in(&call.settled(&earlier.plan)?);
        picks.extend(settled.choices().filter_map(|choice| Some((choice.number(), choice.chosen()?))));
    }
    let groups = plan.groups().into_iter().map(|group| {
        let options = 1..=group.members[0].1.len();
        let mut shapes = Vec::new();
        if group.members.len() > 1 {
            shapes.extend(options.map(|it| labeller.annotate_all(&group.describe(plan, it))));
        }
        json!({ "members": group.members, "shapes": shapes })
    });
    let mut view = json!({
        "groups": groups.collect::<Vec<_>>(),
        "picks": picks,
        "refusal": plan.refusal().map(|(_, message)| labeller.annotate(message)),
        "unproven": plan.unproven(),
        "warnings": labeller.annotate_all(plan.warnings()),
    });
    view["name"] = call.app.plans.keep(Arc::new(proposal)).into();
    reply::ok(&view)
}

/// The change that the choices so far come to.
pub(super) fn outcome(call: &Call, snapshot: &Snapshot) -> Reply {
    let proposal = call.proposal("plan", snapshot)?;
    let labeller = &call.labeller(snapshot).for_plan(&proposal.plan);
    let plan = call.settled(&proposal.plan)?;
    let shown = call.parameters.number("shown")?.unwrap_or(SHOWN_FACTS);
    let files = Some(&call.app.config.files).filter(|files| !files.is_empty() && snapshot.position.version == 0);
    reply::ok(&json!({
        "ready": plan.status() == Status::Ready,
        "remove": views::facts(labeller, plan.removed(), shown),
        "add": views::facts(labeller, plan.added(), shown),
        "stillEntailed": views::facts(labeller, plan.still_entailed(), shown),
        "notInserted": views::facts(labeller, plan.not_inserted(), shown),
        "lostSubsumptions": plan.lost_subsumptions().map(|it| views::facts(labeller, it.into_iter(), shown)),
        "kept": plan.kept().count(),
        "command": command(call, snapshot, &proposal, &plan, files),
        "needsExport": files.is_none(),
    }))
}

fn command(call: &Call, snapshot: &Snapshot, proposal: &Proposal, plan: &Plan, files: Option<&Vec<String>>) -> String {
    let extension = if snapshot.base.dataset().graph_names().next().is_some() { "trig" } else { "ttl" };
    let request: &[&str] = match proposal.request.as_deref() {
        Some(text) if text.len() <= MAX_INLINE_REQUEST => &["-e", text],
        Some(_) => &["-u", "update.ru"],
        None => &[],
    };
    let config = &call.app.config;
    let constraints = if proposal.semantics == Semantics::Constraints { config.constraints.iter() } else { [].iter() };
    let words = [
        vec!["owlrev".into(), proposal.kind().into()],
        files.cloned().unwrap_or_else(|| vec![format!("export.{extension}")]),
        config.opening.arguments(files.is_some()),
        request.iter().map(|&word| word.into()).collect(),
        constraints.flat_map(|file| ["--constraints".into(), file.clone()]).collect(),
        proposal.options.arguments(snapshot.base.terms()),
        Vec::from_iter(proposal.options.keep_implied.then(|| "--keep-implied".into())),
        plan.choosing_arguments(),
        vec!["-o".into(), format!("revised.{extension}")],
    ];
    shell_command(words.concat())
}

/// The options of a choice that are still in the running, and the question that would halve them.
pub(super) fn choice(call: &Call, snapshot: &Snapshot) -> Reply {
    let proposal = call.proposal("plan", snapshot)?;
    let labeller = &call.labeller(snapshot).for_plan(&proposal.plan);
    let (choice, options) = selected(call, &proposal.plan)?;
    let question = choice.question(&options.iter().map(Alternative::number).collect::<Vec<_>>()).map(|question| {
        json!({ "fact": views::fact(labeller, question.fact), "ifKept": question.if_kept, "ifLost": question.if_lost })
    });
    let options = options.iter().map(|option| {
        json!({
            "number": option.number(),
            "remove": views::facts(labeller, option.removed(), SHOWN_FACTS),
            "add": views::facts(labeller, option.added(), SHOWN_FACTS),
            "stillEntailed": views::facts(labeller, option.still_entailed(), SHOWN_FACTS),
            "notInserted": views::facts(labeller, option.not_inserted(), SHOWN_FACTS),
            "lostSubsumptions": option.lost_subsumptions().map(|it| views::facts(labeller, it.into_iter(), SHOWN_FACTS)),
            "kept": option.kept().len(),
        })
    });
    let options: Vec<_> = options.collect();
    reply::ok(&json!({ "options": options, "complete": choice.is_complete(), "question": question }))
}

/// The reasons behind some options of a choice, and what each option cuts in them; or those behind the change so far.
pub(super) fn reasons(call: &Call, snapshot: &Snapshot) -> Reply {
    let proposal = call.proposal("plan", snapshot)?;
    let labeller = &call.labeller(snapshot).for_plan(&proposal.plan);
    let plan = &proposal.plan;
    let mut added = Vec::new();
    let cuts: Vec<(usize, FxHashSet<_>)> = match call.parameters.optional("choice")? {
        None => {
            let plan = call.settled(plan)?;
            added.extend(plan.added().map(|it| it.triple()));
            vec![(0, plan.removed().chain(plan.not_inserted()).map(|it| it.triple()).collect())]
        }
        Some(_) => (selected(call, plan)?.1.iter())
            .map(|it| (it.number(), it.removed().chain(it.not_inserted()).map(|it| it.triple()).collect()))
            .collect(),
    };
    let touched: FxHashSet<_> = cuts.iter().flat_map(|(_, cut)| cut).chain(&added).collect();
    let mut relevant = plan.reasons().filter(|reason| reason.assertions().any(|it| touched.contains(&it.triple())));
    let shown: Vec<_> = relevant.by_ref().take(SHOWN_REASONS).collect();
    let patterns = |cut: &FxHashSet<_>| {
        let assertions = shown.iter().flat_map(|reason| reason.assertions());
        assertions.filter(|it| cut.contains(&it.triple())).map(|it| it.pattern()).collect::<Vec<_>>()
    };
    let cuts: BTreeMap<_, _> = cuts.iter().map(|(option, cut)| (option, patterns(cut))).collect();
    let listed = shown.iter().map(|&reason| views::reason(&snapshot.base, labeller, plan, reason, &call.control));
    let listed = listed.collect::<Result<Vec<_>, _>>()?;
    reply::ok(&json!({ "count": listed.len() + relevant.count(), "listed": listed, "cuts": cuts }))
}

/// The other facts that the change so far would no longer entail, and those of some options of a `choice`.
pub(super) fn lost(call: &Call, snapshot: &Snapshot) -> Reply {
    let proposal = call.proposal("plan", snapshot)?;
    let labeller = &call.labeller(snapshot).for_plan(&proposal.plan);
    let base = &snapshot.base;
    let mut plan = call.settled(&proposal.plan)?;
    let thoroughness = if call.parameters.flag("losses")? { Thoroughness::All } else { Thoroughness::Sample };
    base.add_losses(&mut plan, thoroughness, &call.control)?;
    let Some(losses) = &plan.losses else { return reply::ok(&Value::Null) };
    let shown = call.parameters.number("shown")?.unwrap_or(SHOWN_FACTS);
    let mut options = BTreeMap::new();
    if call.parameters.optional("choice")?.is_some() {
        for option in selected(call, &plan)?.1 {
            options.insert(option.number(), views::facts(labeller, option.lost(), shown));
        }
    }
    reply::ok(&json!({
        "shared": views::facts(labeller, plan.lost(), shown),
        "options": options,
        "complete": plan.knows_all_losses(),
        "relative": losses.is_relative,
        "canKeep": plan.could_keep_more(),
    }))
}

/// One column for each group of semantics with the same effect, and one row for each fact.
pub(super) fn compare(call: &Call, snapshot: &Snapshot) -> Reply {
    let comparison = comparison(call, snapshot)?;
    let labeller = &call.labeller(snapshot);
    let groups = comparison.groups();
    let all = groups.iter().flat_map(|(effect, _)| &effect.marks);
    let facts: BTreeMap<_, _> = all.map(|(quad, &(_, fact))| (quad, fact)).collect();
    let rows = facts.iter().take(4 * SHOWN_FACTS).map(|(quad, &fact)| {
        let marks: Vec<_> = groups.iter().map(|(effect, _)| effect.marks.get(quad).map_or("", |mark| mark.0)).collect();
        json!({ "fact": views::fact(labeller, fact), "marks": marks })
    });
    let columns = groups.iter().map(|(effect, names)| json!({ "summary": effect.summary, "semantics": names }));
    reply::ok(&json!({
        "columns": columns.collect::<Value>(),
        "rows": rows.collect::<Value>(),
        "count": facts.len(),
        "warnings": comparison.warnings(),
    }))
}

/// The choice that `choice` names, and those of its options that `options` lists, by default all.
fn selected<'a>(call: &Call, plan: &'a Plan) -> Result<(Choice<'a>, Vec<Alternative<'a>>), Failure> {
    let choice = plan.choice(number("choice", call.parameters.required("choice")?)?);
    let choice = choice.ok_or_else(|| Failure::not_found("the plan has no such choice"))?;
    let wanted = call.parameters.all("options").map(|it| number("options", it));
    let wanted: FxHashSet<usize> = wanted.collect::<Result<_, _>>()?;
    Ok((choice, choice.options().filter(|it| wanted.is_empty() || wanted.contains(&it.number())).collect()))
}
