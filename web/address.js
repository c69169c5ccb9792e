// The address of a view, such as `#browse?iri=…`. It holds all that a reload needs.

/** @type {Map<string, string>} The address that each view was last at. */
const latest = new Map();

/**
 * @param {string} view
 * @param {Record<string, string | undefined>} [fields]
 */
export function addressOf(view, fields = {}) {
  const pairs = Object.entries(fields).flatMap(([name, value]) => (value ? [[name, value]] : []));
  return pairs.length > 0 ? `#${view}?${new URLSearchParams(pairs)}` : `#${view}`;
}

export function currentAddress() {
  const [view = "", ...rest] = location.hash.slice(1).split("?");
  return { view, fields: Object.fromEntries(new URLSearchParams(rest.join("?"))) };
}

/**
 * Records where a view has got to, without opening it again. Its link in the header then leads back there.
 * @param {string} view
 * @param {Record<string, string | undefined>} fields
 */
export function remember(view, fields) {
  const address = addressOf(view, fields);
  latest.set(view, address);
  document.querySelector(`nav a[data-view="${view}"]`)?.setAttribute("href", address);
  if (currentAddress().view === view) history.replaceState(null, "", address);
}

/**
 * Whether a view already shows what these fields ask for.
 * @param {string} view
 * @param {Record<string, string>} fields
 */
export function isShowing(view, fields) {
  return latest.get(view) === addressOf(view, fields);
}

/**
 * Sets the controls of a form to the fields of an address, and the others to their defaults.
 * @param {HTMLFormElement} form
 * @param {Record<string, string>} fields
 */
export function restoreForm(form, fields) {
  form.reset();
  for (const [name, value] of Object.entries(fields)) {
    const control = form.elements.namedItem(name);
    if (control instanceof HTMLInputElement && control.type === "checkbox") control.checked = value === control.value;
    else if (control instanceof HTMLElement && "value" in control) control.value = value;
  }
}
