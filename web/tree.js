// The class tree, one level at a time, with the number of subclasses and members of each class.

import { call } from "./api.js";
import { button, byId, counted, element, fill, load, note } from "./dom.js";
import { nameView } from "./names.js";

const NOTHING = "http://www.w3.org/2002/07/owl#Nothing";
const SHOWN_CLASSES = 100;

const place = byId("tree", HTMLElement);
const mode = byId("tree-mode", HTMLSelectElement);
/** @type {Set<string>} */
const opened = new Set();
/** @type {string | undefined} */
let selected;
let isCurrent = false;

/**
 * @param {Map<string, HTMLElement>} slots
 * @param {AbortSignal} signal
 */
async function addMembers(slots, signal) {
  try {
    /** @type {{ counts: Record<string, number>, inferred: boolean }} */
    const { counts, inferred } = await call("page/members", { class: [...slots.keys()], inferred: mode.value }, signal);
    for (const [iri, slot] of slots) {
      const count = counts[iri] ?? 0;
      if (count > 0)
        fill(slot, count.toLocaleString("en")).title = counted(count, inferred ? "member" : "asserted member");
    }
  } catch (error) {
    for (const slot of slots.values()) fill(slot, "?").title = `Not counted: ${error}`;
  }
}

/**
 * @param {Subclass} subclass
 * @param {HTMLElement} members
 * @param {boolean} isUnsatisfiable
 * @param {AbortSignal} signal
 */
async function branchView({ iri, label, subclasses }, members, isUnsatisfiable, signal) {
  const name = nameView(iri, label);
  name.classList.toggle("unsatisfiable", isUnsatisfiable);
  const below = element("div", "");
  const toggle = button("twisty", "", () => {
    const isOpen = !opened.delete(iri);
    if (isOpen) opened.add(iri);
    toggle.ariaExpanded = String(isOpen);
    load(below, async () => (isOpen ? levelView(iri, signal) : [])).then(markSelected);
  });
  toggle.ariaLabel = `Subclasses of ${name.textContent}`;
  toggle.ariaExpanded = String(opened.has(iri));
  toggle.disabled = subclasses === 0;
  const size = subclasses > 0 && element("span", "subclasses", subclasses.toLocaleString("en"));
  if (size) size.title = subclasses === 1 ? "1 direct subclass" : `${subclasses} direct subclasses`;
  const row = element("div", "branch", toggle, name, size, members);
  row.dataset.iri = iri;
  if (opened.has(iri) && subclasses > 0) fill(below, ...(await levelView(iri, signal)));
  return element("li", "", row, below);
}

/**
 * @param {string | undefined} parent
 * @param {AbortSignal} signal
 * @returns {Promise<Child[]>}
 */
async function levelView(parent, signal, shown = SHOWN_CLASSES) {
  /** @type {Level} */
  const level = await call("page/subclasses", { parent, shown, inferred: mode.value, reveal: selected }, signal);
  if (!parent) for (const iri of level.path.slice(0, -1)) opened.add(iri);
  if (!parent && level.count === 0) return [element("p", "muted", "There are no named classes.")];
  const slots = new Map();
  const branches = level.listed.map((subclass) => {
    slots.set(subclass.iri, element("span", "members"));
    return branchView(subclass, slots.get(subclass.iri), [parent, subclass.iri].includes(NOTHING), signal);
  });
  const list = element("ul", "", ...(await Promise.all(branches)));
  addMembers(slots, signal);
  const whole = element("div", "level", list);
  const rest = level.count - level.listed.length;
  const showMore = () => load(whole, () => levelView(parent, signal, shown * 5)).then(markSelected);
  if (rest > 0) whole.append(button("link", `Show more of the other ${rest.toLocaleString("en")}`, showMore));
  return [!parent && level.obstacle && note("warning", `This is the asserted tree: ${level.obstacle}.`), whole];
}

/** @returns {HTMLElement | undefined} The first row of the selected class. */
function markSelected() {
  const rows = [...place.querySelectorAll("div")].filter((row) => row.dataset.iri);
  for (const row of rows) row.ariaCurrent = String(row.dataset.iri === selected);
  return rows.find((row) => row.dataset.iri === selected);
}

/** @param {string} [iri] The class to select, and to open the way to. */
export async function showTree(iri) {
  selected = iri;
  if (!isCurrent || (iri && !markSelected())) {
    isCurrent = true;
    if (!(await load(place, (signal) => levelView(undefined, signal)))) isCurrent = false;
  }
  const row = markSelected();
  const top = (row?.offsetTop ?? place.scrollTop) - place.scrollTop;
  if (top < 0 || top > place.clientHeight - 30) place.scrollBy(0, top - place.clientHeight / 3);
}

document.addEventListener("changed", () => (isCurrent = false));
mode.addEventListener("input", () => {
  isCurrent = false;
  showTree(selected);
});
