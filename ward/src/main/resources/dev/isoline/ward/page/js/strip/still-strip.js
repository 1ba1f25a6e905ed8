import { leadsIn } from "../beat/leads.js";
import { el } from "../core/dom.js";
import { Paper } from "./paper.js";
import { endOf } from "./tape.js";

/**
 * A stretch of ECG that stands still, at true scale, in a frame that scrolls sideways.
 * @param {Run[]} runs at least one
 * @param {MarkedBeat[]} beats
 * @param {number} [group] which three leads
 */
export function stillStrip(runs, beats, group = 0) {
  const paper = new Paper();
  const head = Math.max(...runs.map(endOf));
  const names = runs[runs.length - 1].leads;
  const width = Paper.widthFor(head - runs[0].startMillis);
  paper.resize(width);
  paper.element.style.width = `${width}px`;
  paper.draw({ head, runs, beats, still: true }, names, leadsIn(names, group));
  const frame = { class: "strip still", tabindex: 0, role: "group", "aria-label": "ECG strip" };
  return el("div", frame, paper.element);
}
