// Draws justifications: assertions on the left, what they lead to on the right, and where each option cuts.

import { counted, element, fill } from "./dom.js";
import { inWords, reasonList } from "./facts.js";

const [WIDTH, ROW, BOX, MARGIN, JOINT_X] = [800, 38, 270, 12, 440];
const MAX_CHARACTERS = 40;

/**
 * @param {keyof SVGElementTagNameMap} tag
 * @param {Record<string, string | number>} attributes
 * @param {Child[]} children
 */
function shape(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  return fill(made, ...children);
}

/**
 * Names tend to differ at their ends, so the middle goes.
 * @param {string} text
 */
function clipped(text) {
  const characters = [...text];
  if (characters.length <= MAX_CHARACTERS) return text;
  return `${characters.slice(0, 14).join("")}…${characters.slice(15 - MAX_CHARACTERS).join("")}`;
}

/**
 * @param {string} className
 * @param {number} x
 * @param {number} y
 * @param {string} text
 */
function box(className, x, y, text) {
  const frame = shape("rect", { x, y: y - 14, width: BOX, height: 28, rx: 6 });
  return shape(
    "g",
    { class: className },
    shape("title", {}, text),
    frame,
    shape("text", { x: x + 10, y }, clipped(text)),
  );
}

/**
 * @param {[number, number]} from
 * @param {[number, number]} to
 */
function edge([x1, y1], [x2, y2]) {
  const middle = (x1 + x2) / 2;
  return shape("path", { d: `M${x1} ${y1} C${middle} ${y1} ${middle} ${y2} ${x2} ${y2}` });
}

/**
 * The numbers of the options that cut at an assertion.
 * @param {string[]} options
 * @param {number} y
 */
function badge(options, y) {
  const text = `✂ ${options.length > 3 ? `${options.slice(0, 2).join(",")}…` : options.join(",")}`;
  const [width, left] = [14 + 6 * text.length, MARGIN + BOX + 6];
  const frame = shape("rect", { x: left, y: y - 9, width, height: 18, rx: 9 });
  const title = shape("title", {}, `Cut by option ${options.join(", ")}`);
  return shape("g", { class: "badge" }, title, frame, shape("text", { x: left + width / 2, y }, text));
}

/**
 * @param {Reason[]} reasons
 * @param {Reasons["cuts"]} cuts
 */
function draw(reasons, cuts) {
  const assertions = new Map(reasons.flatMap((reason) => reason.assertions).map((fact) => [fact.pattern, fact]));
  const goals = new Map(reasons.map(({ fact }) => [fact?.pattern, fact ? inWords(fact) : "Inconsistency"]));
  const height = Math.max(assertions.size, reasons.length) * ROW + MARGIN;
  /** @type {(index: number, count: number) => number} */
  const spread = (index, count) => MARGIN / 2 + ((index + 0.5) * (height - MARGIN)) / count;
  /** @type {<K>(map: Map<K, unknown>, key: K) => number} */
  const yOf = (map, key) => spread([...map.keys()].indexOf(key), map.size);
  /** @type {[Element, string[]][]} Each part, and the assertions without any one of which it falls. */
  const parts = [];
  reasons.forEach((reason, index) => {
    const [y, patterns] = [spread(index, reasons.length), reason.assertions.map((fact) => fact.pattern)];
    for (const pattern of patterns)
      parts.push([edge([MARGIN + BOX, yOf(assertions, pattern)], [JOINT_X, y]), [pattern]]);
    parts.push([edge([JOINT_X, y], [WIDTH - MARGIN - BOX, yOf(goals, reason.fact?.pattern)]), patterns]);
    const joint = [shape("circle", { cx: JOINT_X, cy: y, r: 14 }), shape("text", { x: JOINT_X, y }, `J${index + 1}`)];
    parts.push([shape("g", { class: "joint" }, shape("title", {}, reason.axioms.join("\n")), ...joint), patterns]);
  });
  for (const [pattern, fact] of assertions) {
    const options = Object.keys(cuts).filter((option) => option !== "0" && cuts[option]?.includes(pattern));
    parts.push([box("assertion", MARGIN, yOf(assertions, pattern), inWords(fact)), [pattern]]);
    if (options.length > 0) parts.push([badge(options, yOf(assertions, pattern)), []]);
  }
  for (const [key, text] of goals) parts.push([box("goal", WIDTH - MARGIN - BOX, yOf(goals, key), text), []]);
  const attributes = { class: "graph", viewBox: `0 0 ${WIDTH} ${height}`, role: "img", "aria-label": "Justifications" };
  return { graph: shape("svg", attributes, ...parts.map(([part]) => part)), parts };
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
