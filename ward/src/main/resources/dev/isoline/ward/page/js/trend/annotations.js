import { isQtAlert } from "../alerts/alert-words.js";
import { colour } from "../core/theme.js";
import { EVENT_LETTERS } from "./event-list.js";

/** @import uPlot from "/vendor/uPlot.esm.js" */

/** What is drawn behind a trend's lines. uPlot's canvas counts in device pixels. */

/** @param {uPlot} chart @param {number} limit */
export function drawLimit({ ctx, bbox, valToPos }, limit) {
  const y = Math.round(valToPos(limit, "y", true));
  ctx.save();
  ctx.strokeStyle = colour("urgent");
  ctx.fillStyle = colour("urgent");
  ctx.lineWidth = devicePixelRatio;
  ctx.setLineDash([6 * devicePixelRatio, 4 * devicePixelRatio]);
  ctx.stroke(new Path2D(`M${bbox.left} ${y}h${bbox.width}`));
  ctx.font = font();
  ctx.textAlign = "left";
  ctx.textBaseline = "bottom";
  ctx.fillText(
    `Limit ${Math.round(limit)}`,
    bbox.left + 4 * devicePixelRatio,
    y - devicePixelRatio,
  );
  ctx.restore();
}

/**
 * A band for each alert and a line for each other event.
 * @param {uPlot} chart
 * @param {Trend} trend
 * @param {boolean} lettered whether to put each event's letter above the chart
 */
export function drawEvents({ ctx, bbox, valToPos }, trend, lettered) {
  /** @param {number} millis */
  const x = (millis) => valToPos(Math.max(millis, trend.from) / 1000, "x", true);
  const size = 16 * devicePixelRatio;
  ctx.save();
  ctx.font = font();
  ctx.textAlign = "center";
  ctx.textBaseline = "middle";
  const alertsOnTop = trend.events.toSorted((a, b) => Number(!!a.alert) - Number(!!b.alert));
  for (const { kind, at, until, alert } of alertsOnTop) {
    const ink = alert ? (isQtAlert(alert) ? "urgent" : "technical") : "muted";
    ctx.fillStyle = colour(ink);
    if (alert) {
      ctx.globalAlpha = 0.1;
      ctx.fillRect(x(at), bbox.top, x(until ?? trend.to) - x(at), bbox.height);
    }
    ctx.globalAlpha = 0.6;
    ctx.fillRect(Math.round(x(at)), bbox.top, devicePixelRatio, bbox.height);
    ctx.globalAlpha = 1;
    if (lettered) {
      ctx.fillRect(x(at) - size / 2, bbox.top - size, size, size);
      ctx.fillStyle = colour("surface");
      ctx.fillText(EVENT_LETTERS[kind], x(at), bbox.top - size * 0.45);
    }
  }
  ctx.restore();
}

function font() {
  return `600 ${11 * devicePixelRatio}px sans-serif`;
}
