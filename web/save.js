// The changes to each source file as a diff, and the ways to keep them: saving in place, or downloading.

import { call, send } from "./api.js";
import { button, byId, counted, element, failure, load, note, warnings } from "./dom.js";
import { download } from "./download.js";
import { refreshStatus } from "./status.js";

/** @typedef {{ name: string, path: string, is_changed: boolean, diff: string }} SourceFile */

const SHOWN_LINES = 400;
/** @type {Record<string, string>} */
const LINE_KINDS = { "+": "add", "-": "remove", "@": "hunk" };

/** @param {string[]} lines */
function diffView(lines) {
  const view = Object.assign(element("pre", "diff"), { tabIndex: 0 });
  /** @param {number} start */
  const showFrom = (start) => {
    const end = start + Math.max(SHOWN_LINES, 4 * start);
    for (const line of lines.slice(start, end))
      view.append(element("span", LINE_KINDS[line.charAt(0)] ?? "", `${line}\n`));
    if (end >= lines.length) return;
    const more = button("link", `Show more of the other ${counted(lines.length - end, "line")}`, () => {
      more.remove();
      showFrom(end);
    });
    view.append(more);
  };
  showFrom(0);
  return view;
}

/**
 * @param {SourceFile} file
 * @param {number} number
 */
function fileView({ name, path, is_changed, diff }, number) {
  const title = Object.assign(element("h2", "", element("bdi", "", name)), { title: path });
  if (!is_changed) return element("section", "card row", title, element("span", "muted", "unchanged"));
  const all = diff.replace(/\r?\n$/, "").split(/\r?\n/);
  const lines = all.slice(
    Math.max(
      0,
      all.findIndex((line) => line.startsWith("@@")),
    ),
  );
  const count = (/** @type {string} */ sign) => lines.filter((line) => line.startsWith(sign)).length;
  const size = element(
    "span",
    "muted grow",
    `${counted(count("-"), "line")} removed, ${count("+").toLocaleString("en")} added`,
  );
  const notices = element("div", "stack");
  const fetchFile = () =>
    load(notices, async (signal) => download(await send("file", { number }, "*/*", signal), name.replace(/\.gz$/, "")));
  const get = Object.assign(button("", "Download", fetchFile), { ariaLabel: `Download ${name}` });
  return element("section", "card file", element("div", "row", title, size, get), notices, diffView(lines));
}

function exportView() {
  const notices = element("div", "stack");
  /** @param {AbortSignal} signal */
  const exportAll = async (signal) => {
    const response = await send("export", {}, "text/turtle, application/trig;q=0.9", signal);
    return download(response, response.headers.get("Content-Type")?.includes("trig") ? "export.trig" : "export.ttl");
  };
  const words = element("span", "muted grow", "An export is all the data as one new Turtle or TriG file.");
  const row = element(
    "div",
    "row",
    words,
    button("", "Export", () => load(notices, exportAll)),
  );
  return element("section", "card", row, notices);
}

/** @param {number} version The one whose diffs are on show. */
async function save(version) {
  /** @type {{ files: string[], warnings: string[] }} */
  const saved = await call("save", { version });
  return element(
    "div",
    "stack",
    note("success", `Saved ${counted(saved.files.length, "file")}.`),
    ...warnings(saved.warnings),
  );
}

/** @param {AbortSignal} signal */
async function filesView(signal) {
  /** @type {{ can_save: boolean, version: number, files: SourceFile[] }} */
  const { can_save, version, files } = await call("page/files", {}, signal);
  const changed = files.filter((file) => file.is_changed).length;
  const title = changed > 0 ? `Changes to ${counted(changed, "file")}` : "No file has unsaved changes";
  const how = can_save
    ? "Saving edits the files in place, and leaves the rest of their text as it is."
    : "This server never changes its source files. Download the edited ones, or start it with --allow-save.";
  const write = () => showSave(() => save(version).catch(failure));
  const words = element("div", "grow", element("h2", "", title), element("p", "muted", how));
  const top = element("section", "card row", words, can_save && changed > 0 && button("primary", "Save", write));
  return [top, ...files.map(fileView)];
}

/**
 * @param {() => Promise<Child>} [first] Something to do before, which gives a note.
 * @returns {Promise<boolean>}
 */
export function showSave(first) {
  /** @param {AbortSignal} signal */
  const make = async (signal) => {
    const message = await first?.();
    await refreshStatus();
    const files = await filesView(signal).catch((error) => [failure(error)]);
    return [element("div", "stack", message, ...files, exportView())];
  };
  return load(byId("save-result", HTMLElement), make, { cancellable: !first });
}
