import { isQtAlert } from "../alerts/alert-words.js";
import { colour } from "../core/colours.js";
import { letterOf } from "../core/words.js";
import { spread } from "./series.js";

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
  /** @param {TrendEvent} event */
  const ink = ({ alert }) => colour(alert ? (isQtAlert(alert) ? "urgent" : "technical") : "muted");
  const events = trend.events.filter(({ alert }) => !alert || alert.leading);
  const size = 16 * devicePixelRatio;
  ctx.save();
  for (const event of events) {
    ctx.fillStyle = ink(event);
    if (event.alert) {
      ctx.globalAlpha = 0.1;
      ctx.fillRect(x(event.at), bbox.top, x(event.until ?? trend.to) - x(event.at), bbox.height);
    }
    ctx.globalAlpha = 0.6;
    ctx.fillRect(Math.round(x(event.at)), bbox.top, devicePixelRatio, bbox.height);
  }
  ctx.globalAlpha = 1;
  ctx.font = font();
  ctx.textAlign = "center";
  ctx.textBaseline = "middle";
  const places = lettered ? events.map((event) => x(event.at)) : [];
  for (const { at, members } of spread(
    places,
    size + devicePixelRatio,
    bbox.left,
    bbox.left + bbox.width,
  )) {
    const held = members.map((index) => events[index]);
    const shown = held.find(({ alert }) => alert && isQtAlert(alert)) ?? held[0];
    ctx.fillStyle = ink(shown);
    ctx.fillRect(at - size / 2, bbox.top - size, size, size);
    ctx.fillStyle = colour("surface");
    ctx.fillText(
      held.length > 1 ? String(held.length) : letterOf(shown.kind),
      at,
      bbox.top - size * 0.45,
    );
  }
  ctx.restore();
}

/** The moment that is being looked at. @param {uPlot} chart @param {number} at */
export function drawMoment({ ctx, bbox, valToPos }, at) {
  ctx.save();
  ctx.fillStyle = colour("mark");
  const x = Math.round(valToPos(at / 1000, "x", true));
  ctx.fillRect(x - devicePixelRatio, bbox.top, 3 * devicePixelRatio, bbox.height);
  ctx.restore();
}

function font() {
  return `600 ${11 * devicePixelRatio}px sans-serif`;
}
