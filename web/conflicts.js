// The conflicts of an inconsistent knowledge base, grouped by the axioms that they share.

import { call } from "./api.js";
import { button, counted, element, fill, load } from "./dom.js";
import { factView } from "./facts.js";
import { axiomView } from "./names.js";

/**
 * @typedef {{ assertions: Fact[], clash: string | null }} Conflict
 * @typedef {Listing<Conflict> & { axioms: string[] }} ConflictGroup
 */

const FIRST_SHOWN = 3;

/** @param {Conflict} conflict */
function conflictView({ assertions, clash }) {
  const facts = assertions.length > 0 ? assertions.map(factView) : ["The axioms contradict each other."];
  return element("li", "conflict", element("div", "sides", ...facts), clash && element("p", "muted", clash));
}

/**
 * @param {ConflictGroup} group
 * @param {boolean} isComplete
 */
function groupView({ axioms, count, listed }, isComplete) {
  const list = element("ol", "stack tight");
  /** @param {number} shown */
  const show = (shown) => {
    const rest = `and ${(count - shown).toLocaleString("en")} more`;
    const more = shown < listed.length ? button("link", rest, () => show(listed.length)) : rest;
    fill(list, ...listed.slice(0, shown).map(conflictView), shown < count && element("li", "muted", more));
  };
  show(FIRST_SHOWN);
  const size = element("span", "tag error", `${isComplete ? "" : "at least "}${counted(count, "conflict")}`);
  const shared = axioms.length > 0 ? axioms.map(axiomView) : [element("span", "muted", "These need no axiom.")];
  return element("li", "entry group", element("div", "stack tight", element("p", "", size), ...shared), list);
}

/**
 * @param {HTMLElement} place
 * @param {boolean} [all] Whether to count for as long as the server allows.
 * @returns {Promise<boolean>}
 */
export function showConflicts(place, all = false) {
  return load(place, async (signal) => {
    /** @type {{ count: number, complete: boolean, groups: Listing<ConflictGroup> }} */
    const { count, complete, groups } = await call("page/conflicts", { all }, signal);
    const title =
      complete || count > 0
        ? `${complete ? "" : "At least "}${counted(count, "conflict")}`
        : "No conflict was found in time";
    const top = element(
      "div",
      "row",
      element("h2", "", title),
      element("span", "muted grow", count > 1 && `in ${counted(groups.count, "group")}, by the axioms that they share`),
      !complete && !all && button("", "Count for longer", () => showConflicts(place, true)),
    );
    const rest = groups.count - groups.listed.length;
    const list = element("ol", "stack", ...groups.listed.map((group) => groupView(group, complete)));
    return [
      element("section", "card", top, list, rest > 0 && element("p", "muted", `and ${counted(rest, "smaller group")}`)),
    ];
  });
}
