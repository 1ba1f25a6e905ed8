import { assign, el } from "../core/dom.js";
import { MARKS, roomFor } from "./marks.js";

/** @import {BeatFigure} from "./beat-figure.js" */

/** @type {Record<string, number>} */
const KEY_MILLIS = {
  ArrowLeft: -2,
  ArrowDown: -2,
  ArrowRight: 2,
  ArrowUp: 2,
  PageDown: -20,
  PageUp: 20,
};
const SHIFT_FACTOR = 5;

/**
 * A handle on each mark, to drag or to move with the arrow keys.
 * @param {BeatFigure} figure
 * @param {Marks} marks changed in place
 * @param {() => void} moved
 * @returns {() => void} puts the handles where the marks now are
 */
export function attachCalipers(figure, marks, moved) {
  const [first, last] = figure.drawn;
  const handles = MARKS.map(([name, label]) => {
    const slider = { class: "caliper", role: "slider", tabindex: 0, "aria-label": label };
    const handle = el("div", { ...slider, "data-mark": name }, el("span", {}, label));
    /** @param {number} millis */
    const moveTo = (millis) => {
      const [least, most] = roomFor(marks, name, figure.drawn);
      marks[name] = Math.max(least, Math.min(most, Math.round(millis)));
      place();
      moved();
    };
    handle.addEventListener("keydown", (event) => {
      if (event.key in KEY_MILLIS) {
        event.preventDefault();
        moveTo((marks[name] ?? 0) + KEY_MILLIS[event.key] * (event.shiftKey ? SHIFT_FACTOR : 1));
      }
    });
    // The mark moves by as much as the pointer does, so a finger need not cover the wave.
    let grabbed = { x: 0, millis: 0 };
    handle.addEventListener("pointerdown", (event) => {
      grabbed = { x: event.clientX, millis: marks[name] ?? 0 };
      handle.setPointerCapture(event.pointerId);
    });
    handle.addEventListener("pointermove", (event) => {
      if (handle.hasPointerCapture(event.pointerId)) {
        const millisPerPixel = (last - first) / figure.overlay.clientWidth;
        moveTo(grabbed.millis + (event.clientX - grabbed.x) * millisPerPixel);
      }
    });
    return { name, handle };
  });

  function place() {
    for (const { name, handle } of handles) {
      const millis = Math.round(marks[name] ?? 0);
      const [least, most] = roomFor(marks, name, figure.drawn);
      handle.style.left = `${(100 * ((marks[name] ?? 0) - first)) / (last - first)}%`;
      assign(handle, {
        hidden: marks[name] === null,
        "aria-valuemin": least,
        "aria-valuemax": most,
        "aria-valuenow": millis,
        "aria-valuetext": `${Math.abs(millis)} ms ${millis < 0 ? "before" : "after"} R`,
      });
    }
    figure.move(marks);
  }

  figure.overlay.replaceChildren(...handles.map(({ handle }) => handle));
  place();
  handles.findLast(({ handle }) => !handle.hidden)?.handle.focus({ preventScroll: true });
  return place;
}
