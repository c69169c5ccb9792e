// What each semantics would make of a request, side by side.

import { button, counted, element, warnings } from "./dom.js";
import { factView } from "./facts.js";
import { describe } from "./semantics.js";

/** @type {Record<string, [className: string, text: string]>} */
const MARKS = {
  "-": ["remove", "− removed"],
  "+": ["add", "+ added"],
  "-?": ["unmet", "− in some"],
  "+?": ["unmet", "+ in some"],
};

/**
 * @param {Comparison} comparison
 * @param {(semantics: string) => unknown} pick
 * @returns {Child[]}
 */
export function comparisonView(comparison, pick) {
  const columns = comparison.columns.map(({ summary, semantics }) => {
    const names = semantics.map((name) =>
      Object.assign(
        button("link", name, () => pick(name)),
        { title: describe(name) },
      ),
    );
    return element("th", "", element("div", "row", ...names), element("p", "muted", summary));
  });
  const rows = comparison.rows.map(({ fact, marks }) => {
    const cells = marks.map((mark) => element("td", ...(MARKS[mark] ?? ["muted", "·"])));
    return element("tr", "", Object.assign(element("th", "", factView(fact)), { scope: "row" }), ...cells);
  });
  const head = element("thead", "", element("tr", "", element("th", "", "Fact"), ...columns));
  const card = element(
    "section",
    "card",
    element("h2", "", "What each semantics would do"),
    element(
      "p",
      "muted",
      "Pick a name to see its plan. “In some” means in some options of a tie. The RDFS semantics are compared on the materialised or reduced data.",
    ),
    element("div", "scroll", element("table", "comparison", head, element("tbody", "", ...rows))),
    comparison.count > rows.length &&
      element("p", "muted", `and ${counted(comparison.count - rows.length, "more fact")}`),
  );
  return [element("div", "stack", ...warnings(comparison.warnings), card)];
}
