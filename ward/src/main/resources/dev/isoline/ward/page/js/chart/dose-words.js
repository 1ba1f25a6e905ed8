import { clock, moment } from "../core/format.js";

/** @param {ChartEntry} dose */
export function doseWords({ drug, amount, unit }) {
  return `${drug} ${amount} ${unit}`;
}

/** Whether the reading after a dose should be signed by now. @param {DoseReview} review @param {number} now */
export function isDue({ dueFrom, after }, now) {
  return now >= dueFrom && (after?.origin ?? "monitor") === "monitor";
}

/** Where the reading after a dose stands. @param {DoseReview} review @param {number} now */
export function standingOf({ dueFrom, dueTo, after }, now) {
  if (after && after.origin !== "monitor") {
    return `${after.origin === "signed" ? "Signed" : "Twelve-lead charted"} by ${after.user}`;
  }
  if (now < dueFrom) {
    return `Reading due ${moment(dueFrom)} to ${clock(dueTo)}`;
  }
  return now <= dueTo
    ? `Reading due now, until ${clock(dueTo)}`
    : `Reading overdue since ${moment(dueTo)}`;
}
