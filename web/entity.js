// One entity: its facts, asserted and inferred, each with Why and Retract.

import { addingForm, RELATIONS, REMARKS } from "./adding.js";
import { call } from "./api.js";
import { button, element, fill, load, note, warnings } from "./dom.js";
import { isMarked, mark, unmark } from "./gathered.js";
import { axiomView, caption, kindMark, kindName, nameView, worded } from "./names.js";
import { whyView } from "./why.js";

/** If reasoning takes longer than this, what is asserted is shown meanwhile. */
const PATIENCE_MS = 200;

/** @type {Record<string, string>} */
const INWARD = { "is a": "members", "subclass of": "asserted subclasses", "subproperty of": "asserted subproperties" };

/** @param {FactList} list */
function heading({ role, predicate }) {
  if (!predicate) return [role === "pairs" ? "relates" : "used in"];
  const words = [...RELATIONS, ...REMARKS].find(({ iri }) => iri === predicate)?.label;
  if (role !== "incoming") return [words ?? nameView(predicate)];
  return words && INWARD[words] ? [INWARD[words]] : [element("span", "muted", "← "), words ?? nameView(predicate)];
}

/** @param {string} term In Turtle. */
function termView(term) {
  const [, quoted, suffix] = term.match(/^("(?:[^"\\]|\\.)*")(.*)$/s) ?? [];
  if (!quoted) return worded(term);
  const text = element("bdi", "literal", JSON.parse(quoted));
  return [text, suffix && element("span", "suffix", suffix.replace("^^", ""))];
}

/**
 * @param {Row} row
 * @param {FactList["role"]} role
 */
function content({ terms: [subject, , object], statement }, role) {
  if (statement) {
    const own = statement.startsWith(`${subject} `) && role === "outgoing";
    // The heading of the list has said the subject and the verb.
    const rest = statement
      .slice(subject.length)
      .match(/^ (?:SubClassOf|EquivalentTo|DisjointWith|Domain|Range|Type) (.*)/s);
    return [axiomView((own && rest?.[1]) || statement)];
  }
  if (role === "pairs") return [...termView(subject), element("span", "muted", " → "), ...termView(object)];
  return termView(role === "incoming" ? subject : object);
}

/** @param {Row} row */
function retractButton({ retraction, imported, statement, kind }) {
  if (imported || !retraction) {
    const title = imported ? "An imported file is read-only." : "An update cannot name an anonymous individual.";
    return Object.assign(element("span", "muted fixed", "read-only"), { title });
  }
  const { triple, patterns } = retraction;
  const toggle = () => {
    if (isMarked(triple)) unmark(triple);
    else mark({ action: "remove", text: statement ?? triple, triple, patterns, isAxiom: kind === "axiom" });
  };
  const made = button("link retract", "Retract", toggle);
  made.dataset.triple = triple;
  made.ariaPressed = String(isMarked(triple));
  return made;
}

document.addEventListener("gathered", () => {
  for (const toggle of document.querySelectorAll("button")) {
    if (toggle.dataset.triple) toggle.ariaPressed = String(isMarked(toggle.dataset.triple));
  }
});

/**
 * @param {Row} row
 * @param {FactList["role"]} role
 */
function rowView(row, role) {
  const reasons = element("div", "stack why");
  const why = button("link", "Why", () => {
    const isOpen = why.ariaExpanded !== "true";
    why.ariaExpanded = String(isOpen);
    load(reasons, async (signal) => (isOpen ? whyView(row, signal) : []));
  });
  why.ariaExpanded = "false";
  const origin = row.asserted ? "asserted" : "inferred";
  const actions = element("span", "actions", element("span", `tag ${origin}`, origin), why, retractButton(row));
  const line = element("div", "line", element("span", "value", ...content(row, role)), actions);
  return element("li", `statement ${origin}`, line, reasons);
}

/**
 * @param {FactList} list
 * @param {(list: FactList) => Promise<FactList>} longer
 * @returns {HTMLElement}
 */
function listView(list, longer) {
  const { role, count, listed } = list;
  const size = count > 3 && element("span", "muted", ` ${count.toLocaleString("en")}`);
  const foot = element("div", "");
  const view = element(
    "div",
    "relation",
    element("h4", "", ...heading(list), size),
    element("div", "", element("ul", "", ...listed.map((row) => rowView(row, role))), foot),
  );
  const extend = async () => {
    view.replaceWith(listView(await longer(list), longer));
    return [];
  };
  const rest = (count - listed.length).toLocaleString("en");
  if (listed.length < count) foot.append(button("link", `Show more of the other ${rest}`, () => load(foot, extend)));
  return view;
}

/**
 * @param {Dossier} dossier
 * @param {boolean} inferred
 */
function factsView({ iri, lists, obstacle, warnings: remarks = [] }, inferred) {
  /** @param {FactList} list */
  const longer = async (list) => {
    /** @type {Dossier} */
    const found = await call("page/entity", { iri, inferred, expand: `${list.key} ${list.listed.length * 5}` });
    return found.lists.find(({ key }) => key === list.key) ?? list;
  };
  /** @type {(title: string, roles: string[]) => Child} */
  const part = (title, roles) => {
    const views = lists.filter(({ role }) => roles.includes(role)).map((list) => listView(list, longer));
    return views.length > 0 && element("section", "part", element("h3", "", title), ...views);
  };
  return [
    obstacle && note("warning", `Only what is asserted is shown: ${obstacle}.`),
    part("Facts", ["outgoing", "pairs"]),
    part("Annotations", ["annotation"]),
    part("What refers to it", ["incoming", "mention"]),
    lists.length === 0 && element("p", "muted", "Nothing is said of it."),
    ...warnings(remarks),
  ];
}

/**
 * @param {string} iri
 * @param {AbortSignal} signal
 */
export async function entityView(iri, signal) {
  /** @type {(inferred: boolean) => Promise<Dossier>} */
  const ask = (inferred) => call("page/entity", { iri, inferred }, signal);
  const whole = ask(true);
  const quick = await Promise.race([whole.catch(() => null), new Promise((done) => setTimeout(done, PATIENCE_MS))]);
  /** @type {Dossier} */
  const first = quick ?? (await ask(false));
  const facts = element("div", "stack", ...factsView(first, Boolean(quick)));
  if (!quick) {
    const waiting = element("p", "muted working", "Working out what is inferred…");
    facts.prepend(waiting);
    whole.then(
      (dossier) => fill(facts, ...factsView(dossier, true)),
      (error) => waiting.replaceWith(note("warning", `Only what is asserted is shown: ${error.message}`)),
    );
  }
  const title = element("h2", "", caption(iri, first.label));
  const top = element("div", "row", kindMark(first.kind), title, element("span", "tag", kindName(first.kind)));
  const adding = element("details", "", element("summary", "", "Add a fact"), addingForm(first));
  return {
    kind: first.kind,
    views: [element("div", "stack tight", top, element("code", "muted", iri)), adding, facts],
  };
}
