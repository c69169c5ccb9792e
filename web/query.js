// The query editor, and the table of answers.

import { isShowing, remember, restoreForm } from "./address.js";
import { send, warningsOf } from "./api.js";
import { button, byId, counted, element, load, onSubmit, warnings } from "./dom.js";
import { download } from "./download.js";
import { attachEditor } from "./editor.js";
import { nameView } from "./names.js";
import { shorten } from "./status.js";

const SHOWN_ROWS = 1000;

/** @type {Record<string, [name: string, mediaType: string]>} */
const TABLE_DOWNLOADS = {
  Spreadsheet: ["results.csv", "text/csv"],
  CSV: ["results.csv", "text/csv"],
  TSV: ["results.tsv", "text/tab-separated-values"],
  JSON: ["results.srj", "application/sparql-results+json"],
};
/** @type {typeof TABLE_DOWNLOADS} */
const GRAPH_DOWNLOADS = {
  Turtle: ["results.ttl", "text/turtle"],
  "JSON-LD": ["results.jsonld", "application/ld+json"],
};

/**
 * @param {Term} term
 * @returns {Child}
 */
function termView({ type, value, datatype, "xml:lang": language }) {
  if (type === "uri") return nameView(value);
  if (type !== "literal") return element("code", "", type === "bnode" ? `_:${value}` : JSON.stringify(value));
  const suffix = language ? `@${language}` : datatype && shorten(datatype);
  return element("span", "", element("bdi", "literal", value), suffix && element("span", "suffix", suffix));
}

/**
 * Each asks again, so it holds all rows.
 * @param {Record<string, string>} fields
 * @param {HTMLElement} notices
 */
function downloadButtons(fields, notices) {
  const code = (fields.query ?? "").replace(/<[^<>\s]*>|#.*/g, " ");
  const isGraph = /^(CONSTRUCT|DESCRIBE)$/i.test(code.match(/\b(SELECT|ASK|CONSTRUCT|DESCRIBE)\b(?!:)/i)?.[0] ?? "");
  return Object.entries(isGraph ? GRAPH_DOWNLOADS : TABLE_DOWNLOADS).map(([text, [name, mediaType]]) => {
    const asked = { ...fields, spreadsheet: text === "Spreadsheet" };
    const get = () => load(notices, async (signal) => download(await send("query", asked, mediaType, signal), name));
    return Object.assign(button("link", text, get), { ariaLabel: `Download as ${text}` });
  });
}

/**
 * @param {Results} answer
 * @param {Child[]} downloads
 */
function answerView({ head, boolean, results }, downloads) {
  if (!results) return element("section", "card", element("h2", "", boolean ? "Yes" : "No"));
  const names = head.vars ?? [];
  const rows = results.bindings.slice(0, SHOWN_ROWS).map((row) => {
    const terms = names.map((name) => (Object.hasOwn(row, name) ? row[name] : undefined));
    return element("tr", "", ...terms.map((term) => element("td", "", term && termView(term))));
  });
  const top = element("thead", "", element("tr", "", ...names.map((name) => element("th", "", name))));
  const cut = results.bindings.length > rows.length ? `, of which ${rows.length.toLocaleString("en")} are shown` : "";
  const table = element("div", "scroll", element("table", "", top, element("tbody", "", ...rows)));
  return element(
    "section",
    "card",
    element(
      "div",
      "row",
      element("h2", "grow", counted(results.bindings.length, "result") + cut),
      element("span", "muted", "Download"),
      ...downloads,
    ),
    rows.length > 0 && table,
  );
}

/**
 * @param {string} entailment The server's default.
 * @returns {Opener}
 */
export function setUpQuery(entailment) {
  const form = byId("query-form", HTMLFormElement);
  const editor = attachEditor(byId("query-text", HTMLTextAreaElement));
  for (const option of byId("entailment", HTMLSelectElement).options)
    option.defaultSelected = option.value === entailment;
  onSubmit(form, (fields) => {
    if (!fields.query) return editor.focus();
    remember("query", fields);
    return load(byId("query-result", HTMLElement), async (signal) => {
      const response = await send("query", fields, "application/sparql-results+json", signal);
      const notices = element("div", "stack", ...warnings(warningsOf(response)));
      return [element("div", "stack", notices, answerView(await response.json(), downloadButtons(fields, notices)))];
    });
  });
  return (address) => {
    editor.focus();
    if (!address.query || isShowing("query", address)) return;
    restoreForm(form, address);
    editor.refresh();
    form.requestSubmit();
  };
}
