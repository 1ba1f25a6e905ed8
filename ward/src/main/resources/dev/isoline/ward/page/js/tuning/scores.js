import { el } from "../core/dom.js";
import { capitalised, moment, NO_VALUE } from "../core/format.js";

/** @type {Record<string, string>} */
const NAMES = {
  champion_error_ms: "Error before",
  challenger_error_ms: "Error with this set",
  gain_lower_bound_ms: "Gain, at least",
  test_patients: "Patients tested on",
};

/** A score's name ends in its unit. @param {Record<string, number | null>} scores */
export function scoreList(scores) {
  const order = [...new Set([...Object.keys(NAMES), ...Object.keys(scores)])];
  const items = order
    .filter((name) => name in scores)
    .map((name) => {
      const words =
        NAMES[name] ?? capitalised(name.replace(/(_epoch)?_ms$/, "").replaceAll("_", " "));
      const value = scores[name]?.toFixed(1).replace(/\.0$/, "") ?? NO_VALUE;
      const unit = name.endsWith("_ms") ? " ms" : "";
      const time = name.endsWith("_epoch_ms") && moment(scores[name] ?? 0);
      return el("div", {}, el("dt", {}, words), el("dd", {}, time || value + unit));
    });
  return items.length > 0 && el("dl", "scores", ...items);
}
