// Starts the page, and switches between its views.

import { call, send, warningsOf } from "./api.js";
import { byId, element, load, warnings } from "./dom.js";
import { showHistory } from "./history.js";
import { setUpQuery } from "./query.js";
import { setUpRepair, showConsistency } from "./repair.js";
import { refreshStatus } from "./status.js";
import { setUpUpdate } from "./update.js";

const THEME = "owlrev-theme";
const notices = byId("notices", HTMLElement);

/** @type {Record<string, () => unknown>} What each view does when it is opened. */
const VIEWS = {
  update: () => byId("update-text", HTMLElement).focus(),
  query: () => byId("query-text", HTMLElement).focus(),
  repair: showConsistency,
  history: () => showHistory(),
};

function showView() {
  const wanted = Object.hasOwn(VIEWS, location.hash.slice(1)) ? location.hash.slice(1) : "update";
  for (const name of Object.keys(VIEWS)) {
    byId(`${name}-view`, HTMLElement).hidden = name !== wanted;
    document.querySelector(`nav a[href="#${name}"]`)?.setAttribute("aria-current", String(name === wanted));
  }
  VIEWS[wanted]?.();
}

/** @param {AbortSignal} signal */
async function exportData(signal) {
  const response = await send("export", {}, "text/turtle, application/trig;q=0.9", signal);
  const download = response.headers.get("Content-Type")?.includes("trig") ? "export.trig" : "export.ttl";
  const href = URL.createObjectURL(await response.blob());
  Object.assign(element("a", ""), { href, download }).click();
  // The browser gives no sign of having read it.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
  return warnings(warningsOf(response));
}

function switchTheme() {
  const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  const theme = (document.documentElement.dataset.theme || system) === "dark" ? "light" : "dark";
  document.documentElement.dataset.theme = theme;
  localStorage.setItem(THEME, theme);
}

document.documentElement.dataset.theme = localStorage.getItem(THEME) ?? "";
byId("theme", HTMLElement).addEventListener("click", switchTheme);
byId("export", HTMLElement).addEventListener("click", () => load(notices, exportData));

const start = async () => {
  const status = await refreshStatus();
  /** @type {{ name: string, repairs: boolean }[]} */
  const semantics = await call("page/setup");
  setUpUpdate(
    semantics.map(({ name }) => name),
    status.semantics,
  );
  setUpRepair(semantics.filter(({ repairs }) => repairs).map(({ name }) => name));
  setUpQuery(status.entailment);
  addEventListener("hashchange", showView);
  showView();
  return warnings(status.warnings);
};
load(notices, start, { cancellable: false });
