// A field that finds entities by label or name as one types.

import { call } from "./api.js";
import { element, fill } from "./dom.js";
import { brief, caption, kindMark } from "./names.js";

const PAUSE_MS = 80;
let pickers = 0;

/**
 * @param {Entity} entity
 * @param {string} id
 */
function matchView({ iri, label, kind, matched }, id) {
  const synonym = matched && matched !== label && element("span", "muted", " also ", element("bdi", "", matched));
  const name = caption(iri, label);
  const exact = name.textContent !== brief(iri) && element("code", "", brief(iri));
  const words = element("span", "fact", element("span", "", name, synonym), exact);
  return Object.assign(element("li", "", kindMark(kind), words), { id, role: "option" });
}

/**
 * @param {HTMLInputElement} input
 * @param {object} settings
 * @param {(entity: Entity) => void} settings.pick
 * @param {() => string[]} [settings.kinds] The kinds of entity to find; by default all.
 * @param {(text: string) => Entity[]} [settings.extras] What to offer before those that are found.
 */
export function attachPicker(input, { pick, kinds = () => [], extras = () => [] }) {
  const list = Object.assign(element("ul", "matches"), { id: `matches-${++pickers}`, role: "listbox", hidden: true });
  /** @type {Entity[]} */
  let offered = [];
  let active = 0;
  let search = new AbortController();
  let searching = Promise.resolve();

  /** @param {number} position */
  const activate = (position) => {
    active = position;
    for (const [at, item] of [...list.children].entries())
      item.ariaSelected = String(at === active && at < offered.length);
    input.setAttribute("aria-activedescendant", list.children[active]?.id ?? "");
    list.children[active]?.scrollIntoView({ block: "nearest" });
  };
  const close = () => {
    search.abort();
    offered = [];
    list.hidden = true;
    input.ariaExpanded = "false";
  };
  /** @param {Entity | undefined} entity */
  const take = (entity) => {
    if (!entity) return;
    close();
    pick(entity);
  };
  /**
   * @param {Entity[]} entities
   * @param {string | false} remark
   */
  const show = (entities, remark) => {
    offered = entities;
    const items = entities.map((entity, at) => matchView(entity, `${list.id}-${at}`));
    for (const [at, item] of items.entries()) item.addEventListener("click", () => take(entities[at]));
    fill(list, ...items, remark && element("li", "muted", remark));
    list.hidden = false;
    input.ariaExpanded = "true";
    activate(0);
  };
  const find = async () => {
    search.abort();
    const { signal } = (search = new AbortController());
    const text = input.value.trim();
    if (text === "") return extras("").length > 0 ? show(extras(""), false) : close();
    await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
    try {
      /** @type {Matches} */
      const { listed, complete } = await call("page/search", { text, kind: kinds() }, signal);
      const first = extras(text).filter((extra) => !listed.some(({ iri }) => iri === extra.iri));
      const all = [...first, ...listed];
      show(all, all.length === 0 ? "Nothing has such a name or label." : !complete && "Type more to find others.");
    } catch (error) {
      if (!signal.aborted) show([], error instanceof Error && error.message);
    }
  };

  Object.assign(input, { role: "combobox", ariaAutoComplete: "list", ariaExpanded: "false", autocomplete: "off" });
  input.spellcheck = false;
  input.setAttribute("aria-controls", list.id);
  input.after(list);
  for (const event of ["input", "focus"]) input.addEventListener(event, () => (searching = find()));
  input.addEventListener("blur", close);
  // The field keeps the focus, or the list would close before the click.
  list.addEventListener("mousedown", (event) => event.preventDefault());
  input.addEventListener("keydown", async (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.key === "Escape") close();
    if (event.isComposing || (!step && event.key !== "Enter")) return;
    event.preventDefault();
    if (step) return activate((active + step + offered.length) % (offered.length || 1));
    // Enter means the best match for all that was typed.
    await searching;
    take(offered[active]);
  });
}
