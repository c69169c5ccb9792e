// Unsatisfiable classes, and why they are so.

import { call } from "./api.js";
import { element, load, note } from "./dom.js";
import { titled } from "./facts.js";
import { axiomView, worded } from "./names.js";
import { argumentView } from "./why.js";

/**
 * @param {string} heading
 * @param {Listing<string>} names
 */
function nameList(heading, { count, listed }) {
  const more =
    count > listed.length && element("span", "muted", `and ${(count - listed.length).toLocaleString("en")} more`);
  const chips = listed.map((name) => element("span", "chip", ...worded(name)));
  return count > 0 && titled(heading, element("p", "row", ...chips, more));
}

/**
 * Shows the classes and properties of a consistent knowledge base that can have no member.
 * @param {HTMLElement} place
 * @param {() => void} offerRepair
 */
export function showCoherence(place, offerRepair) {
  return load(place, async (signal) => {
    /** @type {Coherence} */
    const { roots, heirs, properties, justifications } = await call("page/coherence", {}, signal);
    const empty = nameList("Properties that can relate nothing", properties);
    if (roots.count === 0) {
      return [
        element(
          "div",
          "stack",
          note("success", "The knowledge base is consistent. Every class can have members."),
          empty,
        ),
      ];
    }
    offerRepair();
    const reasons = justifications.map((argument) => {
      const claim = element("p", "", element("strong", "", "Why "), axiomView(argument.conclusion));
      return element("div", "entry group", claim, argumentView(argument));
    });
    const lists = [nameList("Roots, to mend first", roots), nameList("Classes that inherit it", heirs), empty];
    return [element("section", "card", element("h2", "", "Unsatisfiable classes"), ...lists, ...reasons)];
  });
}
