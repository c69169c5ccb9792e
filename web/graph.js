// Draws justifications: assertions on the left, what they lead to on the right, and where each option cuts.

import { counted, element, fill } from "./dom.js";
import { inWords, reasonList } from "./facts.js";
import { widthOf, wrapped } from "./measure.js";

const [MAX_BOX, PADDING, LINE, MARGIN] = [250, 10, 15, 12];
/** The room before and after the joints. Badges go in the first. */
const [INWARD, OUTWARD] = [120, 50];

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
 * Boxes of one width, each as high as the highest.
 * @param {Map<string | undefined, Fact | null>} facts By their patterns. None stands for inconsistency.
 */
function column(facts) {
  const texts = [...facts].map(([key, fact]) => {
    const words = fact ? inWords(fact) : "Inconsistency";
    return { key, lines: wrapped(words, MAX_BOX - 2 * PADDING), title: fact?.label ? `${words}\n${fact.text}` : words };
  });
  const width = Math.max(0, ...texts.flatMap(({ lines }) => lines.map(widthOf))) + 2 * PADDING;
  return { texts, width, height: Math.max(1, ...texts.map(({ lines }) => lines.length)) * LINE + 13 };
}

/**
 * @param {string} className
 * @param {[number, number]} middleLeft
 * @param {{ width: number, height: number }} size
 * @param {{ lines: string[], title: string }} text
 */
function box(className, [x, y], { width, height }, { lines, title }) {
  const top = y - ((lines.length - 1) * LINE) / 2;
  return shape(
    "g",
    { class: className },
    shape("title", {}, title),
    shape("rect", { x, y: y - height / 2, width, height, rx: 6 }),
    ...lines.map((line, index) => shape("text", { x: x + PADDING, y: top + index * LINE }, line)),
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
 * @param {[number, number]} middleLeft
 */
function badge(options, [left, y]) {
  const text = `✂ ${options.length > 3 ? `${options.slice(0, 2).join(",")}…` : options.join(",")}`;
  const width = 14 + 6 * text.length;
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
  const goals = new Map(reasons.map(({ fact }) => [fact?.pattern, fact]));
  const [left, right] = [column(assertions), column(goals)];
  const leftEnd = MARGIN + left.width;
  const [jointX, rightStart] = [leftEnd + INWARD, leftEnd + INWARD + OUTWARD];
  const width = rightStart + right.width + MARGIN;
  const height =
    MARGIN + Math.max(assertions.size * (left.height + 10), reasons.length * 38, goals.size * (right.height + 10));
  /** @type {(index: number, count: number) => number} */
  const spread = (index, count) => MARGIN / 2 + ((index + 0.5) * (height - MARGIN)) / count;
  /** @type {<K>(map: Map<K, unknown>, key: K) => number} */
  const yOf = (map, key) => spread([...map.keys()].indexOf(key), map.size);
  /** @type {[Element, string[]][]} Each part, and the assertions without any one of which it falls. */
  const parts = [];
  reasons.forEach((reason, index) => {
    const [y, patterns] = [spread(index, reasons.length), reason.assertions.map((fact) => fact.pattern)];
    for (const pattern of patterns) parts.push([edge([leftEnd, yOf(assertions, pattern)], [jointX, y]), [pattern]]);
    parts.push([edge([jointX, y], [rightStart, yOf(goals, reason.fact?.pattern)]), patterns]);
    const joint = [shape("circle", { cx: jointX, cy: y, r: 14 }), shape("text", { x: jointX, y }, `J${index + 1}`)];
    parts.push([shape("g", { class: "joint" }, shape("title", {}, reason.labelledAxioms.join("\n")), ...joint), patterns]);
  });
  for (const text of left.texts) {
    const pattern = text.key ?? "";
    const y = yOf(assertions, pattern);
    const options = Object.keys(cuts).filter((option) => option !== "0" && cuts[option]?.includes(pattern));
    parts.push([box("assertion", [MARGIN, y], left, text), [pattern]]);
    if (options.length > 0) parts.push([badge(options, [leftEnd + 6, y]), []]);
  }
  for (const text of right.texts) parts.push([box("goal", [rightStart, yOf(goals, text.key)], right, text), []]);
  const viewBox = `0 0 ${width} ${height}`;
  const attributes = { class: "graph", viewBox, role: "img", "aria-label": "Justifications" };
  const graph = shape("svg", attributes, ...parts.map(([part]) => part));
  graph.style.setProperty("--width", `${width}px`);
  return { graph, parts };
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
