import { get, messageOf, path } from "../core/api.js";
import { el, refresh } from "../core/dom.js";
import { capitalised, moment } from "../core/format.js";
import { reloader } from "../core/schedule.js";
import { may, on, store } from "../core/store.js";
import { button, card, emptyNote, table } from "../core/widgets.js";
import { describeSet, historyCard, rollBack } from "./history.js";
import { runsCard } from "./runs.js";

/**
 * The parameter set in force for all beds or for one, how it came to be, and what may follow it.
 * @param {AbortSignal} signal
 */
export function tuningView(signal, scope = "default") {
  /** @type {HTMLSelectElement} */
  const picker = el("select", {
    "aria-label": "Whose set",
    change: () => location.assign(path`#/tuning/${picker.value}`),
  });
  const idle = el("p", "quiet");
  const active = el("div", "stack");
  const summary = el("summary");
  const values = el("div");
  const load = async () => {
    /** @type {Tuning} */
    const tuning = await get(path`/api/tuning?scope=${scope}`);
    const scopes = [...new Set([...tuning.scopes, scope])];
    const changed = tuning.values.filter(({ value, shipped }) => value !== shipped).length;
    refresh(
      picker,
      ...scopes.map((value) => el("option", { value, selected: value === scope }, nameOf(value))),
    );
    refresh(idle, tuning.idle && `Optimizer, ${moment(tuning.idle.at)}: ${tuning.idle.reason}`);
    refresh(active, ...inForce(tuning));
    refresh(summary, `${tuning.values.length} parameters, ${changed} changed from the shipped set`);
    refresh(values, valueTable(tuning));
  };
  const reload = reloader(signal, load, (error) =>
    refresh(active, emptyNote(capitalised(messageOf(error)))),
  );
  on("tuning", signal, reload);
  reload();
  return el(
    "div",
    "view",
    el("div", "heading", el("h1", "title", "Tuning"), picker),
    idle,
    card("Set in force", [], active, el("details", {}, summary, values)),
    el("div", "pair", runsCard(signal, scope), historyCard(signal, scope)),
  );
}

/** @param {string} scope */
function nameOf(scope) {
  const bed = scope.replace(/^bed\//, "");
  return scope === "default" ? "Default for all beds" : `${store.beds.get(bed)?.label ?? bed} only`;
}

/** @param {Tuning} tuning */
function inForce({ scope, active, values }) {
  const engine = el("p", "quiet", `Engine: ${values.find(({ name }) => name === "engine")?.value}`);
  if (!active) {
    const words =
      scope === "default" ? "The shipped set" : "No set of its own: the default applies";
    return [el("strong", {}, words), engine];
  }
  const back = button("Roll back…", () => rollBack(scope, active.parentVersion));
  const tools = el("div", { class: "tools", "data-key": active.version }, back);
  return [...describeSet(active), engine, may("admin") && tools];
}

/** @param {Tuning} tuning */
function valueTable({ values }) {
  /** @param {string} text @param {string} unit */
  const short = (text, unit) =>
    `${Number.isNaN(Number(text)) ? text : Number(Number(text).toPrecision(4))} ${unit}`;
  const changedFirst = values.toSorted(
    (a, b) => Number(a.value === a.shipped) - Number(b.value === b.shipped),
  );
  const rows = changedFirst.map(({ name, value, shipped, unit, meaning }) => [
    name,
    value === shipped ? short(value, unit) : el("strong", {}, `${short(value, unit)} (changed)`),
    short(shipped, unit),
    meaning,
  ]);
  return table(["Parameter", "Value", "Shipped", "Meaning"], rows);
}
