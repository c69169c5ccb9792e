// One choice, or one group of choices of the same shape: its options, a question that narrows them, and the reasons.

import { call } from "./api.js";
import { button, counted, element, fill, load, note } from "./dom.js";
import { diff, factView } from "./facts.js";
import { justifications } from "./graph.js";
import { keptNote, lossList } from "./losses.js";

/** @import { Answers, Turn } from "./answers.js" */

/**
 * @typedef {object} Actions
 * @property {(change: () => void) => () => void} answering Makes a handler that changes the answers and shows the result.
 * @property {(fact: Fact) => Child} protecting
 */

const SHOWN_OPTIONS = 6;
const SHOWN_LOSSES = 8;
/** Up to this many options are quicker to read than to narrow down. */
const FEW_OPTIONS = 3;

/**
 * @param {Answers} answers
 * @param {Turn} turn
 * @param {Actions} actions
 */
function heading(answers, { group, members }, { answering }) {
  const [done, open] = [answers.picks.size, answers.countOpen(group)];
  const place = `Choice ${(done + 1).toLocaleString("en")} of ${answers.total.toLocaleString("en")}`;
  const title = element(
    "h2",
    "grow",
    members.length > 1 ? `${counted(members.length, "choice")} of the same shape` : place,
  );
  title.tabIndex = -1;
  const progress = Object.assign(element("progress", ""), {
    max: answers.total,
    value: done,
    ariaLabel: "Choices made",
  });
  const toggle = members.length > 1 ? "Answer one by one" : `Answer all ${open.toLocaleString("en")} at once`;
  return element(
    "div",
    "row",
    title,
    open > 1 &&
      button(
        "",
        toggle,
        answering(() => answers.toggleSplit(group)),
        "g",
      ),
    answers.total - done > members.length &&
      button(
        "",
        "First option for the rest",
        answering(() => answers.chooseFirstOfAll()),
      ),
    done > 0 && progress,
  );
}

/**
 * @param {Question} question
 * @param {(options: number[]) => () => void} narrowing
 */
function questionView({ fact, ifKept, ifLost }, narrowing) {
  return element(
    "div",
    "question row",
    element("strong", "", "Keep this assertion?"),
    factView(fact),
    button("", `Keep: ${counted(ifKept.length, "option")}`, narrowing(ifKept), "y"),
    button("", `Drop: ${counted(ifLost.length, "option")}`, narrowing(ifLost), "n"),
  );
}

/** @param {Listing<Fact>} facts */
function amount({ count, listed }) {
  const axioms = listed.filter((fact) => fact.isAxiom).length;
  if (axioms === 0) return counted(count, "fact");
  return counted(count, axioms === count ? "axiom" : "statement");
}

/** @param {Effects} effects */
function gist({ remove, add }) {
  if (add.count === 0) return remove.count === 0 ? "Keep everything" : `Remove ${amount(remove)}`;
  const added = amount(add);
  return remove.count === 0 ? `Add ${added}` : `Remove ${remove.count.toLocaleString("en")}, add ${added}`;
}

/**
 * @param {Answers} answers
 * @param {Turn} turn
 * @param {Alternative} option
 * @param {Actions} actions
 */
function optionView(answers, turn, option, { answering, protecting }) {
  const count = turn.members.length;
  const shape = count > 1 && turn.group.shapes[turn.example[1].indexOf(option.number)]?.join(", ");
  const take = answering(() => answers.choose(turn, option.number));
  const text = count > 1 ? `Choose for all ${count.toLocaleString("en")}` : "Choose";
  const chooser = button("", text, take, option.number <= 9 ? `${option.number}` : undefined);
  chooser.ariaLabel = `${text}: option ${option.number}`;
  const name = shape ? element("code", "grow", shape) : element("strong", "grow", gist(option));
  const top = element("div", "row", element("span", "number", `${option.number}`), name, chooser);
  const effects = diff(option, protecting);
  return element(
    "li",
    "option stack",
    top,
    ...(effects.some(Boolean) ? effects : [element("p", "muted", "Changes nothing more.")]),
    keptNote(option.kept),
  );
}

/**
 * Adds the slower parts to options that are on show already.
 * @param {Fields} about
 * @param {string} choose The answers so far.
 * @param {Map<number, HTMLElement>} cards
 * @param {HTMLElement} why
 * @param {AbortSignal} signal
 */
function addDetails(about, choose, cards, why, signal) {
  const fields = { ...about, options: [...cards.keys()] };
  load(why, async (own) => {
    const { views, highlight } = justifications(await call("page/reasons", fields, AbortSignal.any([signal, own])));
    for (const [number, card] of cards) {
      for (const event of ["pointerenter", "focusin"]) card.addEventListener(event, () => highlight(number));
      for (const event of ["pointerleave", "focusout"]) card.addEventListener(event, () => highlight(0));
    }
    return [element("h3", "", "Why, and where each option cuts"), ...views];
  });
  /** @type {Promise<Losses | null>} */
  const losses = call("page/lost", { ...fields, choose, shown: SHOWN_LOSSES }, signal);
  cards.forEach(async (card, number) => {
    const content = await losses.then(
      (found) => {
        const own = found?.options[number];
        const nothing = found?.shared.count ? "Loses only what every option does." : "No other fact is lost.";
        return found && own && lossList(found, own, nothing);
      },
      (error) => element("p", "muted", `What else is lost is not known: ${error.message}`),
    );
    if (content) card.append(content);
  });
}

/**
 * @param {Answers} answers
 * @param {Turn} turn
 * @param {Actions} actions
 * @param {AbortSignal} signal
 * @returns {Promise<Child[]>}
 */
export async function choiceView(answers, turn, actions, signal) {
  const about = { plan: answers.plan.name, choice: turn.example[0] };
  /** @type {Choice} */
  const { options, complete, question } = await call("page/choice", { ...about, options: answers.remaining }, signal);
  const [list, why, more] = [element("ol", "options"), element("div", "stack"), element("p", "")];
  /** @param {number} count */
  const show = (count) => {
    const cards = new Map(options.slice(0, count).map((it) => [it.number, optionView(answers, turn, it, actions)]));
    fill(list, ...cards.values());
    more.hidden = options.length <= count;
    fill(
      more,
      button("link", `Show more of the ${options.length} options`, () => show(count * 4)),
    );
    addDetails(about, `${answers}`, cards, why, signal);
  };
  show(SHOWN_OPTIONS);
  const isNarrowing = options.length > FEW_OPTIONS || answers.remaining !== undefined;
  return [
    heading(answers, turn, actions),
    turn.members.length > 1 && element("p", "muted", "One answer settles them all. The first is shown as an example."),
    !complete && note("warning", "This choice has more options than are listed. Protect an assertion to see others."),
    isNarrowing && question && questionView(question, (kept) => actions.answering(() => answers.narrow(turn, kept))),
    list,
    more,
    why,
  ];
}
