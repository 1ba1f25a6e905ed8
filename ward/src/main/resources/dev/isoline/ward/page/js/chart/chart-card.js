import { get, messageOf, path } from "../core/api.js";
import { el, refresh } from "../core/dom.js";
import { capitalised, moment } from "../core/format.js";
import { reloader } from "../core/schedule.js";
import { may, now, on } from "../core/store.js";
import { button, card, emptyNote } from "../core/widgets.js";
import * as forms from "./chart-forms.js";
import { doseTable } from "./dose-table.js";

/**
 * A stay's drug load, and all that was charted for it.
 * @param {AbortSignal} signal
 * @param {string} stay
 */
export function chartCard(signal, stay) {
  const doses = el("div");
  const entries = el("ol", "events");
  /** @type {Chart | undefined} */
  let chart;
  const show = () => {
    if (chart) {
      const none = emptyNote("No dose is recorded.");
      refresh(doses, chart.doses.length > 0 ? doseTable(stay, chart, now()) : none);
      refresh(entries, ...chart.entries.toReversed().map((entry) => entryLine(stay, entry)));
    }
  };
  const load = async () => {
    chart = await get(path`/api/stays/${stay}/chart`);
    show();
  };
  const reload = reloader(signal, load, (error) => {
    chart = undefined;
    refresh(doses, emptyNote(capitalised(messageOf(error))));
  });
  on("charted", signal, reload);
  on("tick", signal, show);
  const tools = may("clinician")
    ? [
        button("Dose…", () => forms.addDose(stay, chart?.doses.at(-1)?.dose)),
        button("Potassium, magnesium…", () => forms.addElectrolytes(stay)),
        button("Twelve-lead…", () => forms.addTwelveLead(stay, chart?.doses.length === 0)),
      ]
    : [];
  return { element: card("Drug load", tools, doses, entries), reload };
}

/** @param {string} stay @param {ChartEntry} entry */
function entryLine(stay, entry) {
  const withdraw = { "aria-label": `Withdraw ${entry.text}` };
  return el(
    "li",
    { "data-key": entry.id },
    el("time", {}, moment(entry.at)),
    el("p", {}, entry.text, el("span", "quiet", ` · ${entry.user}, ${moment(entry.chartedAt)}`)),
    may("clinician") &&
      !entry.withdrawal &&
      button("Withdraw…", () => forms.withdraw(stay, entry), withdraw),
  );
}
