import { moment } from "../core/format.js";

/** Larger than the rank of any kind. */
const ANSWERED = 1000;

/** @param {Alert} alert @param {number} now */
export function needsAttention({ clearedAt, response }, now) {
  return clearedAt === null && (!response || (response.until !== null && response.until <= now));
}

/** @param {Alert} alert */
export function isQtAlert({ technical, priority }) {
  return !technical && priority !== "advisory";
}

/** @param {Alert} alert @param {number} now */
export function alertLevel(alert, now) {
  if (alert.clearedAt !== null) {
    return "normal";
  }
  if (!needsAttention(alert, now)) {
    return "attended";
  }
  if (alert.priority === "advisory") {
    return "advisory";
  }
  return isQtAlert(alert) ? "urgent" : "technical";
}

/** Unanswered before answered, then by kind, then the longest waiting. @param {number} now */
export function byUrgency(now) {
  /** @param {Alert} alert */
  const rank = (alert) =>
    alert.rank + (needsAttention(alert, now) && alert.priority !== "advisory" ? 0 : ANSWERED);
  return (/** @type {Alert} */ a, /** @type {Alert} */ b) =>
    rank(a) - rank(b) || a.raisedAt - b.raisedAt;
}

/** What was found at its worst, and what to check. @param {Alert} alert */
export function alertFinding({ title, text, advice, technical }) {
  const found = technical ? text[0].toUpperCase() + text.slice(1) : `Alerted on ${text}`;
  return [found === title ? "" : found, advice].filter(Boolean).join(". ");
}

/** What has been done about the alert. @param {Alert} alert @param {number} now */
export function alertStanding({ response, responses, askedAgainAt, clearedAt, closedBy }, now) {
  const how = closedBy ? `Ended by ${closedBy.replaceAll("_", " ")}` : "Cleared";
  const cleared = clearedAt === null ? "" : `${how} ${moment(clearedAt)}. `;
  const last = responses.at(-1);
  if (response) {
    const ended = response.until !== null && response.until <= now;
    return `${cleared}${ended ? "Snooze ended. " : ""}${responseWords(response)}`;
  }
  if (last && askedAgainAt !== null && last.kind !== "reopened") {
    return `${cleared}Worse since ${moment(askedAgainAt)}, and not answered since. Before: ${responseWords(last)}`;
  }
  return `${cleared}Not acknowledged${last ? `. ${responseWords(last)}` : ""}`;
}

/** @param {AlertResponse} response */
export function responseWords({ kind, user, at, until, reason }) {
  const words = {
    acknowledged: "Acknowledged",
    snoozed: `Snoozed until ${moment(until ?? at)}`,
    false_alarm: "Marked false",
    reopened: "False mark undone",
  };
  return `${words[kind]}${user && ` by ${user}`}, ${moment(at)}${reason && `: ${reason}`}`;
}
