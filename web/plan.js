// Takes the user from a request to an applied change: plan, choose, protect, go back, apply.

import { Answers } from "./answers.js";
import { call } from "./api.js";
import { choiceView } from "./choice.js";
import { button, element, fill, load, note, warnings } from "./dom.js";
import { inWords } from "./facts.js";
import { outcomeView } from "./outcome.js";
import { refreshStatus } from "./status.js";

/**
 * @typedef {object} Round One plan for the request. Protecting a fact starts another.
 * @property {HTMLElement} place
 * @property {Record<string, string>} fields
 * @property {Fact[]} kept The facts that were protected on the way here.
 * @property {Round} [earlier]
 * @property {Answers} answers
 */

const SHOWN_FACTS = 12;

/**
 * @param {HTMLElement} place
 * @param {Record<string, string>} fields An update and its options, or only options for a repair.
 * @param {Fact[]} [kept]
 * @param {Round} [earlier]
 */
export function startPlan(place, fields, kept = [], earlier) {
  return enter(place, async (signal) => {
    const protect = [fields.protect ?? [], kept.map((fact) => fact.pattern)].flat();
    const carried = earlier && { earlier: earlier.answers.plan.name, choose: `${earlier.answers}` };
    const answers = new Answers(await call("page/plan", { ...fields, ...carried, protect }, signal));
    return { place, fields, kept, earlier, answers };
  });
}

/**
 * @param {HTMLElement} place
 * @param {(signal: AbortSignal) => Promise<Round>} find
 */
async function enter(place, find) {
  if (await load(place, async (signal) => roundView(await find(signal)))) focusNext(place);
}

/** @param {HTMLElement} place */
function focusNext(place) {
  const next = place.querySelector(".choice h2, .apply:enabled, .refused button");
  if (!(next instanceof HTMLElement)) return;
  next.focus({ preventScroll: true });
  // Keys act on what has the focus, so it must be in sight.
  (next.closest(".choice") ?? next).scrollIntoView({ block: "nearest" });
}

/**
 * @param {Round} round
 * @returns {Promise<Child[]>}
 */
async function roundView(round) {
  const { place, kept, earlier, answers } = round;
  const { refusal, unproven } = answers.plan;
  const leave = earlier && (() => enter(place, async () => earlier));
  const notes = [
    ...warnings(answers.plan.warnings),
    unproven &&
      note(
        "warning",
        `Time ran out. This change is valid and removes ${unproven[0]}; none removes fewer than ${unproven[1]}.`,
      ),
    kept.length > 0 &&
      element("p", "row muted", "Protected:", ...kept.map((fact) => element("span", "tag", inWords(fact)))),
  ];
  const content =
    refusal === null
      ? await panels(round, leave)
      : element(
          "div",
          "stack refused",
          note("error", `Refused: ${refusal}`),
          leave && element("p", "", button("", "Back", leave, "b")),
        );
  const view = element("div", "stack", ...notes, content);
  view.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || event.repeat) return;
    const target = view.querySelector(`[aria-keyshortcuts="${CSS.escape(event.key.toLowerCase())}"]`);
    if (target instanceof HTMLElement && !target.closest("[inert]")) target.click();
  });
  return [view];
}

/**
 * The choice at hand beside the plan so far.
 * @param {Round} round
 * @param {(() => unknown) | undefined} leave Goes back to the round before.
 */
async function panels(round, leave) {
  const { place, fields, kept, answers } = round;
  const [choice, outcome] = [element("section", "card choice"), element("section", "card outcome")];
  let shown = SHOWN_FACTS;
  /** @param {() => void} change */
  const answering = (change) => async () => {
    change();
    await refresh();
    focusNext(place);
  };
  /** @param {Fact} fact */
  const protecting = (fact) => {
    const protect = button("link", "Protect", () => startPlan(place, fields, [...kept, fact], round));
    return Object.assign(protect, { ariaLabel: `Protect ${inWords(fact)}`, title: "Keep this, and plan again" });
  };
  const settling = () => ({ plan: answers.plan.name, choose: `${answers}`, "accept-best": true });
  const refresh = () => {
    const turn = answers.turn();
    const actions = {
      apply: () => load(place, () => apply(settling()), { cancellable: false }),
      back: answers.canGoBack() ? answering(() => answers.back()) : leave,
      discard: () => fill(place),
      showMore: answering(() => (shown *= 10)),
      keepImplied: () => startPlan(place, { ...fields, "keep-implied": "true" }, kept, round),
      protecting,
    };
    return Promise.all([
      load(choice, async (signal) => (turn ? choiceView(answers, turn, { answering, protecting }, signal) : [])),
      load(outcome, async (signal) =>
        outcomeView(answers, await call("page/outcome", { ...settling(), shown }, signal), actions),
      ),
    ]);
  };
  await refresh();
  return element("div", "plan", choice, outcome);
}

/**
 * @param {Fields} fields
 * @returns {Promise<Child[]>}
 */
async function apply(fields) {
  /** @type {{ written: boolean, version: number }} */
  const { written, version } = await call("apply", fields);
  await refreshStatus();
  document.dispatchEvent(new Event("applied"));
  const history = Object.assign(element("a", "", "See it in the history"), { href: "#history" });
  return [
    written
      ? note("success", `Applied as change ${version}. `, history)
      : note("success", "There was nothing to change."),
  ];
}
