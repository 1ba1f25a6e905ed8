import { BeatFigure } from "../beat/beat-figure.js";
import { get, messageOf, path } from "../core/api.js";
import { el, fill } from "../core/dom.js";
import { capitalised, fullDate, moment, whole } from "../core/format.js";
import { bedLink } from "../core/links.js";
import { now, store } from "../core/store.js";
import { lightUntil } from "../core/theme.js";
import { button, card, emptyNote, table } from "../core/widgets.js";
import { eventList } from "../trend/event-list.js";
import { TrendCharts, trendCaveats } from "../trend/trend-charts.js";
import { heading } from "./heading.js";
import { vitals } from "./vitals.js";

/** @type {[keyof TrendPoint, string][]} */
const SUMMARISED = [
  ["qtcMillis", "QTc (ms)"],
  ["qtMillis", "QT (ms)"],
  ["prMillis", "PR (ms)"],
  ["qrsMillis", "QRS (ms)"],
  ["heartRateBpm", "Heart rate (bpm)"],
];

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
  /** @type {BedDetail} */
  const { bed, evidence } = await get(path`/api/beds/${id}`);
  /** @type {Trend} */
  const trend = await get(path`/api/stays/${bed.stay}/trend?hours=${hours}`);
  const charts = new TrendCharts(signal);
  charts.show(trend);
  const figure = new BeatFigure(signal, 240);
  figure.show(evidence, 0);
  const printButton = button("Print", () => print(), { class: "primary" });
  const period = `${fullDate(trend.from)} to ${fullDate(trend.to)}`;
  const { latest } = bed;
  return [
    heading(bed, [bedLink(id), bed.label], printButton),
    el("p", {}, el("strong", {}, "QT and PR report. "), period, ". ", trendCaveats(trend)),
    latest && el("h2", {}, `Last measured ${moment(latest.arrivedAt)}`),
    latest && vitals(latest, bed.limits),
    card("Trend", [], charts.element),
    card("Summary", [], summary(trend.points)),
    evidence?.beat && card("Averaged beat", [], figure.element),
    card("Alerts and notes", [], eventList(trend.events)),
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

/** @param {TrendPoint[]} points */
function summary(points) {
  const rows = SUMMARISED.map(([field, name]) => {
    const known = points.filter((point) => point[field] !== null);
    const values = known.map((point) => Number(point[field]));
    const peaks = field === "qtcMillis" ? known.map((point) => Number(point.qtcMaxMillis)) : values;
    // Older points stand for more windows than newer ones.
    const windows = known.reduce((sum, point) => sum + point.windows, 0);
    const total = known.reduce((sum, point) => sum + Number(point[field]) * point.windows, 0);
    const figures = [Math.min(...values), total / windows, Math.max(...peaks)];
    return [name, ...figures.map((figure) => whole(windows > 0 ? figure : null))];
  });
  return table(["Value", "Lowest", "Mean", "Highest"], rows);
}
