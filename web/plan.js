// Takes the user from a request to an applied change: plan, choose, protect, go back, apply.

import { remember } from "./address.js";
import { Answers } from "./answers.js";
import { call } from "./api.js";
import { choiceView } from "./choice.js";
import { button, element, fill, load, note, warnings } from "./dom.js";
import { factWords, inWords, plainFact } from "./facts.js";
import { settleGathered } from "./gathered.js";
import { outcomeView } from "./outcome.js";
import { notePrefixes, refreshStatus } from "./status.js";

/**
 * @typedef {object} Job
 * @property {string} view The one whose address keeps the answers.
 * @property {HTMLElement} place
 * @property {Record<string, string>} fields An update and its options, or only options for a repair.
 * @property {number} version That of the knowledge base.
 * @property {boolean} isOutdated Whether the address had answers for another version.
 */

/**
 * @typedef {object} Round One plan for the request. Protecting a fact, or keeping what was implied, starts another.
 * @property {Job} job
 * @property {string[]} steps Those that led here.
 * @property {Round} [earlier]
 * @property {Answers} answers
 */

const SHOWN_FACTS = 12;
const [PROTECT, KEEP] = ["protect ", "keep-implied"];

/** @param {string[]} steps */
function protectedBy(steps) {
  return steps.filter((step) => step.startsWith(PROTECT)).map((step) => step.slice(PROTECT.length));
}

/**
 * @param {Job} job
 * @param {AbortSignal} signal
 * @param {Round} [earlier]
 * @param {string} [step] The one that leads from there to here.
 * @returns {Promise<Round>}
 */
async function planRound(job, signal, earlier, step) {
  const steps = earlier && step ? [...earlier.steps, ...earlier.answers.steps(), step] : [];
  const protect = [job.fields.protect ?? [], protectedBy(steps)].flat();
  const keeping = steps.includes(KEEP) && { [KEEP]: true };
  const carried = earlier && { earlier: earlier.answers.plan.name, choose: `${earlier.answers}` };
  const answers = new Answers(await call("page/plan", { ...job.fields, ...keeping, ...carried, protect }, signal));
  return { job, steps, earlier, answers };
}

/**
 * @param {string} view
 * @param {HTMLElement} place
 * @param {Record<string, string>} fields
 * @param {{ answers?: string, at?: string }} [given] The answers in an address, and the version that they are for.
 */
export function startPlan(view, place, fields, given = {}) {
  remember(view, { ...fields, answers: given.answers, at: given.at });
  notePrefixes(fields.update ?? "");
  return enter(place, async (signal) => {
    const { version } = await refreshStatus();
    const isOutdated = given.answers !== undefined && given.at !== `${version}`;
    const job = { view, place, fields, version, isOutdated };
    let round = await planRound(job, signal);
    for (const step of isOutdated ? [] : (given.answers?.split("\n") ?? [])) {
      if (step === KEEP || step.startsWith(PROTECT)) round = await planRound(job, signal, round, step);
      else round.answers.repeat(step);
    }
    return round;
  });
}

/** @param {Round} round */
function rememberAnswers({ job, steps, answers }) {
  const all = [...steps, ...answers.steps()].join("\n");
  remember(job.view, { ...job.fields, answers: all, at: all && `${job.version}` });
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
  const { job, earlier, answers } = round;
  const kept = protectedBy(round.steps).map((pattern) => element("span", "tag", ...factWords(plainFact(pattern))));
  rememberAnswers(round);
  const { refusal, unproven } = answers.plan;
  const leave = earlier && (() => enter(job.place, async () => earlier));
  const notes = [
    job.isOutdated && note("warning", "The knowledge base has changed, so the earlier answers were dropped."),
    ...warnings(answers.plan.warnings),
    unproven &&
      note(
        "warning",
        `Time ran out. This change is valid and removes ${unproven[0]}; none removes fewer than ${unproven[1]}.`,
      ),
    kept.length > 0 && element("p", "row muted", "Protected:", ...kept),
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
  const { job, answers } = round;
  const { place } = job;
  /** @param {string} step */
  const planAgain = (step) => enter(place, (signal) => planRound(job, signal, round, step));
  const discard = () => {
    remember(job.view, {});
    fill(place);
  };
  const [choice, outcome] = [element("section", "card choice"), element("section", "card outcome")];
  let shown = SHOWN_FACTS;
  /** @param {() => void} change */
  const answering = (change) => async () => {
    change();
    rememberAnswers(round);
    await refresh();
    focusNext(place);
  };
  /** @param {Fact} fact */
  const protecting = (fact) => {
    const protect = button("link", "Protect", () => planAgain(PROTECT + fact.pattern));
    return Object.assign(protect, { ariaLabel: `Protect ${inWords(fact)}`, title: "Keep this, and plan again" });
  };
  const settling = () => ({ plan: answers.plan.name, choose: `${answers}`, "accept-best": true });
  const refresh = () => {
    const turn = answers.turn();
    const actions = {
      apply: () => load(place, () => apply(job, settling()), { cancellable: false }),
      back: answers.canGoBack() ? answering(() => answers.back()) : leave,
      discard,
      showMore: answering(() => (shown *= 10)),
      keepImplied: () => planAgain(KEEP),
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
 * @param {Job} job
 * @param {Fields} fields
 * @returns {Promise<Child[]>}
 */
async function apply(job, fields) {
  /** @type {{ written: boolean, version: number }} */
  const { written, version } = await call("apply", fields);
  remember(job.view, {});
  settleGathered(job.fields.update);
  await refreshStatus();
  document.dispatchEvent(new Event("applied"));
  const save = Object.assign(element("a", "", "Review and save the files"), { href: "#save" });
  const history = Object.assign(element("a", "", "see it in the history"), { href: "#history" });
  return [
    written
      ? note("success", `Applied as change ${version}. `, save, ", or ", history, ".")
      : note("success", "There was nothing to change."),
  ];
}
