// The state of the server: shown in the header, and the source of the prefixes.

import { call } from "./api.js";
import { byId, counted, element, fill } from "./dom.js";

/** @type {[name: string, namespace: string][]} */
let prefixes = [];
/** @type {number | undefined} */
let version;

/** Sends the event "changed" if the knowledge base is at another version than before. */
export async function refreshStatus() {
  /** @type {Status} */
  const status = await call("status");
  prefixes = Object.entries(status.prefixes).sort(([, one], [, other]) => other.length - one.length);
  fill(
    byId("status", HTMLElement),
    element("span", "", `${counted(status.triples, "triple")} · version ${status.version}`),
    status.unique_names && element("span", "tag", "Unique names"),
    status.durable ? element("span", "tag success", "Stored") : element("span", "tag warning", "In memory only"),
  );
  const isChanged = version !== undefined && version !== status.version;
  version = status.version;
  if (isChanged) document.dispatchEvent(new Event("changed"));
  return status;
}

/** @param {string} iri */
export function shorten(iri) {
  const usable = prefixes.filter(([prefix]) => !ambiguous.has(prefix));
  const found = usable.find(([, start]) => iri.startsWith(start) && /^\w[\w-]*$/.test(iri.slice(start.length)));
  return found ? `${found[0]}:${iri.slice(found[1].length)}` : `<${iri}>`;
}

/** @type {Set<string>} Prefixes that a request gave another meaning, so that a name in its plan may have either. */
const ambiguous = new Set();

/** @param {string} request */
export function notePrefixes(request) {
  for (const [, name = "", namespace] of request.matchAll(/PREFIX\s*([^\s:]*):\s*<([^>]*)>/gi)) {
    if (prefixes.some(([known, start]) => known === name && start !== namespace)) ambiguous.add(name);
  }
}

/**
 * The IRI that a prefixed name, or one in angle brackets, stands for.
 * @param {string} name
 */
export function expand(name) {
  if (name.startsWith("<")) return name.slice(1, -1);
  const found = prefixes.find(([prefix]) => name.startsWith(`${prefix}:`) && !ambiguous.has(prefix));
  return found && found[1] + name.slice(found[0].length + 1);
}
