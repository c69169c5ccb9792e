// Finding an entity, by the search field or the class tree, and showing it.

import { addressOf, remember } from "./address.js";
import { byId, element, load } from "./dom.js";
import { entityView } from "./entity.js";
import { showGathered } from "./gathered.js";
import { attachPicker } from "./picker.js";
import { showTree } from "./tree.js";

export function setUpSearch() {
  const input = byId("search", HTMLInputElement);
  /** @param {Entity} entity */
  const pick = ({ iri }) => {
    input.value = "";
    input.blur();
    location.hash = addressOf("browse", { iri });
  };
  attachPicker(input, { pick });
  addEventListener("keydown", (event) => {
    const target = event.composedPath()[0];
    const isTyping = target instanceof HTMLElement && (target.isContentEditable || target.matches("input, select"));
    if (event.key !== "/" || isTyping || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    input.focus();
  });
}

/** @param {Record<string, string>} fields */
export function showBrowse({ iri }) {
  remember("browse", { iri });
  showGathered();
  byId("browse-view", HTMLElement).classList.toggle("chosen", Boolean(iri));
  scrollTo(0, 0);
  return load(byId("entity", HTMLElement), async (signal) => {
    let selected;
    try {
      if (!iri)
        return [element("p", "intro", "Pick a class in the tree, or search for anything by its label or name.")];
      const { kind, views } = await entityView(iri, signal);
      if (kind === "class") selected = iri;
      return views;
    } finally {
      if (!signal.aborted) showTree(selected);
    }
  });
}
