import { BeatFigure } from "../beat/beat-figure.js";
import { doseTable } from "../chart/dose-table.js";
import { get, messageOf, path } from "../core/api.js";
import { el, fill } from "../core/dom.js";
import { capitalised, fullDate, moment, whole } from "../core/format.js";
import { stayLink } from "../core/links.js";
import { now, store } from "../core/store.js";
import { lightUntil } from "../core/theme.js";
import { button, card, emptyNote, table } from "../core/widgets.js";
import { eventList } from "../trend/event-list.js";
import { TrendCharts, trendCaveats } from "../trend/trend-charts.js";
import { heading } from "./heading.js";
import { vitals } from "./vitals.js";

/** @type {Record<string, string>} */
const NAMES = {
  qtMillis: "QT (ms)",
  prMillis: "PR (ms)",
  qrsMillis: "QRS (ms)",
  heartRateBpm: "Heart rate (bpm)",
};

/**
 * A page for the patient's notes. It stands still, and is as wide as a sheet of paper.
 * @param {AbortSignal} signal
 * @param {string} id
 * @param {string} hours
 */
export function reportView(signal, id, hours) {
  const view = el("div", "view report");
  lightUntil(signal);
  compose(signal, id, hours).then(
    (parts) => fill(view, ...parts),
    (error) => fill(view, emptyNote(capitalised(messageOf(error)))),
  );
  return view;
}

/** @param {AbortSignal} signal @param {string} id @param {string} hours */
async function compose(signal, id, hours) {
  /** @type {[StayDetail, Trend, Chart]} */
  const [{ stay, evidence }, trend, chart] = await Promise.all([
    get(path`/api/stays/${id}`),
    get(path`/api/stays/${id}/trend?hours=${hours}`),
    get(path`/api/stays/${id}/chart`),
  ]);
  const charts = new TrendCharts(signal);
  charts.show(trend);
  const figure = new BeatFigure(signal, 240);
  figure.show(evidence, 0);
  const printButton = button("Print", () => print(), { class: "primary" });
  const period = `${fullDate(trend.from)} to ${fullDate(trend.to)}`;
  const latest = evidence?.measurement;
  return [
    heading(stay, [stayLink(id), stay.label], printButton),
    el("p", {}, el("strong", {}, "QT and PR report. "), period, ". ", trendCaveats(trend)),
    latest && el("h2", {}, `Last measured ${moment(latest.arrivedAt)}`),
    latest && vitals(latest, trend.limits),
    card("Trend", [], charts.element),
    card("Summary", [], summary(trend)),
    chart.doses.length > 0 && card("Drug load", [], doseTable(id, chart, now())),
    evidence?.beat && card("Averaged beat", [], figure.element),
    card("Alerts and notes", [], eventList(id, trend.events)),
    el(
      "p",
      "quiet",
      `Made ${fullDate(now())} by ${store.user.name}. `,
      latest &&
        `Measured by engine ${latest.engine}, parameters version ${latest.parameterVersion}. `,
      "Automatic measurements: confirm them on a 12-lead ECG before acting.",
    ),
  ];
}

/** @param {Trend} trend */
function summary({ summary, limits }) {
  const rows = summary.map(({ field, lowest, mean, highest }) => [
    field === "qtcMillis" ? `QTc, ${capitalised(limits.formula)} (ms)` : (NAMES[field] ?? field),
    ...[lowest, mean, highest].map(whole),
  ]);
  return table(["Value", "Lowest", "Mean", "Highest"], rows);
}
