import { svg } from "../core/dom.js";

const WIDTH = 120;
const HEIGHT = 32;
/** A steady QTc should look steady, so the scale never spans less than this. */
const MIN_SPAN_MILLIS = 80;

/**
 * The last hour of QTc, with the limit dashed when it is near.
 * @param {(number | null)[]} values
 * @param {number | null} limit null when it applies to another value
 */
export function sparkline(values, limit) {
  const known = values.filter((value) => value !== null);
  const frame = {
    class: "sparkline",
    viewBox: `0 0 ${WIDTH} ${HEIGHT}`,
    preserveAspectRatio: "none",
    "aria-hidden": "true",
  };
  if (known.length === 0) {
    return svg("svg", frame);
  }
  const [low, high] = [Math.min(...known), Math.max(...known)];
  const span = Math.max(high - low, MIN_SPAN_MILLIS) * 1.2;
  /** @param {number} value */
  const y = (value) => (HEIGHT * (0.5 - (value - (low + high) / 2) / span)).toFixed(1);
  const line = values.map((value, at) => {
    if (value === null) {
      return "";
    }
    const point = `${((at + 0.5) * WIDTH) / values.length} ${y(value)}`;
    return typeof values[at - 1] === "number" ? `L${point}` : `M${point}h0`;
  });
  return svg(
    "svg",
    frame,
    limit !== null && svg("path", { class: "limit", d: `M0 ${y(limit)}H${WIDTH}` }),
    svg("path", { d: line.join("") }),
  );
}
