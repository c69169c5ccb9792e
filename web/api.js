// Calls the server, and asks for its token when it wants one.

import { byId } from "./dom.js";

const TOKEN = "owlrev-token";

/** @returns {Promise<boolean>} Whether one was given. */
function askForToken() {
  const dialog = byId("login", HTMLDialogElement);
  if (!dialog.open) {
    dialog.returnValue = "";
    dialog.showModal();
  }
  return new Promise((resolve) => {
    const closed = () => {
      const isGiven = dialog.returnValue === "given";
      if (isGiven) sessionStorage.setItem(TOKEN, byId("token", HTMLInputElement).value);
      resolve(isGiven);
    };
    dialog.addEventListener("close", closed, { once: true });
  });
}

/**
 * Gives the response if it is a success, and otherwise throws the server's message.
 * @param {string} route
 * @param {Fields} fields
 * @param {string} accept
 * @param {AbortSignal} [signal]
 * @returns {Promise<Response>}
 */
export async function send(route, fields, accept, signal) {
  const pairs = Object.entries(fields).flatMap(([name, value]) => [value ?? []].flat().map((it) => [name, `${it}`]));
  const token = sessionStorage.getItem(TOKEN);
  const headers = { Accept: accept, ...(token && { Authorization: `Bearer ${token}` }) };
  const response = await fetch(route, { method: "POST", body: new URLSearchParams(pairs), headers, signal }).catch(
    (cause) => Promise.reject(new Error("The server cannot be reached.", { cause })),
  );
  if (response.ok) return response;
  if (response.status === 401 && (await askForToken())) return send(route, fields, accept, signal);
  const report = await response.json().catch(() => ({}));
  throw new Error(report.message ?? `The server answered ${response.status}.`);
}

/**
 * @template T
 * @param {string} route
 * @param {Fields} [fields]
 * @param {AbortSignal} [signal]
 * @returns {Promise<T>}
 */
export async function call(route, fields = {}, signal) {
  return (await send(route, fields, "application/json", signal)).json();
}

/** @param {Response} response */
export function warningsOf(response) {
  return response.headers.get("Owlrev-Warning")?.split(", ").map(decodeURIComponent) ?? [];
}
