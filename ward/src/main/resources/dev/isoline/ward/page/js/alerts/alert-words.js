import { duration, moment, signed, whole } from "../core/format.js";

/** Most pressing first. @type {AlertKind[]} */
const KINDS = ["qtc_high", "qtc_rise", "no_beats", "no_data", "cannot_analyze", "pr_long"];

/** @type {Record<AlertKind, string>} */
const TITLES = {
  qtc_high: "QTc high",
  qtc_rise: "QTc rise",
  pr_long: "PR long",
  cannot_analyze: "Cannot analyse QT",
  no_beats: "No beats detected",
  no_data: "No data from monitor",
};

/** @param {Alert} alert */
export function alertTitle(alert) {
  return TITLES[alert.kind];
}

/** @param {Alert} alert @param {number} now */
export function needsAttention({ clearedAt, response }, now) {
  return clearedAt === null && (!response || (response.until !== null && response.until <= now));
}

/** @param {Alert} alert */
export function isQtAlert({ kind }) {
  return kind === "qtc_high" || kind === "qtc_rise";
}

/** @param {Alert} alert @param {number} now */
export function alertLevel(alert, now) {
  if (alert.clearedAt !== null) {
    return "normal";
  }
  if (!needsAttention(alert, now)) {
    return "attended";
  }
  if (alert.kind === "pr_long") {
    return "advisory";
  }
  return isQtAlert(alert) ? "urgent" : "technical";
}

/** Unanswered before answered, then by kind, then the longest waiting. @param {number} now */
export function byUrgency(now) {
  /** @param {Alert} alert */
  const rank = (alert) =>
    KINDS.indexOf(alert.kind) +
    (needsAttention(alert, now) && alert.kind !== "pr_long" ? 0 : KINDS.length);
  return (/** @type {Alert} */ a, /** @type {Alert} */ b) =>
    rank(a) - rank(b) || a.raisedAt - b.raisedAt;
}

/** The worst value against its limit, and which value it was. @param {Alert} alert */
export function alertFinding({ kind, worstMillis, limitMillis, wideQrs }) {
  const qtc = wideQrs ? "QTc corrected for wide QRS" : "QTc";
  switch (kind) {
    case "qtc_high":
      return `Alerted on ${qtc} ${whole(worstMillis)} ms (limit ${whole(limitMillis)})`;
    case "qtc_rise":
      return `Alerted on ${qtc} ${signed(worstMillis)} ms from baseline (limit ${signed(limitMillis)})`;
    case "pr_long":
      return `Alerted on PR ${whole(worstMillis)} ms (limit ${whole(limitMillis)})`;
    case "cannot_analyze":
      return `No QT for over ${duration(limitMillis ?? 0)}. Check the electrodes`;
    case "no_beats":
      return `Signal but no QRS for ${duration(worstMillis ?? 0)}. Check the patient`;
    case "no_data":
      return `Nothing received for over ${duration(limitMillis ?? 0)}. Check the monitor`;
  }
}

/** What has been done about the alert. @param {Alert} alert @param {number} now */
export function alertStanding({ response, clearedAt, closedBy }, now) {
  const how = closedBy ? `Ended by ${closedBy.replaceAll("_", " ")}` : "Cleared";
  const cleared = clearedAt === null ? "" : `${how} ${moment(clearedAt)}. `;
  if (!response) {
    return `${cleared}Not acknowledged`;
  }
  const who = response.user ? ` by ${response.user}` : "";
  if (response.until !== null) {
    const ended = response.until <= now ? "Snooze ended" : "Snoozed until";
    return `${cleared}${ended} ${moment(response.until)}${who && `, set${who}`}`;
  }
  return response.kind === "false_alarm"
    ? `${cleared}Marked false${who}, ${moment(response.at)}: ${response.reason}`
    : `${cleared}Acknowledged${who}, ${moment(response.at)}`;
}
