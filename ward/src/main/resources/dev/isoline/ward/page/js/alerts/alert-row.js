import { el } from "../core/dom.js";
import { duration, moment } from "../core/format.js";
import { icon } from "../core/icons.js";
import { alertLink } from "../core/links.js";
import { now } from "../core/store.js";
import { alertFinding, alertLevel, alertStanding, alertTitle } from "./alert-words.js";
import { responseButtons } from "./responses.js";

/**
 * One alert on a line.
 * @param {Alert} alert
 * @param {{named?: boolean, linked?: boolean, answerable?: boolean}} shown with the bed's name,
 *     with a link to the evidence, with the buttons that answer it
 */
export function alertRow(alert, { named, linked, answerable }) {
  const level = alertLevel(alert, now());
  const title = named ? `${alert.label} · ${alertTitle(alert)}` : alertTitle(alert);
  const age = alert.clearedAt === null ? `, ${duration(now() - alert.raisedAt)} ago` : "";
  const patient = named && alert.patient && (alert.patient.name || alert.patient.id);
  const words = el(
    "div",
    "words",
    el("strong", {}, title),
    el("span", {}, patient && `${patient} · `, alertFinding(alert)),
    el(
      "span",
      "standing",
      `Raised ${moment(alert.raisedAt)}${age} · `,
      alertStanding(alert, now()),
    ),
  );
  const evidence = {
    class: "button",
    href: alertLink(alert.id),
    "aria-label": `Evidence: ${title}`,
  };
  return el(
    "li",
    { class: "alert-row", "data-level": level, "data-key": alert.id },
    icon(level),
    words,
    el(
      "div",
      "tools",
      linked && el("a", evidence, "Evidence"),
      answerable && responseButtons(alert),
    ),
  );
}
