import { el } from "../core/dom.js";
import { capitalised, clock, moment, NO_VALUE, signed, whole } from "../core/format.js";
import { icon } from "../core/icons.js";
import { momentLink } from "../core/links.js";
import { table } from "../core/widgets.js";
import { doseWords, isDue, standingOf } from "./dose-words.js";

const ORIGINS = { monitor: "monitor", signed: "signed", twelve_lead: "twelve-lead" };

/**
 * Each dose with the QTc before and after it, newest first.
 * @param {string} stay
 * @param {Chart} chart
 * @param {number} now
 */
export function doseTable(stay, { doses, formula }, now) {
  /** @param {DoseValue | null} value */
  const cell = (value) =>
    value
      ? el(
          "div",
          {},
          el("a", { href: momentLink(stay, value.at) }, `${whole(value.qtcMillis)} ms`),
          el("p", "quiet", `${clock(value.at)}, ${ORIGINS[value.origin]}`),
        )
      : NO_VALUE;
  const rows = doses.toReversed().map((review) => {
    const { dose, changeMillis, changePercent } = review;
    const due = isDue(review, now) ? "strong" : "p";
    return [
      el(
        "div",
        {},
        el("strong", {}, `${review.number}. ${doseWords(dose)}`),
        el("p", "quiet", moment(dose.at), dose.conductionDefect && ", conduction defect"),
      ),
      cell(review.before),
      cell(review.after),
      changeMillis === null
        ? NO_VALUE
        : `${signed(changeMillis)} ms, ${signed(changePercent, 1)} %`,
      el(
        "div",
        {},
        el(due, {}, standingOf(review, now)),
        ...review.passed.map((words) => el("p", "passed", icon("urgent"), words)),
      ),
    ];
  });
  const sources = new Map(doses.map(({ dose, source }) => [capitalised(dose.drug), source]));
  const notes = [...sources].map(([drug, source]) =>
    source ? `${drug}'s limits: ${source}.` : `${drug} has no protocol here, and so no limits.`,
  );
  return el(
    "div",
    "stack stacking",
    table(["Dose", "QTc before", "QTc after", "Change", "Reading"], rows),
    el(
      "p",
      "quiet",
      `QTc by ${capitalised(formula)}. ${notes.join(" ")} Isoline states when a limit is passed. It never advises a dose.`,
    ),
  );
}
