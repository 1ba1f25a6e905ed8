import { get, messageOf, path } from "../core/api.js";
import { el, refresh } from "../core/dom.js";
import { capitalised, HOUR } from "../core/format.js";
import { momentLink, reportLink } from "../core/links.js";
import { poll, reloader } from "../core/schedule.js";
import { now, on } from "../core/store.js";
import { card, segments } from "../core/widgets.js";
import { eventList } from "./event-list.js";
import { TrendCharts, trendCaveats } from "./trend-charts.js";

/** @type {[number, string][]} */
const RANGES = [
  [1, "1 h"],
  [6, "6 h"],
  [24, "24 h"],
  [72, "3 d"],
  [168, "7 d"],
];

/** The time axis moves on even when nothing arrives. */
const REFRESH_MILLIS = 30_000;

/** The shortest range that reaches back to a time. @param {number} from @param {number} [to] */
export function hoursToShow(from, to = now()) {
  return RANGES.find(([hours]) => hours * HOUR > to - from + HOUR / 4)?.[0] ?? 168;
}

/**
 * A stay's trend over a range that the user picks, with its events listed beneath.
 * @param {AbortSignal} signal
 * @param {string} stay
 * @param {number} firstHours
 * @param {number} [marked] the moment that is being looked at
 */
export function trendCard(signal, stay, firstHours, marked) {
  /** @param {number} range */
  const toolsFor = (range) => [
    el(
      "a",
      { class: "button", href: path`/api/stays/${stay}/export?hours=${range}`, download: true },
      "Export CSV",
    ),
    el("a", { class: "button", href: reportLink(stay, range) }, "Report"),
  ];
  let hours = firstHours;
  const charts = new TrendCharts(signal, (at) => location.assign(momentLink(stay, at)), marked);
  const caveats = el("p", "quiet");
  const events = el("div", {
    class: "scrolling",
    tabindex: 0,
    role: "group",
    "aria-label": "Events",
  });
  const tools = el("div", "tools", ...toolsFor(hours));
  const load = async () => {
    /** @type {Trend} */
    const trend = await get(path`/api/stays/${stay}/trend?hours=${hours}`);
    charts.show(trend);
    const last = trend.points.at(-1);
    refresh(
      caveats,
      last && el("a", { href: momentLink(stay, last.end) }, "Look back"),
      last && ": a click on the trend opens that moment. ",
      trendCaveats(trend),
    );
    refresh(events, eventList(stay, trend.events));
  };
  const reload = reloader(signal, load, (error) => refresh(caveats, capitalised(messageOf(error))));
  const ranges = segments("Time range", RANGES, hours, (chosen) => {
    hours = chosen;
    refresh(tools, ...toolsFor(hours));
    reload();
  });
  on("alerts", signal, reload);
  on("charted", signal, reload);
  poll(REFRESH_MILLIS, signal, reload);
  return { element: card("Trend", [ranges, tools], charts.element, caveats, events), reload };
}
