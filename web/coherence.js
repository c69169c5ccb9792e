// Unsatisfiable classes, and the arguments by which axioms follow.

import { call } from "./api.js";
import { byId, element, load, note, onSubmit, outdate, warnings } from "./dom.js";
import { factView, titled } from "./facts.js";

/**
 * @typedef {object} Argument A justification, in the order in which it is read.
 * @property {string} conclusion
 * @property {Fact[]} assertions
 * @property {{ axiom: string, part: string | null }[]} steps
 */

/** @param {Argument} argument */
function argumentView({ conclusion, assertions, steps }) {
  const given = assertions.map((fact) => element("li", "", factView(fact)));
  const lines = steps.map(({ axiom, part }) =>
    element(
      "li",
      "fact",
      element("code", "", axiom),
      part && element("span", "muted", "what matters: ", element("mark", "", part)),
    ),
  );
  return titled(`Why ${conclusion}`, element("ol", "stack tight", ...given, ...lines));
}

/**
 * @param {string} heading
 * @param {Listing<string>} names
 */
function nameList(heading, { count, listed }) {
  const more =
    count > listed.length && element("span", "muted", `and ${(count - listed.length).toLocaleString("en")} more`);
  return count > 0 && titled(heading, element("p", "row", ...listed.map((name) => element("code", "", name)), more));
}

/**
 * Shows the classes and properties of a consistent knowledge base that can have no member.
 * @param {HTMLElement} place
 * @param {() => void} offerRepair
 */
export function showCoherence(place, offerRepair) {
  return load(place, async (signal) => {
    /** @type {Record<"roots" | "heirs" | "properties", Listing<string>> & { justifications: Argument[] }} */
    const { roots, heirs, properties, justifications } = await call("page/coherence", {}, signal);
    const empty = nameList("Properties that can relate nothing", properties);
    if (roots.count === 0) return [element("div", "stack", note("success", "Every class can have members."), empty)];
    offerRepair();
    return [
      element(
        "section",
        "card",
        element("h2", "", "Some classes are unsatisfiable"),
        nameList("Roots, to mend first", roots),
        nameList("Classes that inherit it", heirs),
        empty,
        ...justifications.map(argumentView),
      ),
    ];
  });
}

export function setUpWhy() {
  const [form, result] = [byId("why-form", HTMLFormElement), byId("why-result", HTMLElement)];
  form.addEventListener("input", () => outdate(result));
  onSubmit(form, (fields) =>
    load(result, async (signal) => {
      /** @type {{ entailed: boolean, complete: boolean, justifications: Argument[], warnings: string[] }} */
      const found = await call("page/why", fields, signal);
      const more = !found.complete && element("p", "muted", "There are more justifications.");
      const answer = found.entailed
        ? element(
            "section",
            "card",
            element("h2", "", "It is entailed"),
            ...found.justifications.map(argumentView),
            more,
          )
        : note("warning", "It is not entailed.");
      return [element("div", "stack", ...warnings(found.warnings), answer)];
    }),
  );
}
