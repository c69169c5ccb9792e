// Consistency, and the repair of a knowledge base that lacks it.

import { call } from "./api.js";
import { setUpWhy, showCoherence } from "./coherence.js";
import { byId, element, fill, load, note, onSubmit, outdate, warnings } from "./dom.js";
import { factList, titled } from "./facts.js";
import { justifications } from "./graph.js";
import { startPlan } from "./plan.js";
import { offerSemantics } from "./semantics.js";

export function showConsistency() {
  return load(byId("repair-check", HTMLElement), async (signal) => {
    /** @type {{ conflict: Reason | null, inferredSame: Listing<Fact>, mend: string | null, warnings: string[] }} */
    const check = await call("page/check", {}, signal);
    const [form, coherent] = [byId("repair-form", HTMLElement), byId("repair-coherent", HTMLInputElement)];
    const classes = byId("repair-coherence", HTMLElement);
    form.hidden = !check.conflict;
    if (check.conflict) fill(classes);
    else showCoherence(classes, () => ([form.hidden, coherent.checked] = [false, true]));
    const verdict = check.conflict
      ? element(
          "section",
          "card",
          element("h2", "", "The knowledge base is inconsistent"),
          element("p", "muted", "It entails everything until it is repaired. This is one of its conflicts."),
          ...justifications({ count: 1, listed: [check.conflict], cuts: {} }).views,
          check.mend && element("p", "", "To keep the value, run this as an update under the plain semantics:"),
          check.mend && Object.assign(element("pre", "command", check.mend), { tabIndex: 0 }),
        )
      : note("success", "The knowledge base is consistent.");
    const same = titled("Inferred to be the same individual", factList("unmet", check.inferredSame));
    return [element("div", "stack", ...warnings(check.warnings), verdict, same)];
  });
}

/** @param {string[]} names The semantics that can repair. */
export function setUpRepair(names) {
  const [form, result] = [byId("repair-form", HTMLFormElement), byId("repair-result", HTMLElement)];
  offerSemantics(byId("repair-semantics", HTMLSelectElement), names);
  setUpWhy();
  onSubmit(form, (fields) => startPlan(result, fields));
  form.addEventListener("input", () => outdate(result));
  document.addEventListener("applied", () => location.hash === "#repair" && showConsistency());
}
