// What the user has answered about the choices of one plan, with a way back.

/**
 * @typedef {object} Turn The choices that the next answer settles.
 * @property {Group} group
 * @property {Member} example The one that is shown.
 * @property {Member[]} members
 */

export class Answers {
  /** @type {{ step: string, revert: () => void }[]} */
  #trail = [];
  /** @type {Set<Group>} The groups that are answered one choice at a time. */
  #split = new Set();
  /** @type {number[] | undefined} The options of the shown choice that fit the questions answered so far. */
  remaining;

  /** @param {Plan} plan */
  constructor(plan) {
    this.plan = plan;
    this.picks = new Map(plan.picks);
    this.total = plan.groups.reduce((sum, group) => sum + group.members.length, 0);
  }

  /** @returns {Turn | undefined} */
  turn() {
    for (const group of this.plan.groups) {
      const open = this.#open(group);
      if (open[0]) return { group, example: open[0], members: this.#split.has(group) ? [open[0]] : open };
    }
    return undefined;
  }

  /**
   * @param {Turn} turn
   * @param {number} option By the numbers of the example.
   */
  choose({ example, members }, option) {
    this.#settle(`choose ${option}`, members, example[1].indexOf(option));
  }

  chooseFirstOfAll() {
    this.#settle(
      "first",
      this.plan.groups.flatMap((group) => this.#open(group)),
      0,
    );
  }

  /**
   * @param {Turn} turn
   * @param {number[]} options
   */
  narrow(turn, options) {
    if (options.length === 1 && options[0]) return this.choose(turn, options[0]);
    this.#record(`narrow ${options.join(" ")}`, () => {});
    this.remaining = options;
  }

  /** @param {Group} group */
  toggleSplit(group) {
    const toggle = () => this.#split.delete(group) || this.#split.add(group);
    this.#record("split", toggle);
    toggle();
  }

  /** @param {Group} group */
  countOpen(group) {
    return this.#open(group).length;
  }

  canGoBack() {
    return this.#trail.length > 0;
  }

  back() {
    this.#trail.pop()?.revert();
  }

  /** The answers in words that `repeat` takes. */
  steps() {
    return this.#trail.map(({ step }) => step);
  }

  /** @param {string} step */
  repeat(step) {
    const [verb, ...rest] = step.split(" ");
    const options = rest.map(Number);
    const turn = this.turn();
    const fits = turn && options.every((option) => turn.example[1].includes(option));
    if (fits && verb === "first") this.chooseFirstOfAll();
    else if (fits && verb === "split") this.toggleSplit(turn.group);
    else if (fits && (verb === "choose" || verb === "narrow") && options.length > 0) this.narrow(turn, options);
    else throw new Error(`The answer “${step}” in the address does not fit this plan. Preview it again.`);
  }

  /** The value of the `choose` parameter. */
  toString() {
    return Array.from(this.picks, ([choice, option]) => `${choice}=${option}`).join(",");
  }

  /** @param {Group} group */
  #open(group) {
    return group.members.filter(([choice]) => !this.picks.has(choice));
  }

  /**
   * @param {string} step
   * @param {Member[]} members
   * @param {number} position
   */
  #settle(step, members, position) {
    this.#record(step, () => members.forEach(([choice]) => this.picks.delete(choice)));
    for (const [choice, options] of members) this.picks.set(choice, options[position] ?? 1);
    this.remaining = undefined;
  }

  /**
   * @param {string} step
   * @param {() => unknown} undo
   */
  #record(step, undo) {
    const { remaining } = this;
    const revert = () => {
      undo();
      this.remaining = remaining;
    };
    this.#trail.push({ step, revert });
  }
}
