// Consistency and coherence, and the repair of a knowledge base that lacks either.

import { addressOf, currentAddress, isShowing, restoreForm } from "./address.js";
import { call } from "./api.js";
import { showCoherence } from "./coherence.js";
import { showConflicts } from "./conflicts.js";
import { byId, element, fill, filledFields, load, note, onSubmit, outdate, warnings } from "./dom.js";
import { startPlan } from "./plan.js";
import { offerSemantics } from "./semantics.js";
import { explanation } from "./why.js";

const form = byId("repair-form", HTMLFormElement);

/** @param {string} update */
function mendView(update) {
  const preview = Object.assign(element("a", "", "Preview that"), {
    href: addressOf("update", { update, semantics: "plain" }),
  });
  return note("warning", "A value can be mended instead of removed. ", preview, ".");
}

/**
 * @param {string} title
 * @param {string} words
 */
function offerRepair(title, words) {
  fill(byId("repair-title", HTMLElement), element("h2", "", title), element("p", "muted", words));
  form.hidden = false;
}

function showFaults() {
  const faults = byId("repair-faults", HTMLElement);
  return load(byId("repair-check", HTMLElement), async (signal) => {
    /** @type {{ consistent: boolean, mend: string | null, warnings: string[] }} */
    const check = await call("page/check", {}, signal);
    if (check.consistent) {
      form.hidden = true;
      showCoherence(faults, () => {
        offerRepair(
          "The knowledge base is consistent, but not coherent",
          "A repair removes axioms until every class can have members.",
        );
        byId("coherent", HTMLInputElement).checked = true;
      });
    } else {
      offerRepair(
        "The knowledge base is inconsistent",
        "It entails everything until a repair takes a part out of each conflict.",
      );
      showConflicts(faults);
    }
    return [...warnings(check.warnings), check.mend && mendView(check.mend)];
  });
}

function setUpWhy() {
  const [question, result] = [byId("why-form", HTMLFormElement), byId("why-result", HTMLElement)];
  question.addEventListener("input", () => outdate(result));
  onSubmit(question, ({ fact = "" }) => load(result, (signal) => explanation(fact, signal)));
}

/**
 * @param {string[]} names The semantics that can repair.
 * @returns {Opener}
 */
export function setUpRepair(names) {
  const result = byId("repair-result", HTMLElement);
  offerSemantics(byId("repair-semantics", HTMLSelectElement), names, "maxichoice");
  onSubmit(form, (fields) => startPlan("repair", result, fields));
  form.addEventListener("input", () => outdate(result));
  document.addEventListener("applied", () => currentAddress().view === "repair" && showFaults());
  setUpWhy();
  return (address) => {
    showFaults();
    if (Object.keys(address).length === 0 || isShowing("repair", address)) return;
    restoreForm(form, address);
    startPlan("repair", result, filledFields(form), address);
  };
}
