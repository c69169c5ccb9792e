// The list of changes, and undo.

import { call } from "./api.js";
import { button, byId, disclosure, element, load, note } from "./dom.js";
import { factList, plainFact } from "./facts.js";
import { refreshStatus, shorten } from "./status.js";

const PAGE = 25;
const SHOWN_FACTS = 500;

/**
 * @param {string[]} lines In N-Triples.
 * @returns {Listing<Fact>}
 */
function listing(lines) {
  const listed = lines.slice(0, SHOWN_FACTS).map((line) => {
    const text = line.replace(/"(?:[^"\\]|\\.)*"|<([^>]*)>/g, (literal, iri) => (iri ? shorten(iri) : literal));
    return plainFact(text.replace(/^(\S+) rdf:type /, "$1 a "));
  });
  return { count: lines.length, listed };
}

/**
 * @param {Entry} entry
 * @param {boolean} isUndone
 * @param {boolean} isUndoable
 */
function entryView({ number, time, kind, removed, added, semantics, request, undoes }, isUndone, isUndoable) {
  const title = { update: "Update", repair: "Repair", undo: `Undo of change ${undoes}` }[kind];
  const top = element(
    "div",
    "row",
    element("span", "muted", `${number}`),
    element("strong", "", title),
    semantics && element("span", "tag", semantics),
    isUndone && element("span", "tag warning", "undone"),
    element("span", "muted grow", new Date(time).toLocaleString()),
    isUndoable && button("", "Undo", () => undo(number)),
  );
  const facts = disclosure(
    `${removed.toLocaleString("en")} removed, ${added.toLocaleString("en")} added`,
    async (signal) => {
      /** @type {{ remove: string[], add: string[] }} */
      const { remove, add } = await call("change", { number }, signal);
      return [factList("remove", listing(remove)), factList("add", listing(add))];
    },
  );
  return element("li", "entry stack tight", top, request && element("pre", "", request), facts);
}

/**
 * @param {Set<number | undefined>} undone The changes that the later pages undid.
 * @param {number} [before]
 * @returns {Promise<Child[]>}
 */
async function entriesView(undone, before) {
  /** @type {{ changes: Entry[], undoable: number | null }} */
  const { changes, undoable } = await call("history", { before, limit: PAGE });
  for (const entry of changes) undone.add(entry.undoes);
  const items = changes.map((entry) => entryView(entry, undone.has(entry.number), entry.number === undoable));
  const oldest = changes.at(-1)?.number;
  if (oldest === undefined) return [element("p", "muted", "Nothing has been changed yet.")];
  const older = element("div", "stack");
  older.append(
    element(
      "p",
      "",
      button("link", "Show older changes", () => load(older, () => entriesView(undone, oldest))),
    ),
  );
  return [element("ol", "stack", ...items), oldest > 1 && older];
}

/** @param {() => Promise<Child>} [first] Something to do before, which gives a note. */
export function showHistory(first) {
  const make = async () => {
    const message = await first?.();
    await refreshStatus();
    return [element("section", "card", element("h2", "", "History"), message, ...(await entriesView(new Set())))];
  };
  return load(byId("history-result", HTMLElement), make, { cancellable: !first });
}

/** @param {number} change */
function undo(change) {
  const done = () => note("success", `Change ${change} is undone.`);
  return showHistory(() => call("undo", { change }).then(done, (error) => note("error", error.message)));
}
