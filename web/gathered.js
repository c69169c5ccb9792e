// The facts that were marked to retract or to add, and the one update that they come to.

import { addressOf } from "./address.js";
import { button, byId, element, fill } from "./dom.js";
import { factList, plainFact } from "./facts.js";

/**
 * @typedef {object} Mark
 * @property {"remove" | "add"} action
 * @property {string} text The fact or axiom as it is shown.
 * @property {string} triple The same in SPARQL.
 * @property {string[]} patterns They bind the variables of the triple.
 * @property {boolean} isAxiom
 */

const KEY = "owlrev-gathered";

/** @type {Mark[]} */
let marks = JSON.parse(sessionStorage.getItem(KEY) ?? "[]");

/**
 * @param {string} keyword
 * @param {string[]} triples
 */
function block(keyword, triples) {
  if (triples.length <= 1) return `${keyword} { ${triples.join("")} }`;
  return `${keyword} {\n${triples.map((triple) => `  ${triple} .\n`).join("")}}`;
}

function request() {
  const removed = marks.filter(({ action }) => action === "remove").map(({ triple }) => triple);
  const added = marks.filter(({ action }) => action === "add").map(({ triple }) => triple);
  const patterns = marks.flatMap((mark) => mark.patterns);
  if (removed.length === 0) return block("INSERT DATA", added);
  if (added.length === 0 && patterns.length === 0) return block("DELETE DATA", removed);
  const insertion = added.length > 0 ? [block("INSERT", added)] : [];
  return [block("DELETE", removed), ...insertion, block("WHERE", patterns)].join("\n");
}

function revisable() {
  if (!marks.some(({ isAxiom }) => isAxiom)) return undefined;
  return marks.every(({ isAxiom }) => isAxiom) ? "schema" : "all";
}

/** @param {Mark[]} changed */
function keep(changed) {
  marks = changed;
  sessionStorage.setItem(KEY, JSON.stringify(marks));
  showGathered();
  document.dispatchEvent(new Event("gathered"));
}

/** @param {string} triple */
export function isMarked(triple) {
  return marks.some((mark) => mark.triple === triple && mark.action === "remove");
}

/** @param {Mark} added */
export function mark(added) {
  keep([...marks.filter(({ triple }) => triple !== added.triple), added]);
}

/** @param {string} triple */
export function unmark(triple) {
  keep(marks.filter((mark) => mark.triple !== triple));
}

export function showGathered() {
  const tray = byId("gathered", HTMLElement);
  tray.hidden = marks.length === 0;
  const lists = marks.map(({ action, text, triple }) => {
    const drop = Object.assign(
      button("link", "Leave out", () => unmark(triple)),
      { ariaLabel: `Leave out ${text}` },
    );
    return factList(action, { count: 1, listed: [plainFact(text)] }, () => drop);
  });
  const removals = marks.filter(({ action }) => action === "remove").length;
  const preview = element("a", "button primary", "Preview the change");
  preview.href = addressOf("update", { update: request(), revise: revisable() });
  const top = element(
    "div",
    "row",
    element("strong", "grow", `${removals} to retract, ${marks.length - removals} to add`),
    button("", "Clear", () => keep([])),
    preview,
  );
  fill(tray, top, element("div", "stack tight scroll", ...lists));
}

/**
 * Forgets the marks if they are what was applied.
 * @param {string | undefined} update
 */
export function settleGathered(update) {
  if (marks.length > 0 && update === request()) keep([]);
}
