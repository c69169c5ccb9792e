// Builds elements. Strings only ever become text nodes, so data cannot become markup.

/** Embeddings, overrides and isolates. One that is left open, or closes too much, reorders the text around it. */
const DIRECTION_CONTROLS = /[\u202A-\u202E\u2066-\u2069]/g;

/** @param {string} text */
export function withVisibleControls(text) {
  return text.replace(DIRECTION_CONTROLS, (control) => `\\u${control.charCodeAt(0).toString(16).toUpperCase()}`);
}

/**
 * @template {Element} E
 * @param {E} element
 * @param {Child[]} children
 */
export function fill(element, ...children) {
  const present = children.flatMap((child) => (child ? [child] : []));
  element.replaceChildren(...present.map((child) => (typeof child === "string" ? withVisibleControls(child) : child)));
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {string} className
 * @param {Child[]} children
 */
export function element(tag, className, ...children) {
  return fill(Object.assign(document.createElement(tag), className ? { className } : {}), ...children);
}

/**
 * @param {string} className
 * @param {string} text
 * @param {() => unknown} action
 * @param {string} [key] Presses it while the focus is in a plan.
 */
export function button(className, text, action, key) {
  const made = element("button", className, text, key && !/\d/.test(key) && element("kbd", "", key.toUpperCase()));
  made.type = "button";
  made.addEventListener("click", action);
  if (key) made.setAttribute("aria-keyshortcuts", key);
  return made;
}

/**
 * @template {Element} E
 * @param {string} id
 * @param {new () => E} type
 */
export function byId(id, type) {
  const found = document.getElementById(id);
  if (found instanceof type) return found;
  throw new Error(`the page lacks #${id}`);
}

/**
 * @param {"error" | "warning" | "success"} tone
 * @param {Child[]} children
 */
export function note(tone, ...children) {
  const made = element("p", `note ${tone}`, ...children);
  made.role = tone === "error" ? "alert" : "status";
  return made;
}

/** @param {unknown} error */
export function failure(error) {
  return note("error", error instanceof Error ? error.message : String(error));
}

/** @param {string[]} messages */
export function warnings(messages) {
  const first = messages.slice(0, 3).map((message) => note("warning", message));
  const summary = element("summary", "", counted(messages.length - first.length, "more warning"));
  const rest = element("details", "", summary, element("pre", "", messages.slice(first.length).join("\n")));
  return messages.length > first.length ? [...first, rest] : first;
}

/**
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/** @type {WeakMap<Element, AbortController>} */
const running = new WeakMap();

/**
 * Shows in `place` what `make` gives, or why it failed. Whatever was being made for that place is cancelled.
 * @param {HTMLElement} place
 * @param {(signal: AbortSignal) => Promise<Child[]>} make
 * @param {{ cancellable?: boolean }} [options] A change that was sent cannot be called back.
 * @returns {Promise<boolean>} Whether it was shown.
 */
export async function load(place, make, { cancellable = true } = {}) {
  running.get(place)?.abort();
  const controller = new AbortController();
  running.set(place, controller);
  const cancel = button("link", "Cancel", () => {
    controller.abort();
    fill(place, note("warning", "Cancelled."));
  });
  const enable = () => {
    place.inert = false;
    place.classList.remove("outdated");
  };
  // Quick answers replace the old content at once, without a flicker.
  const timer = setTimeout(() => {
    if (controller.signal.aborted) return;
    enable();
    fill(place, element("p", "row muted working", "Working…", cancellable && cancel));
  }, 300);
  place.inert = true;
  const [children, isMade] = await make(controller.signal).then(
    (made) => /** @type {const} */ ([made, true]),
    (error) => /** @type {const} */ ([[failure(error)], false]),
  );
  clearTimeout(timer);
  if (controller.signal.aborted) return false;
  enable();
  fill(place, ...children);
  return isMade;
}

/**
 * Disables what is on show, or on its way, since it answers a request that has been edited.
 * @param {HTMLElement} place
 */
export function outdate(place) {
  running.get(place)?.abort();
  place.querySelector(":scope > .working")?.remove();
  place.inert = true;
  place.classList.add("outdated");
}

/**
 * A part that is loaded when it is first opened.
 * @param {string} summary
 * @param {(signal: AbortSignal) => Promise<Child[]>} make
 */
export function disclosure(summary, make) {
  const content = element("div", "stack");
  const details = element("details", "", element("summary", "", summary), content);
  details.addEventListener("toggle", () => load(content, make), { once: true });
  return details;
}

/** @param {HTMLFormElement} form */
export function filledFields(form) {
  const filled = [...new FormData(form)].filter(([, value]) => value !== "");
  return Object.fromEntries(filled.map(([name, value]) => [name, String(value)]));
}

/**
 * Calls `action` with the filled fields of a form when it is submitted, which Ctrl+Enter does too.
 * @param {HTMLFormElement} form
 * @param {(fields: Record<string, string>, submitter: HTMLElement | null) => unknown} action
 */
export function onSubmit(form, action) {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    action(filledFields(form), event.submitter);
  });
  form.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    form.requestSubmit();
  });
}
