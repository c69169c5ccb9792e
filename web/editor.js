// A SPARQL editor with highlighting, and completion of keywords, variables, names and labels.

import { call } from "./api.js";
import { element, withVisibleControls } from "./dom.js";
import { brief } from "./names.js";
import { shorten } from "./status.js";
import * as mirror from "./vendor/codemirror.js";

/** @import { Completion, CompletionContext, CompletionResult } from "@codemirror/autocomplete" */

const KEYWORDS =
  `SELECT DISTINCT WHERE ASK CONSTRUCT DESCRIBE DELETE INSERT DATA PREFIX FILTER OPTIONAL UNION MINUS GRAPH
  VALUES BIND EXISTS NOT ORDER GROUP HAVING LIMIT OFFSET COUNT`.split(/\s+/);

const { EditorView, tags } = mirror;

const COLOURS = mirror.HighlightStyle.define([
  { tag: [tags.keyword, tags.standard(tags.variableName)], color: "var(--accent)", fontWeight: "600" },
  { tag: [tags.local(tags.variableName), tags.special(tags.variableName)], color: "var(--amber)" },
  { tag: [tags.string, tags.number, tags.meta], color: "var(--green)" },
  { tag: tags.atom, color: "var(--teal)" },
  { tag: tags.comment, color: "var(--muted)", fontStyle: "italic" },
]);

const THEME = EditorView.theme({
  "&": { maxHeight: "45vh", border: "1px solid var(--line)", borderRadius: "7px", background: "var(--well)" },
  "&.cm-focused": { outline: "2px solid var(--accent)", outlineOffset: "-1px" },
  ".cm-scroller": { font: "13px/1.55 var(--mono)", overflow: "auto" },
  ".cm-content": { minHeight: "76px", padding: "8px 5px", caretColor: "var(--text)" },
  ".cm-placeholder": { color: "var(--muted)" },
  ".cm-tooltip": {
    border: "1px solid var(--line)",
    borderRadius: "7px",
    background: "var(--card)",
    overflow: "hidden",
  },
  ".cm-tooltip.cm-tooltip-autocomplete > ul": { font: "13px/1.5 system-ui, sans-serif", maxHeight: "16em" },
  ".cm-tooltip.cm-tooltip-autocomplete > ul > li": { padding: "4px 10px" },
  ".cm-tooltip-autocomplete ul li[aria-selected]": { background: "var(--accent-wash)", color: "var(--text)" },
  ".cm-completionLabel": { unicodeBidi: "isolate" },
  ".cm-completionDetail": { marginLeft: "12px", color: "var(--muted)", font: "12px var(--mono)" },
});

/**
 * @param {string} text
 * @returns {Promise<Completion[]>}
 */
async function namesLike(text) {
  /** @type {Matches} Typing goes on without them if the server does not answer. */
  const { listed } = await call("page/search", { text }).catch(() => ({ listed: [] }));
  return listed.map(({ iri, label }) => ({
    label: withVisibleControls(label ?? brief(iri)),
    detail: label ? brief(iri) : undefined,
    apply: shorten(iri),
  }));
}

/**
 * @param {CompletionContext} context
 * @returns {Promise<CompletionResult | null>}
 */
async function complete(context) {
  const before = context.state.sliceDoc(context.state.doc.lineAt(context.pos).from, context.pos);
  // What is left open here is a string, a comment, or a label in backticks, which may hold spaces.
  const open = before.replace(/"(?:[^"\\]|\\.)*"|`[^`]*`|<[^<>\s]*>/g, " ");
  if (/["#]/.test(open)) return null;
  const typed = open.match(/`.*$|[?$]?[\p{L}\p{N}_:-]*$/u)?.[0] ?? "";
  const from = context.pos - typed.length;
  if (/^[?$]/.test(typed)) {
    const variables = new Set(context.state.doc.toString().match(/[?$]\w+/g));
    return { from, options: [...variables].filter((label) => label !== typed).map((label) => ({ label })) };
  }
  if (!context.explicit && (/^\d*$/.test(typed) || (typed.length < 2 && typed !== ":"))) return null;
  if (KEYWORDS.includes(typed)) return null;
  const keywords = KEYWORDS.filter((word) => word.startsWith(typed.toUpperCase())).map((label) => ({ label }));
  return { from, options: [...keywords, ...(await namesLike(typed.replace(/^`/, "")))], filter: false };
}

/** Left to itself, Chromium carries the colour of replaced text over in a style attribute, which the policy forbids. */
const REPLACING = EditorView.domEventHandlers({
  beforeinput(event, view) {
    // The editor may not have heard of the latest selection yet.
    const selection = /** @type {Partial<Document>} */ (view.root).getSelection?.();
    const range = selection?.rangeCount ? selection.getRangeAt(0) : undefined;
    if (event.inputType !== "insertText" || event.data === null || !range || range.collapsed) return false;
    const from = view.posAtDOM(range.startContainer, range.startOffset);
    const to = view.posAtDOM(range.endContainer, range.endOffset);
    const insert = view.state.toText(event.data);
    view.dispatch({
      changes: { from, to, insert },
      selection: { anchor: from + insert.length },
      userEvent: "input.type",
    });
    return true;
  },
});

/**
 * Puts an editor in the place of a text area, which stays in its form and holds the text.
 * @param {HTMLTextAreaElement} area
 */
export function attachEditor(area) {
  const host = element("div", "editor");
  // In a shadow root CodeMirror adopts its styles. Elsewhere it writes a <style>, which the security policy forbids.
  const root = host.attachShadow({ mode: "open" });
  area.after(host);
  area.hidden = true;
  const view = new EditorView({
    root,
    parent: root,
    doc: area.value,
    extensions: [
      mirror.StreamLanguage.define(mirror.sparql),
      mirror.syntaxHighlighting(COLOURS),
      mirror.bracketMatching(),
      mirror.highlightSpecialChars(),
      mirror.history(),
      mirror.autocompletion({ override: [complete], icons: false }),
      mirror.keymap.of([
        { key: "Tab", run: mirror.acceptCompletion },
        ...mirror.standardKeymap,
        ...mirror.historyKeymap,
      ]),
      mirror.placeholder(area.placeholder),
      THEME,
      REPLACING,
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": area.dataset.label ?? "" }),
      EditorView.updateListener.of(({ docChanged, state }) => {
        if (!docChanged || area.value === state.doc.toString()) return;
        area.value = state.doc.toString();
        area.dispatchEvent(new Event("input", { bubbles: true }));
      }),
    ],
  });
  return {
    focus: () => view.focus(),
    /** Shows what was put into the text area. */
    refresh: () => view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert: area.value } }),
  };
}
