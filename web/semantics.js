// The lists of semantics to pick from.

import { element, fill } from "./dom.js";

/** @type {Record<string, Record<string, string>>} */
const FAMILIES = {
  "OWL 2 DL": {
    "query-driven": "Carries out as much of the request as can be, then removes the fewest assertions.",
    near: "As query-driven, but stays with the individuals that the request names where it can.",
    maxichoice: "Removes the fewest assertions.",
    meet: "Removes every assertion that some minimal change would.",
    priority: "Removes the assertions of lowest priority.",
    brave: "In a conflict, new assertions win.",
    cautious: "In a conflict, old assertions win.",
    fainthearted: "In a conflict, nothing is inserted.",
    all: "Offers every minimal change.",
  },
  RDFS: {
    mat0: "Updates the materialised data as written, and materialises again.",
    mat1a: "Also deletes what the deleted facts imply, unless it still follows.",
    mat1b: "Updates the explicit facts, and materialises those.",
    mat2: "Also deletes each fact that implies a deleted one.",
    mat3a: "As mat2, and deletes what those facts imply, unless it still follows.",
    mat3b: "As mat2 on the explicit facts, and materialises those.",
    red0: "Updates the reduced data as written, and reduces again.",
    red1: "As red0, and deletes each fact that implies a deleted one.",
    outcut: "Cuts a deleted link of a hierarchy next to the subclass.",
    incut: "Cuts a deleted link of a hierarchy next to the superclass.",
    "mat-brave": "As mat2, and new facts displace those of disjoint classes.",
    "mat-cautious": "As mat2, but refuses an update that opposes a fact.",
  },
  Other: {
    constraints: "Keeps the rules true of the stored facts, by side effects or by refusing.",
    simple: "WHERE sees what OWL entails, and the templates are applied as written.",
    plain: "SPARQL 1.1 Update with no reasoning.",
  },
};

/** @type {Record<string, string>} The few that most people need, in plain words. */
const COMMON = {
  "query-driven": "Change as little as possible",
  maxichoice: "Remove as little as possible",
  near: "Stay close to what I named",
  all: "Show me every way",
  meet: "Remove all that is in doubt",
  plain: "Edit as written, with no reasoning",
};

/** @param {string} name */
export function describe(name) {
  return Object.values(FAMILIES).find((family) => name in family)?.[name] ?? "";
}

/**
 * @param {HTMLSelectElement} select
 * @param {string[]} names Those to offer.
 * @param {string} usual The one to start with.
 */
export function offerSemantics(select, names, usual) {
  // An update has query-driven in its place.
  const isCommon = (/** @type {string} */ name) =>
    name in COMMON && !(name === "maxichoice" && names.includes("query-driven"));
  /** @type {(text: string | undefined, name: string) => HTMLOptionElement} */
  const option = (text, name) => new Option(text, name, name === usual, name === usual);
  const common = Object.keys(COMMON).filter((name) => names.includes(name) && isCommon(name));
  const groups = Object.entries(FAMILIES).map(([family, members]) => {
    const options = names.filter((name) => name in members && !isCommon(name)).map((name) => option(name, name));
    return options.length > 0 && Object.assign(element("optgroup", "", ...options), { label: `By name: ${family}` });
  });
  fill(select, ...common.map((name) => option(COMMON[name], name)), ...groups);
}
