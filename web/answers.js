// What the user has answered about the choices of one plan, with a way back.

/**
 * @typedef {object} Turn The choices that the next answer settles.
 * @property {Group} group
 * @property {Member} example The one that is shown.
 * @property {Member[]} members
 */

export class Answers {
  /** @type {(() => void)[]} */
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
    this.#settle(members, example[1].indexOf(option));
  }

  chooseFirstOfAll() {
    this.#settle(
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
    this.#record(() => {});
    this.remaining = options;
  }

  /** @param {Group} group */
  toggleSplit(group) {
    const toggle = () => this.#split.delete(group) || this.#split.add(group);
    this.#record(toggle);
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
    this.#trail.pop()?.();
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
   * @param {Member[]} members
   * @param {number} position
   */
  #settle(members, position) {
    this.#record(() => members.forEach(([choice]) => this.picks.delete(choice)));
    for (const [choice, options] of members) this.picks.set(choice, options[position] ?? 1);
    this.remaining = undefined;
  }

  /** @param {() => unknown} revert */
  #record(revert) {
    const { remaining } = this;
    this.#trail.push(() => {
      revert();
      this.remaining = remaining;
    });
  }
}
