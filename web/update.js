// The update editor.

import { call } from "./api.js";
import { comparisonView } from "./compare.js";
import { byId, load, onSubmit, outdate } from "./dom.js";
import { startPlan } from "./plan.js";
import { describe, offerSemantics } from "./semantics.js";

/**
 * @param {string[]} names The semantics.
 * @param {string} usual The server's default.
 */
export function setUpUpdate(names, usual) {
  const [form, result] = [byId("update-form", HTMLFormElement), byId("update-result", HTMLElement)];
  const semantics = byId("semantics", HTMLSelectElement);
  /** @param {string} name */
  const select = (name) => {
    semantics.value = name;
    byId("semantics-help", HTMLElement).textContent = describe(name);
  };
  /** @param {string} name */
  const preview = (name) => {
    select(name);
    form.requestSubmit();
  };
  offerSemantics(semantics, names);
  select(usual);
  semantics.addEventListener("input", () => select(semantics.value));
  form.addEventListener("input", () => outdate(result));
  onSubmit(form, (fields, submitter) => {
    if (submitter?.id !== "compare") return startPlan(result, fields);
    const shared = { ...fields, semantics: undefined };
    return load(result, async (signal) => comparisonView(await call("page/compare", shared, signal), preview));
  });
}
