import { get, messageOf, path } from "../core/api.js";
import { el, refresh } from "../core/dom.js";
import { capitalised } from "../core/format.js";
import { poll, reloader } from "../core/schedule.js";
import { on } from "../core/store.js";
import { card, segments } from "../core/widgets.js";
import { eventList } from "./event-list.js";
import { TrendCharts, trendCaveats } from "./trend-charts.js";

/** @type {[number, string][]} */
export const RANGES = [
  [1, "1 h"],
  [6, "6 h"],
  [24, "24 h"],
  [72, "3 d"],
  [168, "7 d"],
];

/** The time axis moves on even when nothing arrives. */
const REFRESH_MILLIS = 30_000;

/**
 * A stay's trend over a range that the user picks, with its events listed beneath.
 * @param {AbortSignal} signal
 * @param {string} stay
 * @param {number} firstHours
 * @param {(hours: number) => Node[]} [toolsFor] what else can be done with that range
 */
export function trendCard(signal, stay, firstHours, toolsFor = () => []) {
  let hours = firstHours;
  const charts = new TrendCharts(signal);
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
    refresh(caveats, trendCaveats(trend));
    refresh(events, eventList(trend.events));
  };
  const reload = reloader(signal, load, (error) => refresh(caveats, capitalised(messageOf(error))));
  const ranges = segments("Time range", RANGES, hours, (chosen) => {
    hours = chosen;
    refresh(tools, ...toolsFor(hours));
    reload();
  });
  on("alerts", signal, reload);
  poll(REFRESH_MILLIS, signal, reload);
  return { element: card("Trend", [ranges, tools], charts.element, caveats, events), reload };
}
