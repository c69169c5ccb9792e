// Why a fact or an axiom holds.

import { call } from "./api.js";
import { element, note, warnings } from "./dom.js";
import { factView, plainFact } from "./facts.js";
import { justifications } from "./graph.js";
import { axiomView } from "./names.js";

/**
 * The steps of one justification, in the order in which they are read.
 * @param {Argument} argument
 */
export function argumentView({ assertions, steps }) {
  const given = assertions.map((fact) => element("li", "", factView(fact)));
  const lines = steps.map(({ axiom, part }) => {
    const gist = part && element("span", "gist", element("span", "muted", "what matters: "), axiomView(part));
    return element("li", "", element("span", "fact", axiomView(axiom), gist));
  });
  return element("ol", "argument", ...given, ...lines);
}

/**
 * @param {string} fact One triple.
 * @param {AbortSignal} signal
 * @param {Fact} [goal] The same, if it is an assertion, whose justifications are drawn.
 * @returns {Promise<Child[]>}
 */
export async function explanation(fact, signal, goal) {
  /** @type {{ entailed: boolean, complete: boolean, justifications: Argument[], warnings: string[] }} */
  const found = await call("page/why", { fact }, signal);
  if (!found.entailed) return [...warnings(found.warnings), note("warning", "It is not entailed.")];
  const more = !found.complete && element("p", "muted", "There are more justifications.");
  if (!goal) {
    const tag = (/** @type {number} */ at) => element("span", "tag", `J${at + 1}`);
    const items = found.justifications.map((it, at) => element("li", "reason", tag(at), argumentView(it)));
    return [element("ol", "stack", ...items), more];
  }
  /** @type {Reason[]} */
  const listed = found.justifications.map(({ assertions, steps }) => {
    return { kind: "entails", fact: goal, assertions, axioms: steps.map(({ axiom }) => axiom), clash: null };
  });
  if (
    found.complete &&
    listed.length === 1 &&
    listed[0]?.axioms.length === 0 &&
    listed[0].assertions[0]?.pattern === goal.pattern
  ) {
    return [element("p", "muted", "It is asserted, and follows from nothing else.")];
  }
  return [...justifications({ count: listed.length, listed, cuts: {} }).views, more];
}

/**
 * @param {Row} row
 * @param {AbortSignal} signal
 * @returns {Promise<Child[]>}
 */
export async function whyView({ kind, statement, pattern, retraction }, signal) {
  if (kind === "annotation") return [element("p", "muted", "It is asserted. Annotations take no part in reasoning.")];
  if (statement) return [element("p", "muted", "It is asserted as it stands.")];
  if (!retraction) return [element("p", "muted", "A fact about an anonymous individual cannot be asked about.")];
  return explanation(pattern, signal, kind === "assertion" ? { ...plainFact(retraction.triple), pattern } : undefined);
}
