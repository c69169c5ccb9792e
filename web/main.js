// Starts the page, and switches between its views.

import { currentAddress } from "./address.js";
import { call } from "./api.js";
import { setUpSearch, showBrowse } from "./browse.js";
import { byId, load } from "./dom.js";
import { showHistory } from "./history.js";
import { showOverview } from "./overview.js";
import { setUpQuery } from "./query.js";
import { setUpRepair } from "./repair.js";
import { showSave } from "./save.js";
import { refreshStatus } from "./status.js";
import { setUpUpdate } from "./update.js";

const THEME = "owlrev-theme";

/** @param {Record<string, Opener>} views What each does when it is opened. */
function showView(views) {
  const { view, fields } = currentAddress();
  const wanted = Object.hasOwn(views, view) ? view : "overview";
  for (const name of Object.keys(views)) {
    byId(`${name}-view`, HTMLElement).hidden = name !== wanted;
    document.querySelector(`nav a[data-view="${name}"]`)?.setAttribute("aria-current", String(name === wanted));
  }
  document.title = `${byId(`${wanted}-view`, HTMLElement).ariaLabel} · owlrev`;
  views[wanted]?.(fields);
}

function switchTheme() {
  const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  const theme = (document.documentElement.dataset.theme || system) === "dark" ? "light" : "dark";
  document.documentElement.dataset.theme = theme;
  localStorage.setItem(THEME, theme);
}

document.documentElement.dataset.theme = localStorage.getItem(THEME) ?? "";
byId("theme", HTMLElement).addEventListener("click", switchTheme);

const start = async () => {
  const status = await refreshStatus();
  /** @type {{ name: string, repairs: boolean }[]} */
  const semantics = await call("page/setup");
  const names = semantics.map(({ name }) => name);
  const views = {
    overview: showOverview,
    browse: showBrowse,
    update: setUpUpdate(names, status.semantics),
    query: setUpQuery(status.entailment),
    repair: setUpRepair(semantics.filter(({ repairs }) => repairs).map(({ name }) => name)),
    history: () => showHistory(),
    save: () => showSave(),
  };
  setUpSearch();
  addEventListener("hashchange", () => showView(views));
  showView(views);
  return [];
};
load(byId("notices", HTMLElement), start, { cancellable: false });
