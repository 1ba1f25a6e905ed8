import { alertFinding, alertStanding, alertTitle } from "../alerts/alert-words.js";
import { el } from "../core/dom.js";
import { moment } from "../core/format.js";
import { alertLink } from "../core/links.js";
import { now } from "../core/store.js";
import { emptyNote } from "../core/widgets.js";

/** The letter that stands for each kind on the chart and in the list. */
export const EVENT_LETTERS = {
  alert: "!",
  note: "N",
  parameters: "P",
  limits: "L",
  baseline: "B",
  move: "M",
};

/** The trend's events in words, newest first. @param {TrendEvent[]} events */
export function eventList(events) {
  return events.length === 0
    ? emptyNote("No alerts or notes in this time.")
    : el("ol", "events", ...events.toReversed().map(item));
}

/** @param {TrendEvent} event */
function item({ kind, at, text, user, alert }) {
  const words = alert
    ? [
        el("a", { href: alertLink(alert.id) }, alertTitle(alert)),
        `: ${alertFinding(alert)}. `,
        el("span", "quiet", alertStanding(alert, now())),
      ]
    : [el("span", "text", text), user && el("span", "quiet", ` · ${user}`)];
  return el(
    "li",
    { "data-kind": kind },
    el("span", { class: "letter", "aria-hidden": "true" }, EVENT_LETTERS[kind]),
    el("time", {}, moment(at)),
    el("p", {}, ...words),
  );
}
