import uPlot from "/vendor/uPlot.esm.js";
import { colour } from "./colours.js";
import { watchWidth } from "./dom.js";

/**
 * An axis in the page's colours.
 * @param {uPlot.Axis} options
 * @returns {uPlot.Axis}
 */
export function axis(options) {
  return {
    font: "12px sans-serif",
    stroke: () => colour("muted"),
    grid: { stroke: () => colour("line"), width: 1 },
    ticks: { show: false },
    ...options,
  };
}

/**
 * A chart that fills the width of its parent and follows the theme.
 * @param {AbortSignal} signal
 * @param {HTMLElement} parent
 * @param {Omit<uPlot.Options, "width">} options
 */
export function plot(signal, parent, options) {
  const data = /** @type {uPlot.AlignedData} */ (
    /** @type {unknown} */ (options.series.map(() => []))
  );
  const chart = new uPlot({ width: 280, legend: { show: false }, ...options }, data, parent);
  watchWidth(parent, signal, (width) => chart.setSize({ width, height: options.height }));
  addEventListener("theme", () => chart.redraw(false, true), { signal });
  signal.addEventListener("abort", () => chart.destroy());
  return chart;
}
