// The change that a plan comes to so far, as a diff, and the command that would make it.

import { call } from "./api.js";
import { button, counted, disclosure, element } from "./dom.js";
import { diff, titled } from "./facts.js";
import { justifications } from "./graph.js";
import { keptNote, lossesView } from "./losses.js";

/** @import { Answers } from "./answers.js" */

/**
 * @typedef {object} Actions
 * @property {() => unknown} apply
 * @property {(() => unknown) | undefined} back
 * @property {() => unknown} discard
 * @property {() => unknown} showMore
 * @property {() => unknown} keepImplied
 * @property {(fact: Fact) => Child} protecting
 */

/** @param {Outcome} outcome */
function commandView({ command, needsExport }) {
  const copy = navigator.clipboard && button("link", "Copy", () => navigator.clipboard.writeText(command));
  const hint = needsExport ? "It reads the file that Export saves." : "";
  const text = Object.assign(element("pre", "command", command), { tabIndex: 0 });
  const foot = element("p", "row", element("span", "muted grow", hint), copy);
  return titled("The same as a command", element("div", "stack tight", text, foot));
}

/**
 * @param {Answers} answers
 * @param {Outcome} outcome
 * @param {Actions} actions
 * @returns {Child[]}
 */
export function outcomeView(answers, outcome, actions) {
  const open = answers.total - answers.picks.size;
  const summary = `${outcome.remove.count.toLocaleString("en")} removed, ${outcome.add.count.toLocaleString("en")} added`;
  const state =
    open > 0
      ? element("span", "tag warning", `${counted(open, "choice")} open`)
      : element("span", "tag success", "Ready");
  const apply = button("primary apply", answers.plan.unproven ? "Apply the best found" : "Apply", actions.apply);
  apply.disabled = !outcome.ready;
  const back = button("", "Back", () => actions.back?.(), "b");
  back.disabled = !actions.back;
  const lists = diff(outcome, actions.protecting);
  const isCut = [outcome.remove, outcome.add].some(({ count, listed }) => listed.length < count);
  const settling = { plan: answers.plan.name, choose: `${answers}`, "accept-best": true };
  const why = disclosure("Why", async (signal) => justifications(await call("page/reasons", settling, signal)).views);
  const nothingLost = open === 0 && outcome.remove.count > 0 ? "No other fact is lost." : "";
  return [
    element("div", "row", element("h2", "", "Plan"), element("span", "muted grow summary", summary), state),
    lists.some(Boolean)
      ? element("div", "stack tight scroll", ...lists)
      : element("p", "muted", open > 0 ? "What goes depends on your answers." : "Nothing changes."),
    isCut && element("p", "", button("link", "Show more", actions.showMore)),
    keptNote(outcome.kept),
    lossesView(settling, nothingLost, actions.keepImplied),
    lists.some(Boolean) && why,
    element("div", "row", back, button("", "Discard", actions.discard), apply),
    outcome.ready && commandView(outcome),
  ];
}
