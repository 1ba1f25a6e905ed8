import { messageOf, path, post } from "../core/api.js";
import { ask, select, textArea } from "../core/dialog.js";
import { el } from "../core/dom.js";
import { may, now } from "../core/store.js";
import { button, toast } from "../core/widgets.js";
import { needsAttention } from "./alert-words.js";

const SNOOZES = [
  ["15", "15 minutes"],
  ["30", "30 minutes"],
  ["60", "1 hour"],
  ["240", "4 hours"],
];

/** The buttons with which this user can answer the alert. @param {Alert} alert */
export function responseButtons(alert) {
  if (!may("clinician")) {
    return null;
  }
  const answered = alert.response?.kind;
  const buttons =
    answered === "false_alarm"
      ? [
          button("Undo false mark", () =>
            answerAtOnce(alert, "reopen", "is no longer marked false"),
          ),
        ]
      : [
          answered !== "acknowledged" &&
            button("Acknowledge", () => answerAtOnce(alert, "acknowledge", "acknowledged"), {
              class: "primary",
            }),
          needsAttention(alert, now()) && button("Snooze…", () => snooze(alert)),
          button("Mark as false…", () => markFalse(alert)),
        ];
  const key = `${alert.id} ${alert.responses.length} ${answered} ${buttons.filter(Boolean).length}`;
  return el("div", { class: "tools", "data-key": key }, ...buttons);
}

/**
 * The server refuses an answer that was given without knowing of a colleague's.
 * @param {Alert} alert @param {string} action @param {object} [values]
 */
function answer(alert, action, values) {
  const body = { ...values, responsesSeen: alert.responses.length };
  return post(path`/api/alerts/${alert.id}/${action}`, body);
}

/** @param {Alert} alert @param {string} action @param {string} done */
function answerAtOnce(alert, action, done) {
  answer(alert, action).then(
    () => toast(`${alert.label}: ${alert.title} ${done}.`),
    (error) => toast(`Not done: ${messageOf(error)}`),
  );
}

/** @param {Alert} alert */
function snooze(alert) {
  ask({
    title: `Snooze “${alert.title}” for ${alert.label}`,
    explanation: "It asks again if it has not cleared by then, or sooner if it gets worse.",
    fields: [select("For", "minutes", SNOOZES, "15")],
    verb: "Snooze",
    submit: ({ minutes }) => answer(alert, "snooze", { minutes: Number(minutes) }),
    done: "Alert snoozed.",
  });
}

/** @param {Alert} alert */
function markFalse(alert) {
  ask({
    title: `Mark “${alert.title}” for ${alert.label} as false`,
    explanation: "If a mark is misplaced, correct it with the calipers too, so that QT follows it.",
    fields: [textArea("Reason", { name: "reason", maxlength: 1000 })],
    verb: "Mark as false",
    submit: (values) => answer(alert, "false", values),
    done: "Alert marked as false.",
  });
}
