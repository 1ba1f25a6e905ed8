import { alertStanding } from "../alerts/alert-words.js";
import { itemsOf } from "../alerts/episodes.js";
import { doseWords, standingOf } from "../chart/dose-words.js";
import { get, messageOf, path } from "../core/api.js";
import { el, fill } from "../core/dom.js";
import {
  capitalised,
  clock,
  fullDate,
  moment,
  patientLine,
  signed,
  whole,
} from "../core/format.js";
import { stayLink } from "../core/links.js";
import { now, store } from "../core/store.js";
import { lightUntil } from "../core/theme.js";
import { button, emptyNote, segments, table } from "../core/widgets.js";

/** @type {[string, string][]} */
const LENGTHS = [
  ["8", "8 h"],
  ["12", "12 h"],
  ["24", "24 h"],
];

/** A row for each patient, to hand a shift over. @param {AbortSignal} signal @param {string} hours */
export function shiftView(signal, hours) {
  const body = el("div", "stack");
  lightUntil(signal);
  get(path`/api/shift?hours=${hours}&unit=${store.unit}`).then(
    (shift) => fill(body, ...compose(shift)),
    (error) => fill(body, emptyNote(capitalised(messageOf(error)))),
  );
  const tools = el(
    "div",
    "tools",
    segments("Length of the shift", LENGTHS, hours, (chosen) =>
      location.replace(`#/shift/${chosen}`),
    ),
    button("Print", () => print(), { class: "primary" }),
  );
  const title = el("h1", "title", store.unit ? `Shift report: ${store.unit}` : "Shift report");
  return el("div", "view narrow shift", el("div", "heading", title, tools), body);
}

/** @param {Shift} shift */
function compose({ from, to, rows }) {
  const headings = ["Patient", "Last QTc (ms)", "Change (ms)", "Doses", "Alerts"];
  return [
    el("p", {}, `${fullDate(from)} to ${fullDate(to)}`),
    rows.length > 0
      ? el("div", "stacking", table(headings, rows.map(row)))
      : emptyNote("No patients."),
    el("p", "quiet", `Made by ${store.user.name}. Values are automatic unless they say “signed”.`),
  ];
}

/** @param {ShiftRow} row */
function row({ stay, formula, last, highestQtcMillis, changeMillis, signature, doses, alerts }) {
  const left = stay.endedAt === null ? "" : `, left ${clock(stay.endedAt)}`;
  const fromBaseline =
    last && last.riseMillis !== null && `${signed(last.riseMillis)} from baseline`;
  const items = itemsOf(alerts).filter((item) => !item.technical || item.clearedAt === null);
  const technical = alerts.filter((alert) => alert.technical && alert.clearedAt !== null).length;
  return [
    lines(el("a", { href: stayLink(stay.id) }, stay.label + left), patientLine(stay.patient)),
    lines(
      el("strong", {}, last ? `${whole(last.qtcMillis)} at ${clock(last.at)}` : "No QT"),
      last && `Highest ${whole(highestQtcMillis)}, ${capitalised(formula)}`,
      signature &&
        `${whole(signature.qtcMillis)} signed by ${signature.user}, ${clock(signature.at)}`,
    ),
    lines(changeMillis !== null && `${signed(changeMillis)} this shift`, fromBaseline),
    lines(
      ...doses.flatMap((review) => [
        `${moment(review.dose.at)} ${doseWords(review.dose)}. ${standingOf(review, now())}`,
        ...review.passed.map((words) => el("strong", {}, words)),
      ]),
    ),
    lines(
      ...items.map(
        (item) => `${moment(item.raisedAt)} ${item.title}. ${alertStanding(item, now())}`,
      ),
      technical > 0 && `${technical} technical, cleared`,
    ),
  ];
}

/** @param {...import("../core/dom.js").Child} parts */
function lines(...parts) {
  const given = parts.filter(Boolean);
  return el("div", {}, ...(given.length > 0 ? given : ["–"]).map((part) => el("p", {}, part)));
}
