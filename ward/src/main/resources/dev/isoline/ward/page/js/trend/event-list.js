import { alertFinding, alertStanding } from "../alerts/alert-words.js";
import { el } from "../core/dom.js";
import { moment } from "../core/format.js";
import { alertLink, momentLink } from "../core/links.js";
import { now } from "../core/store.js";
import { emptyNote } from "../core/widgets.js";
import { letterOf } from "../core/words.js";

/** The trend's events in words, newest first. @param {string} stay @param {TrendEvent[]} events */
export function eventList(stay, events) {
  return events.length === 0
    ? emptyNote("No alerts or notes in this time.")
    : el("ol", "events", ...events.toReversed().map((event) => item(stay, event)));
}

/** @param {string} stay @param {TrendEvent} event */
function item(stay, { kind, at, text, user, alert }) {
  const words = alert
    ? [
        el("a", { href: alertLink(alert.id) }, alert.title),
        `: ${alertFinding(alert)}. `,
        el("span", "quiet", alertStanding(alert, now())),
      ]
    : [el("span", "text", text), user && el("span", "quiet", ` · ${user}`)];
  return el(
    "li",
    { "data-kind": kind },
    el("span", { class: "letter", "aria-hidden": "true" }, letterOf(kind)),
    el("time", {}, el("a", { href: momentLink(stay, at) }, moment(at))),
    el("p", {}, ...words),
  );
}
