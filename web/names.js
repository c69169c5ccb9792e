// Names as links to their entities, worded with their labels. Each is isolated, so that none reorders its sentence.

import { addressOf } from "./address.js";
import { call } from "./api.js";
import { element, fill } from "./dom.js";
import { expand, shorten } from "./status.js";

const MAX_IRI = 56;
const LITERAL = /"(?:[^"\\]|\\.)*"(?:@[\w-]+)?/;
const PREFIXED = /(?:[\p{L}_][\p{L}\p{N}_.-]*)?:[\p{L}\p{N}_](?:[\p{L}\p{N}_.-]*[\p{L}\p{N}_-])?/u;
const TERM = new RegExp(`(${LITERAL.source}|\`(?:[^\`\\\\]|\\\\.)*\`|<[^<>"\\s]+>|${PREFIXED.source})`, "u");

/** @type {Record<string, [letter: string, words: string]>} */
const KINDS = {
  class: ["C", "Class"],
  "object-property": ["P", "Object property"],
  "data-property": ["D", "Data property"],
  "annotation-property": ["A", "Annotation property"],
  individual: ["I", "Individual"],
  datatype: ["T", "Datatype"],
  ontology: ["O", "Ontology"],
};

/** @type {Map<string, string | null>} */
const labels = new Map();
/** @type {Map<string, HTMLElement[]>} The links whose labels are to be asked for. */
let waiting = new Map();

document.addEventListener("changed", () => labels.clear());

async function askForLabels() {
  const links = waiting;
  waiting = new Map();
  /** @type {Record<string, string | null>} Without its label a link still shows the name. */
  const found = await call("page/labels", { iri: [...links.keys()] }).catch(() => ({}));
  for (const [iri, label] of Object.entries(found)) {
    labels.set(iri, label);
    for (const link of links.get(iri) ?? []) fill(link, caption(iri, label));
  }
}

/**
 * A name such as `hasWineDescriptor`, with a chance to break the line before each of its words.
 * @param {string} name
 */
function breakable(name) {
  return name.split(/(?<=\p{Ll})(?=\p{Lu})|(?<=_)/u).flatMap((word, at) => [at > 0 && element("wbr", ""), word]);
}

/**
 * The label, or else the prefixed name, or else the end of the IRI.
 * @param {string} iri
 * @param {string | null | undefined} label
 */
export function caption(iri, label) {
  if (label) return element("bdi", /\s/.test(label) ? "label spaced" : "label", ...breakable(label));
  const short = shorten(iri);
  if (short.startsWith("<")) return element("bdi", "", ...breakable(iri.match(/([^/#]+)[/#]*$/)?.[1] ?? iri));
  const start = short.indexOf(":") + 1;
  const name = element("bdi", "", element("span", "prefix", short.slice(0, start)), ...breakable(short.slice(start)));
  return Object.assign(name, { dir: "ltr" });
}

/**
 * The exact name, without the middle of a long IRI.
 * @param {string} iri
 */
export function brief(iri) {
  const characters = [...shorten(iri)];
  if (characters.length <= MAX_IRI) return characters.join("");
  return [...characters.slice(0, MAX_IRI / 2), "…", ...characters.slice(-MAX_IRI / 2)].join("");
}

/**
 * @param {string} iri
 * @param {Child} content
 */
function link(iri, content) {
  return Object.assign(element("a", "name", content), { href: addressOf("browse", { iri }), title: iri });
}

/**
 * @param {string} iri
 * @param {string | null} [label] It is looked up if it is not given.
 */
export function nameView(iri, label = labels.get(iri)) {
  const made = link(iri, caption(iri, label));
  if (label !== undefined) return made;
  if (waiting.size === 0) setTimeout(askForLabels);
  if (!waiting.has(iri)) waiting.set(iri, []);
  waiting.get(iri)?.push(made);
  return made;
}

/**
 * Splits Turtle, Manchester or functional syntax. Terms are at the odd positions, and the rest at the even ones.
 * @param {string} text
 */
export function pieces(text) {
  return text.split(TERM);
}

/**
 * @param {string} text
 * @param {(iri: string) => Child} name
 * @param {(text: string) => Child} rest
 */
function withNames(text, name, rest) {
  return pieces(text).map((piece, position) => {
    if (position % 2 === 0) return piece && rest(piece);
    const iri = expand(piece);
    return iri ? name(iri) : element("bdi", "", piece);
  });
}

/**
 * A text with labels for its names.
 * @param {string} text
 */
export function worded(text) {
  const keyword = (/** @type {string} */ words) => element("span", "keyword", words);
  return withNames(text, (iri) => nameView(iri), keyword);
}

/**
 * A text with its exact names.
 * @param {string} text
 */
export function exact(text) {
  const name = (/** @type {string} */ iri) => link(iri, Object.assign(element("bdi", "", brief(iri)), { dir: "ltr" }));
  return element("code", "", ...withNames(text, name, String));
}

/** @param {string} text An axiom in Manchester syntax. */
export function axiomView(text) {
  return element("span", "axiom", ...worded(text));
}

/** @param {string} kind */
export function kindName(kind) {
  return KINDS[kind]?.[1] ?? kind;
}

/** @param {string} kind */
export function kindMark(kind) {
  const mark = element("span", `kind ${kind}`);
  mark.dataset.letter = KINDS[kind]?.[0];
  return Object.assign(mark, { title: kindName(kind), ariaHidden: "true" });
}
