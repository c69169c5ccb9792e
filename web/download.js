// Hands an answer of the server to the browser as a file.

import { warningsOf } from "./api.js";
import { element, warnings } from "./dom.js";

/**
 * @param {Response} response
 * @param {string} name
 * @returns {Promise<Child[]>} The warnings that came with it.
 */
export async function download(response, name) {
  const href = URL.createObjectURL(await response.blob());
  Object.assign(element("a", ""), { href, download: name }).click();
  // The browser gives no sign of having read it.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
  return warnings(warningsOf(response));
}
