// Facts, lists of them, and the reasons behind them.

import { element } from "./dom.js";
import { axiomView, exact, pieces, worded } from "./names.js";

const SIGNS = { remove: "−", add: "+", unmet: "!", lost: "·" };

/**
 * A fact that the page spelled itself.
 * @param {string} text
 * @returns {Fact}
 */
export function plainFact(text) {
  return { text, label: null, pattern: text };
}

/**
 * The fact with labels for its names.
 * @param {Fact} fact
 * @returns {Child[]}
 */
export function factWords({ text }) {
  const [start, subject, gap, second, ...rest] = pieces(text);
  if (start !== "" || !subject || !second) return [axiomView(text)];
  const dot = () => element("span", "muted", " · ");
  if (gap === " a " && rest.length === 1) return [...worded(subject), dot(), "is a", dot(), ...worded(second)];
  if (gap !== " " || rest[0] !== " ") return [axiomView(text)];
  return [...worded(subject), dot(), ...worded(second), dot(), ...worded(rest.slice(1).join(""))];
}

/**
 * Its exact form is given too, where the words hide that.
 * @param {Fact} fact
 */
export function factView(fact) {
  if (!fact.label) return element("span", "fact", element("code", "", ...worded(fact.text)));
  return element("span", "fact", element("span", "", ...factWords(fact)), exact(fact.text));
}

/**
 * @param {keyof typeof SIGNS} kind
 * @param {Listing<Fact>} facts
 * @param {(fact: Fact) => Child} [action] Makes what goes beside each.
 */
export function factList(kind, { count, listed }, action) {
  const sign = () => Object.assign(element("span", "sign", SIGNS[kind]), { role: "img", ariaLabel: kind });
  const items = listed.map((fact) => element("li", kind, sign(), factView(fact), action?.(fact)));
  const more = (count - listed.length).toLocaleString("en");
  return (
    count > 0 && element("ul", "facts", ...items, count > listed.length && element("li", "muted", `and ${more} more`))
  );
}

/**
 * @param {string} heading
 * @param {Child} content
 */
export function titled(heading, content) {
  return content && element("div", "stack tight", element("h3", "", heading), content);
}

/**
 * @param {Effects} effects
 * @param {(fact: Fact) => Child} [action] Makes what goes beside each removal.
 */
export function diff({ remove, add, stillEntailed, notInserted, lostSubsumptions }, action) {
  return [
    factList("remove", remove, action),
    factList("add", add),
    titled("Still entailed", factList("unmet", stillEntailed)),
    titled("Not inserted", factList("unmet", notInserted)),
    lostSubsumptions && titled("Subsumptions that are lost", factList("lost", lostSubsumptions)),
  ];
}

/** @param {Fact} fact */
export function inWords(fact) {
  return fact.label ?? fact.text;
}

/** @param {Fact} fact */
function mention(fact) {
  return Object.assign(element("span", "mention", ...factWords(fact)), { title: fact.text });
}

/** @param {Reason[]} reasons */
export function reasonList(reasons) {
  const items = reasons.map(({ kind, fact, assertions, axioms, clash }, index) => {
    const [one, many] = {
      entails: ["entails", "entail"],
      conflict: ["is inconsistent", "are in conflict"],
      "side-effect": ["is a side effect of"],
    }[kind];
    const verb = element("span", "muted", ` ${assertions.length <= 1 ? one : many} `);
    const parts = assertions.flatMap((it, at) => [at > 0 && element("span", "muted", " and "), mention(it)]);
    const sentence = element("p", "", ...(parts.length > 0 ? parts : ["The schema"]), verb, fact && mention(fact));
    const lines = axioms.map((axiom) => axiomView(axiom));
    const text = element("div", "fact", sentence, ...lines, clash && element("p", "muted", clash));
    return element("li", "reason", element("span", "tag", `J${index + 1}`), text);
  });
  return element("ol", "stack", ...items);
}
