import { colour } from "../core/colours.js";
import { el, refresh } from "../core/dom.js";
import { clock, day, duration, HOUR, moment, whole } from "../core/format.js";
import { axis, plot } from "../core/plot.js";
import { causeOf, rhythmOf } from "../core/words.js";
import { drawEvents, drawLimit, drawMoment } from "./annotations.js";
import { axisRange, columns } from "./series.js";

/** @import uPlot from "/vendor/uPlot.esm.js" */

/**
 * @typedef {object} Panel
 * @property {string} title
 * @property {number} height
 * @property {number} leastSpan
 * @property {"qtcHighMillis" | "prLongMillis"} [limit]
 * @property {{field: keyof TrendPoint, ink: string, width: number, dash?: number[], key?: string}[]} lines
 */

/** @type {Panel[]} */
const PANELS = [
  {
    title: "QTc (ms)",
    height: 210,
    leastSpan: 120,
    limit: "qtcHighMillis",
    lines: [
      { field: "qtcMillis", ink: "accent", width: 2 },
      { field: "qtcMaxMillis", ink: "accent", width: 0.6 },
      {
        field: "baselineQtcMillis",
        ink: "muted",
        width: 1.5,
        dash: [2, 4],
        key: "Dotted: baseline",
      },
      {
        field: "judgedQtcMillis",
        ink: "ink",
        width: 1.5,
        dash: [8, 3],
        key: "Dashed: for wide QRS",
      },
    ],
  },
  {
    title: "PR (ms)",
    height: 90,
    leastSpan: 80,
    limit: "prLongMillis",
    lines: [{ field: "prMillis", ink: "ink", width: 1.5 }],
  },
  {
    title: "Heart rate (bpm)",
    height: 110,
    leastSpan: 40,
    lines: [{ field: "heartRateBpm", ink: "ink", width: 1.5 }],
  },
];

/** QTc, PR and rate over one time axis, with limits and events. */
export class TrendCharts {
  element = el("div", "trend");
  /** Writes times in place of the clock. @type {((millis: number) => string) | undefined} */
  timeText;
  /** @type {Trend | undefined} */
  #trend;
  #panels;
  #marked;

  /**
   * @param {AbortSignal} signal
   * @param {(at: number) => void} [picked] is told the time under a click
   * @param {number} [marked] a time to point out
   */
  constructor(signal, picked, marked) {
    this.#marked = marked;
    this.#panels = PANELS.map((panel, at) => {
      const [key, readout] = [el("span", "quiet"), el("span", "readout")];
      const holder = el("div", { role: "img", "aria-label": `Trend of ${panel.title}` });
      this.element.append(el("p", "legend", el("strong", {}, panel.title), key, readout), holder);
      const chart = plot(signal, holder, this.#options(panel, at, readout));
      if (picked) {
        chart.over.classList.add("pickable");
        chart.over.addEventListener("click", (event) => picked(this.#timeAt(chart, event.offsetX)));
      }
      return { panel, key, chart };
    });
  }

  /** @param {Trend} trend */
  show(trend) {
    this.#trend = trend;
    // The judged QTc has a line only where a wide QRS sets it apart.
    const points = trend.points.map((point) =>
      (point.qtcMillis ?? 0) - (point.judgedQtcMillis ?? 0) < 5
        ? { ...point, judgedQtcMillis: null }
        : point,
    );
    for (const { panel, key, chart } of this.#panels) {
      const fields = panel.lines.map((line) => line.field);
      const drawn = panel.lines.filter(
        (line) => line.key && points.some((point) => point[line.field] !== null),
      );
      refresh(key, drawn.map((line) => line.key).join(". "));
      chart.setData(columns(points, fields), false);
      chart.setScale("x", { min: trend.from / 1000, max: trend.to / 1000 });
    }
  }

  /**
   * @param {Panel} panel
   * @param {number} at
   * @param {HTMLElement} readout
   * @returns {Omit<uPlot.Options, "width">}
   */
  #options(panel, at, readout) {
    const limit = () => panel.limit && this.#trend?.limits[panel.limit];
    const timed = at === PANELS.length - 1;
    /** @param {uPlot} chart */
    const values = (chart) => chart.data.slice(1).flatMap((column) => [...column]);
    /** @param {uPlot} chart */
    const annotate = (chart) => {
      const [trend, over] = [this.#trend, limit()];
      if (trend) {
        drawEvents(chart, trend, at === 0);
      }
      if (this.#marked) {
        drawMoment(chart, this.#marked);
      }
      if (over) {
        drawLimit(chart, over);
      }
    };
    return {
      height: panel.height,
      padding: [at === 0 ? 18 : 6, 10, timed ? 0 : 6, 0],
      cursor: { sync: { key: "trend" }, y: false, drag: { x: false }, points: { show: false } },
      scales: {
        x: { range: () => [(this.#trend?.from ?? 0) / 1000, (this.#trend?.to ?? HOUR) / 1000] },
        y: { range: (chart) => axisRange([...values(chart), limit()], panel.leastSpan) },
      },
      axes: [
        axis({
          size: timed ? 28 : 0,
          space: 70,
          values: (_, ticks) =>
            ticks.map((tick) => (timed ? (this.timeText?.(tick * 1000) ?? tickLabel(tick)) : "")),
        }),
        axis({ size: 38, space: 26 }),
      ],
      series: [
        {},
        ...panel.lines.map(({ ink, width, dash }) => ({
          stroke: () => colour(ink),
          width,
          dash: dash?.map((length) => length * devicePixelRatio),
          points: {
            show: false,
            size: 4,
            fill: () => colour(ink),
            filter: dash ? undefined : lonePoints,
          },
        })),
      ],
      hooks: {
        drawAxes: [annotate],
        setCursor: [(chart) => refresh(readout, this.#describe(chart, panel))],
      },
    };
  }

  /** A finger is wider than a window, so the nearest reading counts. @param {uPlot} chart @param {number} x */
  #timeAt(chart, x) {
    const nearest = chart.data[0][chart.posToIdx(x)];
    return (
      1000 * (Math.abs(chart.valToPos(nearest, "x") - x) < 16 ? nearest : chart.posToVal(x, "x"))
    );
  }

  /** @param {uPlot} chart @param {Panel} panel */
  #describe({ cursor, data }, panel) {
    const seconds = typeof cursor.idx === "number" ? data[0][cursor.idx] : Number.NaN;
    const point = this.#trend?.points.find(({ end }) => end / 1000 === seconds);
    if (!point) {
      return "";
    }
    const value = /** @type {number | null} */ (point[panel.lines[0].field]);
    const withheld = value === null && point.status !== "ok";
    const words = [
      withheld ? causeOf(point.status) : whole(value),
      panel.limit === undefined &&
        point.rhythm !== "unknown" &&
        rhythmOf(point.rhythm).toLowerCase(),
      point.backfill && "sent late",
    ];
    return `${(this.timeText ?? moment)(point.end)}: ${words.filter(Boolean).join(", ")}`;
  }
}

/** What the reader must know before trusting the trend. @param {Trend} trend */
export function trendCaveats({ complete, clockShiftMillis, points }) {
  const way = clockShiftMillis > 0 ? "behind" : "ahead";
  return [
    !complete && "The history is still being read, so the trend is not complete.",
    points.some((point) => point.backfill) &&
      "Some readings come from signal that was sent late; they raised no alert.",
    new Set(points.map((point) => point.formula)).size > 1 &&
      "The QTc formula was changed in this time.",
    clockShiftMillis !== 0 &&
      `The monitor's clock is ${duration(Math.abs(clockShiftMillis))} ${way}; times are counted back from the newest signal.`,
  ]
    .filter(Boolean)
    .join(" ");
}

/** A value with no neighbour makes no line, so it gets a dot. @param {uPlot} chart @param {number} series */
function lonePoints(chart, series) {
  const values = chart.data[series];
  /** @param {number} at */
  const known = (at) => typeof values[at] === "number";
  return [...values.keys()].filter((at) => known(at) && !known(at - 1) && !known(at + 1));
}

/** @param {number} seconds */
function tickLabel(seconds) {
  const time = new Date(seconds * 1000);
  return time.getHours() === 0 && time.getMinutes() === 0 ? day(+time) : clock(+time);
}
