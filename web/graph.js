// Draws justifications: assertions on the left, what they lead to on the right, and where each option cuts.

import { counted, element } from "./dom.js";
import { factWords, reasonList } from "./facts.js";

const SVG = "http://www.w3.org/2000/svg";

/**
 * @param {string} className
 * @param {Fact | null} fact None stands for inconsistency.
 */
function box(className, fact) {
  const words = element("span", "words", ...(fact ? factWords(fact) : ["Inconsistency"]));
  return Object.assign(element("div", className, words), { title: fact?.text ?? "" });
}

/**
 * The numbers of the options that cut at an assertion.
 * @param {string[]} options
 */
function badge(options) {
  const text = `✂ ${options.length > 3 ? `${options.slice(0, 2).join(",")}…` : options.join(",")}`;
  return Object.assign(element("span", "badge", text), { title: `Cut by option ${options.join(", ")}` });
}

/**
 * @param {HTMLElement} from
 * @param {HTMLElement} to
 */
function curve(from, to) {
  const [x1, y1] = [from.offsetLeft + from.offsetWidth, from.offsetTop + from.offsetHeight / 2];
  const [x2, y2] = [to.offsetLeft, to.offsetTop + to.offsetHeight / 2];
  const middle = (x1 + x2) / 2;
  return `M${x1} ${y1} C${middle} ${y1} ${middle} ${y2} ${x2} ${y2}`;
}

/**
 * The browser lays out the boxes, so their text wraps and keeps its size at any width. The edges follow them.
 * @param {Reason[]} reasons
 * @param {Reasons["cuts"]} cuts
 */
function draw(reasons, cuts) {
  const facts = reasons.flatMap((reason) => reason.assertions);
  const assertions = new Map(facts.map((fact) => [fact.pattern, box("assertion", fact)]));
  const goals = new Map(reasons.map(({ fact }) => [fact?.pattern, box("goal", fact)]));
  const canvas = document.createElementNS(SVG, "svg");
  /** @type {[Element, string[]][]} Each part, and the assertions without any one of which it falls. */
  const parts = [];
  /** @type {(() => void)[]} */
  const tracings = [];
  /** @type {(from: HTMLElement | undefined, to: HTMLElement | undefined, needs: string[]) => void} */
  const connect = (from, to, needs) => {
    if (!from || !to) return;
    const path = canvas.appendChild(document.createElementNS(SVG, "path"));
    tracings.push(() => path.setAttribute("d", curve(from, to)));
    parts.push([path, needs]);
  };
  const joints = reasons.map((reason, index) => {
    const joint = Object.assign(element("div", "joint", `J${index + 1}`), { title: reason.axioms.join("\n") });
    const patterns = reason.assertions.map((fact) => fact.pattern);
    for (const pattern of patterns) connect(assertions.get(pattern), joint, [pattern]);
    connect(joint, goals.get(reason.fact?.pattern), patterns);
    parts.push([joint, patterns]);
    return joint;
  });
  for (const [pattern, view] of assertions) {
    const options = Object.keys(cuts).filter((option) => option !== "0" && cuts[option]?.includes(pattern));
    if (options.length > 0) view.append(badge(options));
    parts.push([view, [pattern]]);
  }
  const columns = [[...assertions.values()], joints, [...goals.values()]];
  const graph = element("div", "graph", canvas, ...columns.map((boxes) => element("div", "column", ...boxes)));
  const observer = new ResizeObserver(() => tracings.forEach((trace) => trace()));
  for (const view of [graph, ...columns.flat()]) observer.observe(view);
  return { graph: Object.assign(graph, { role: "group", ariaLabel: "Justifications" }), parts };
}

/**
 * The drawing and the same in words, with a function that marks what one option cuts.
 * @param {Reasons} reasons
 */
export function justifications({ count, listed, cuts }) {
  const { graph, parts } = draw(listed, cuts);
  /** @param {number} option */
  const highlight = (option) => {
    const cut = cuts[option] ?? [];
    for (const [part, needs] of parts)
      part.classList.toggle(
        "cut",
        needs.some((pattern) => cut.includes(pattern)),
      );
  };
  highlight(0);
  const more = count > listed.length && element("p", "muted", `and ${counted(count - listed.length, "more reason")}`);
  // A side effect has a cause, but nothing to cut.
  const drawing = listed.some((reason) => reason.kind !== "side-effect") && element("div", "drawing", graph);
  return {
    views:
      count > 0 ? [drawing, reasonList(listed), more] : [element("p", "muted", "It is what the request asks for.")],
    highlight,
  };
}
