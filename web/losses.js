// What else a change loses, and the way to keep it.

import { call } from "./api.js";
import { button, counted, element, load } from "./dom.js";
import { factList, titled } from "./facts.js";

const SHOWN_FACTS = 8;

/**
 * @param {Losses} losses
 * @param {Listing<Fact>} facts The list of the plan, or that of one option.
 * @param {string} nothing What to say if it is empty.
 * @returns {Child}
 */
export function lossList({ complete, relative }, facts, nothing) {
  if (facts.count > 0) {
    const count = `${complete ? "" : "at least "}${counted(facts.count, "fact")}`;
    return titled(`${relative ? "Kept by another repair" : "Also lost"}: ${count}`, factList("lost", facts));
  }
  if (!complete) return element("p", "muted", "Other facts may be lost; there was no quick answer.");
  return !relative && nothing !== "" && element("p", "muted", nothing);
}

/** @param {number} count */
export function keptNote(count) {
  return count > 0 && element("p", "muted", `Keeps ${counted(count, "implied fact")} that would have been lost.`);
}

/**
 * Fills itself in when the answer comes, so that the change is on show meanwhile.
 * @param {Fields} settling The plan, and the answers so far.
 * @param {string} nothing What to say if nothing is lost.
 * @param {() => unknown} keep Plans again, keeping what was implied.
 */
export function lossesView(settling, nothing, keep) {
  const place = element("div", "stack tight losses");
  /**
   * @param {number} shown
   * @param {boolean} all Whether to wait for every loss.
   * @returns {Promise<boolean>}
   */
  const show = (shown, all) =>
    load(place, async (signal) => {
      /** @type {Losses | null} */
      const losses = await call("page/lost", { ...settling, shown, losses: all }, signal);
      if (!losses) return [];
      const { count, listed } = losses.shared;
      const buttons = [
        losses.canKeep && button("", "Keep what was implied", keep),
        listed.length < count && button("link", "Show more losses", () => show(shown * 10, all)),
        !losses.complete && !all && button("link", "Find them all", () => show(shown, true)),
      ];
      return [lossList(losses, losses.shared, nothing), buttons.some(Boolean) && element("p", "row", ...buttons)];
    });
  show(SHOWN_FACTS, false);
  return place;
}
