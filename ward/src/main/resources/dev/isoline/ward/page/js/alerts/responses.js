import { messageOf, path, post } from "../core/api.js";
import { ask, select, textArea } from "../core/dialog.js";
import { el } from "../core/dom.js";
import { may, now } from "../core/store.js";
import { button, toast } from "../core/widgets.js";
import { alertTitle, needsAttention } from "./alert-words.js";

const SNOOZES = [
  ["15", "15 minutes"],
  ["30", "30 minutes"],
  ["60", "1 hour"],
  ["240", "4 hours"],
];

/** The buttons with which this user can answer the alert. @param {Alert} alert */
export function responseButtons(alert) {
  if (!may("clinician") || alert.response?.kind === "false_alarm") {
    return null;
  }
  return el(
    "div",
    { class: "tools", "data-key": alert.id },
    alert.response?.kind !== "acknowledged" &&
      button("Acknowledge", () => acknowledge(alert), { class: "primary" }),
    needsAttention(alert, now()) && button("Snooze…", () => snooze(alert)),
    button("Mark as false…", () => markFalse(alert)),
  );
}

/** @param {Alert} alert */
function acknowledge(alert) {
  post(path`/api/alerts/${alert.id}/acknowledge`).then(
    () => toast(`${alert.label}: ${alertTitle(alert)} acknowledged.`),
    (error) => toast(`Not acknowledged: ${messageOf(error)}`),
  );
}

/** @param {Alert} alert */
function snooze(alert) {
  ask({
    title: `Snooze “${alertTitle(alert)}” for ${alert.label}`,
    explanation: "If it has not cleared by then, it asks for attention again.",
    fields: [select("For", "minutes", SNOOZES, "15")],
    verb: "Snooze",
    submit: ({ minutes }) =>
      post(path`/api/alerts/${alert.id}/snooze`, { minutes: Number(minutes) }),
    done: "Alert snoozed.",
  });
}

/** @param {Alert} alert */
function markFalse(alert) {
  ask({
    title: `Mark “${alertTitle(alert)}” for ${alert.label} as false`,
    explanation: "If a mark is misplaced, correct it with the calipers too, so the bed learns it.",
    fields: [textArea("Reason", { name: "reason", maxlength: 1000 })],
    verb: "Mark as false",
    submit: (values) => post(path`/api/alerts/${alert.id}/false`, values),
    done: "Alert marked as false.",
  });
}
