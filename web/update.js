// The update editor.

import { isShowing, restoreForm } from "./address.js";
import { call } from "./api.js";
import { comparisonView } from "./compare.js";
import { byId, filledFields, load, onSubmit, outdate } from "./dom.js";
import { attachEditor } from "./editor.js";
import { startPlan } from "./plan.js";
import { describe, offerSemantics } from "./semantics.js";

/**
 * @param {string[]} names The semantics.
 * @param {string} usual The server's default.
 * @returns {Opener}
 */
export function setUpUpdate(names, usual) {
  const [form, result] = [byId("update-form", HTMLFormElement), byId("update-result", HTMLElement)];
  const semantics = byId("semantics", HTMLSelectElement);
  const editor = attachEditor(byId("update-text", HTMLTextAreaElement));
  const explain = () => {
    byId("semantics-help", HTMLElement).textContent = `${semantics.value}: ${describe(semantics.value)}`;
  };
  /** @param {string} name */
  const preview = (name) => {
    semantics.value = name;
    explain();
    form.requestSubmit();
  };
  offerSemantics(semantics, names, usual);
  explain();
  semantics.addEventListener("input", explain);
  form.addEventListener("input", () => outdate(result));
  onSubmit(form, (fields, submitter) => {
    if (!fields.update) return editor.focus();
    if (submitter?.id !== "compare") return startPlan("update", result, fields);
    const shared = { ...fields, semantics: undefined };
    return load(result, async (signal) => comparisonView(await call("page/compare", shared, signal), preview));
  });
  return (address) => {
    if (!address.update || isShowing("update", address)) return editor.focus();
    restoreForm(form, address);
    editor.refresh();
    explain();
    return startPlan("update", result, filledFields(form), address);
  };
}
