// The query editor, and the table of answers.

import { send, warningsOf } from "./api.js";
import { byId, counted, element, load, onSubmit, warnings } from "./dom.js";
import { shorten } from "./status.js";

const SHOWN_ROWS = 1000;

/** @param {Term} term */
function spell({ type, value, datatype, "xml:lang": language }) {
  if (type !== "literal") return type === "uri" ? shorten(value) : `_:${value}`;
  return JSON.stringify(value) + (language ? `@${language}` : datatype ? `^^${shorten(datatype)}` : "");
}

/** @param {Results} answer */
function answerView({ head, boolean, results }) {
  if (!results) return element("section", "card", element("h2", "", boolean ? "Yes" : "No"));
  const names = head.vars ?? [];
  const rows = results.bindings.slice(0, SHOWN_ROWS).map((row) => {
    const terms = names.map((name) => (Object.hasOwn(row, name) ? row[name] : undefined));
    return element("tr", "", ...terms.map((term) => element("td", "", term && element("code", "", spell(term)))));
  });
  const top = element("thead", "", element("tr", "", ...names.map((name) => element("th", "", name))));
  const cut = results.bindings.length > rows.length ? `, of which ${rows.length.toLocaleString("en")} are shown` : "";
  const table = element("div", "scroll", element("table", "", top, element("tbody", "", ...rows)));
  return element(
    "section",
    "card",
    element("h2", "", counted(results.bindings.length, "result") + cut),
    rows.length > 0 && table,
  );
}

/** @param {string} entailment The server's default. */
export function setUpQuery(entailment) {
  byId("entailment", HTMLSelectElement).value = entailment;
  onSubmit(byId("query-form", HTMLFormElement), (fields) =>
    load(byId("query-result", HTMLElement), async (signal) => {
      const response = await send("query", fields, "application/sparql-results+json", signal);
      return [element("div", "stack", ...warnings(warningsOf(response)), answerView(await response.json()))];
    }),
  );
}
