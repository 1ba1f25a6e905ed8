import { el } from "../core/dom.js";
import { duration, moment } from "../core/format.js";
import { icon } from "../core/icons.js";
import { alertLink } from "../core/links.js";
import { now } from "../core/store.js";
import { alertFinding, alertLevel, alertStanding } from "./alert-words.js";
import { responseButtons } from "./responses.js";

/**
 * One problem on a line.
 * @param {Item} item
 * @param {{named?: boolean, linked?: boolean, answerable?: boolean}} shown with the bed's name,
 *     with a link to the evidence, with the buttons that answer it
 */
export function alertRow(item, { named, linked, answerable }) {
  const level = alertLevel(item, now());
  const title = named ? `${item.label} · ${item.title}` : item.title;
  const age = item.clearedAt === null ? `, ${duration(now() - item.raisedAt)} ago` : "";
  const patient = named && item.patient && (item.patient.name || item.patient.id);
  const words = el(
    "div",
    "words",
    el("strong", {}, title),
    el("span", {}, patient && `${patient} · `, alertFinding(item)),
    item.others.length > 0 &&
      el("span", "standing", `Also: ${item.others.map((other) => other.title).join(", ")}`),
    el("span", "standing", `Raised ${moment(item.raisedAt)}${age} · `, alertStanding(item, now())),
  );
  const evidence = {
    class: "button",
    href: alertLink(item.id),
    "aria-label": `Evidence: ${title}`,
  };
  return el(
    "li",
    { class: "alert-row", "data-level": level, "data-key": item.id },
    icon(level),
    words,
    el(
      "div",
      "tools",
      linked && el("a", evidence, "Evidence"),
      answerable && responseButtons(item),
    ),
  );
}
