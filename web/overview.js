// What was loaded, and whether it is consistent and coherent.

import { addressOf } from "./address.js";
import { call } from "./api.js";
import { button, byId, counted, element, fill, load, warnings } from "./dom.js";
import { axiomView, kindMark, nameView } from "./names.js";
import { refreshStatus } from "./status.js";

const SHOWN_NAMES = 12;

/** @param {number} bytes */
function sizeOf(bytes) {
  if (bytes < 1000) return `${bytes} B`;
  return bytes < 1e6 ? `${Math.round(bytes / 1000)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}

/** @param {string} path */
function fileName(path) {
  const start = path.search(/[^/\\]*$/);
  return element("bdi", "", element("span", "folder muted", path.slice(0, start)), path.slice(start));
}

/** @param {Summary["documents"]} documents */
function filesView(documents) {
  const rows = documents.map(({ name, format, triples, bytes, imported }) =>
    element(
      "tr",
      "",
      element("td", "path", fileName(name), " ", imported && element("span", "tag asserted", "import, read-only")),
      element("td", "muted", format),
      element("td", "amount", triples.toLocaleString("en")),
      element("td", "amount", bytes !== null && sizeOf(bytes)),
    ),
  );
  const heads = ["File", "Format", "Triples", "Size"].map((text, at) => element("th", at > 1 ? "amount" : "", text));
  const table = element("table", "", element("thead", "", element("tr", "", ...heads)), element("tbody", "", ...rows));
  return rows.length > 0 ? element("div", "scroll", table) : element("p", "muted", "No file was read at this start.");
}

/**
 * @param {"success" | "error" | "warning" | "unknown"} tone
 * @param {string} title
 * @param {Child[]} details
 * @param {Child} [action]
 */
function verdict(tone, title, details, action) {
  const sign = element("span", `verdict ${tone}`, { success: "✓", error: "✕", warning: "!", unknown: "?" }[tone]);
  sign.ariaHidden = "true";
  return [sign, element("div", "grow", element("h2", "", title), element("p", "muted", ...details)), action];
}

/**
 * @param {string} text
 * @param {Record<string, string>} fields
 */
function repairLink(text, fields) {
  return Object.assign(element("a", "button primary", text), { href: addressOf("repair", fields) });
}

/** @param {AbortSignal} signal */
async function coherenceView(signal) {
  /** @type {Coherence} */
  const { roots, heirs } = await call("page/coherence", {}, signal);
  if (roots.count === 0) return verdict("success", "Coherent", ["Every class can have members."]);
  const count = roots.count + heirs.count;
  const names = [...roots.listed, ...heirs.listed].slice(0, 3).flatMap((name, at) => [at > 0 && ", ", axiomView(name)]);
  const title = `${count.toLocaleString("en")} unsatisfiable ${count === 1 ? "class" : "classes"}`;
  const details = [...names, count > 3 && " and others", " can have no member."];
  return verdict("warning", title, details, repairLink("Mend the classes", { coherent: "true" }));
}

/** @param {string[]} known The warnings of loading, which are shown even if the check fails. */
function healthView(known) {
  const [consistency, coherence] = [element("section", "card row"), element("section", "card row")];
  const notices = element("div", "stack", ...warnings(known));
  load(consistency, async (signal) => {
    /** @type {{ consistent: boolean, warnings: string[] }} */
    const check = await call("page/check", {}, signal);
    fill(notices, ...warnings(check.warnings));
    if (check.consistent) {
      load(coherence, coherenceView);
      return verdict("success", "Consistent", ["The facts and the axioms do not contradict each other."]);
    }
    fill(
      coherence,
      ...verdict("unknown", "Coherence is not known", ["It can be checked once the conflicts are gone."]),
    );
    const repair = repairLink("Repair it", { semantics: "maxichoice" });
    return verdict("error", "Inconsistent", ["It entails everything until it is repaired."], repair);
  });
  return [element("div", "pair", consistency, coherence), notices];
}

function startView() {
  const classes = element("div", "row");
  load(classes, async (signal) => {
    /** @type {Level} */
    const { count, listed } = await call("page/subclasses", { shown: SHOWN_NAMES }, signal);
    const chips = listed.map(({ iri, label }) => element("span", "chip", kindMark("class"), nameView(iri, label)));
    return [
      ...chips,
      count > listed.length && element("span", "muted", `and ${counted(count - listed.length, "other")}`),
    ];
  });
  const words = "Find an individual or a class, ask why a fact holds, and retract it. Each change is previewed first.";
  const search = button("", "Search", () => byId("search", HTMLElement).focus());
  const browse = Object.assign(element("a", "button", "Browse the classes"), { href: "#browse" });
  const text = element("div", "grow wide", element("h2", "", "Look around"), element("p", "muted", words));
  return element("section", "card", element("div", "row", text, search, browse), classes);
}

export function showOverview() {
  return load(byId("overview", HTMLElement), async (signal) => {
    /** @type {[Status, Summary]} */
    const [status, summary] = await Promise.all([refreshStatus(), call("page/summary", {}, signal)]);
    const { classes, properties, axioms, documents, ontologies } = summary;
    const figures = Object.entries({
      Triples: status.triples,
      Classes: classes,
      Properties: properties,
      Axioms: axioms,
    });
    const tiles = figures.map(([name, count]) =>
      element("div", "", element("strong", "", count.toLocaleString("en")), element("span", "muted", name)),
    );
    const chips = ontologies
      .slice(0, SHOWN_NAMES)
      .map(({ iri, label }) => element("span", "chip", kindMark("ontology"), nameView(iri, label)));
    const top = element("div", "row", element("h2", "grow", "What was loaded"), ...chips);
    const loaded = element("section", "card", top, element("div", "figures", ...tiles), filesView(documents));
    return [element("div", "stack", ...healthView(status.warnings), loaded, startView())];
  });
}
