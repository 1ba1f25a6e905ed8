import { leadPicker, leadsIn } from "../beat/leads.js";
import { el, fill } from "../core/dom.js";
import { card, emptyNote } from "../core/widgets.js";
import { stillStrip } from "./still-strip.js";

/** The ECG of a past moment, or of an alert. @param {AbortSignal} signal @param {string} title */
export function pastStripCard(signal, title) {
  const leads = leadPicker(() => redraw());
  const holder = el("div", {}, emptyNote("Reading the ECG…"));
  let redraw = () => {};
  addEventListener("theme", () => redraw(), { signal });
  return {
    element: card(title, [leads.element], holder),
    /**
     * @param {Run[]} runs
     * @param {MarkedBeat[]} beats
     * @param {string} none what to say when there is no signal
     */
    show(runs, beats, none) {
      const names = runs.at(-1)?.leads ?? [];
      leads.offer(names);
      redraw = () => {
        const strip = runs.length > 0 ? stillStrip(runs, beats, leads.group()) : emptyNote(none);
        const shown = leadsIn(names, leads.group())
          .map((lead) => names[lead])
          .join(", ");
        const scale = shown && el("p", "legend", `${shown}. 25 mm/s, 10 mm/mV. Scroll for more.`);
        fill(holder, strip, scale);
        requestAnimationFrame(() => strip.scrollTo(strip.scrollWidth, 0));
      };
      redraw();
    },
  };
}
