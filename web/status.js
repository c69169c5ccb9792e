// The state of the server: shown in the header, and the source of the prefixes.

import { call } from "./api.js";
import { byId, counted, element, fill } from "./dom.js";

/** @type {[name: string, namespace: string][]} */
let prefixes = [];

export async function refreshStatus() {
  /** @type {Status} */
  const status = await call("status");
  prefixes = Object.entries(status.prefixes).sort(([, one], [, other]) => other.length - one.length);
  fill(
    byId("status", HTMLElement),
    `${counted(status.triples, "triple")} · version ${status.version}`,
    status.unique_names && element("span", "tag", "Unique names"),
    status.durable ? element("span", "tag success", "Stored") : element("span", "tag warning", "In memory only"),
  );
  return status;
}

/** @param {string} iri */
export function shorten(iri) {
  const found = prefixes.find(([, start]) => iri.startsWith(start) && /^[\w-]+$/.test(iri.slice(start.length)));
  return found ? `${found[0]}:${iri.slice(found[1].length)}` : `<${iri}>`;
}
