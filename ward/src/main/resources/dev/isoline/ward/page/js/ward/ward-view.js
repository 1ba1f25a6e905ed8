import { admit } from "../bed/bed-forms.js";
import { el, refresh } from "../core/dom.js";
import { icon } from "../core/icons.js";
import { inUnit, may, now, on, store } from "../core/store.js";
import { button, emptyNote, searchBox, segments } from "../core/widgets.js";
import { Tile } from "./tile.js";
import { LiveTraces } from "./traces.js";
import { triage, worstFirst } from "./triage.js";

/** @import {Standing} from "./triage.js" */

const SIZE_KEY = "isoline.tiles";
/** @type {[string, string][]} */
const SIZES = [
  ["compact", "Compact"],
  ["normal", "Normal"],
  ["wall", "Wall"],
];
/** @type {[Standing["level"], Standing["level"][], string][]} */
const TALLIES = [
  ["urgent", ["urgent"], "with an alert"],
  ["technical", ["technical"], "with technical alert"],
  ["attended", ["attended"], "answered"],
  ["watch", ["watch"], "to watch"],
  ["withheld", ["withheld", "stale"], "without QT"],
];

/** A tile a bed, worst first. @param {AbortSignal} signal */
export function wardView(signal) {
  const traces = new LiveTraces(signal);
  /** @type {Map<string, Tile>} */
  const tiles = new Map();
  const size = localStorage.getItem(SIZE_KEY) ?? "normal";
  const grid = el("ol", { class: "tiles", "aria-label": "Beds, worst first", "data-size": size });
  const tally = el("p", "tally");
  const notice = el("div");
  const search = searchBox("Search bed or patient", grid, show);
  search.ariaKeyShortcuts = "/";

  function show() {
    const standings = triageAll();
    const query = search.value.trim().toLowerCase();
    const found = standings.filter(({ bed }) => matches(bed, query));
    for (const [id, tile] of tiles) {
      if (!store.beds.has(id)) {
        traces.remove(tile.sweep);
        tiles.delete(id);
      }
    }
    arrange(grid, found.map(tileOf));
    refresh(tally, ...tallies(standings));
    refresh(notice, found.length === 0 && store.heardAt > 0 && emptyNote(whyEmpty(query)));
  }

  /** @param {Standing} standing */
  function tileOf(standing) {
    let tile = tiles.get(standing.bed.id);
    if (!tile) {
      tile = new Tile(standing.bed.id);
      tiles.set(standing.bed.id, tile);
      traces.add(tile.sweep);
    }
    tile.show(standing);
    return tile.element;
  }

  /** @param {KeyboardEvent} event */
  function searchOnSlash(event) {
    if (event.key === "/" && event.target !== search && !document.querySelector("dialog")) {
      event.preventDefault();
      search.focus();
    }
  }

  const sizes = segments("Tile size", SIZES, size, (chosen) => {
    grid.dataset.size = chosen;
    localStorage.setItem(SIZE_KEY, chosen);
  });
  const admission = may("clinician") && button("Admit…", () => admit());
  addEventListener("keydown", searchOnSlash, { signal });
  on("tick", signal, show);
  show();
  const shift = el("a", { class: "button", href: "#/shift/12" }, "Shift report");
  const tools = el("div", "tools", search, sizes, shift, admission);
  const head = el("div", "ward-head", el("h1", "unseen", "Ward"), tally, tools);
  return el("div", "view wide", head, grid, notice);
}

function triageAll() {
  /** @type {Map<string, Alert[]>} */
  const alerts = new Map();
  for (const alert of store.alerts.values()) {
    alerts.set(alert.stay, [...(alerts.get(alert.stay) ?? []), alert]);
  }
  const time = now();
  return [...store.beds.values()]
    .filter(inUnit)
    .map((bed) => triage(bed, alerts.get(bed.stay) ?? [], time))
    .sort(worstFirst);
}

/** @param {Bed} bed @param {string} query */
function matches({ id, label, patient }, query) {
  return [id, label, patient?.id, patient?.name].some((text) =>
    text?.toLowerCase().includes(query),
  );
}

/** @param {string} query */
function whyEmpty(query) {
  return query
    ? `No bed or patient matches “${query}”.`
    : "No beds yet. A bed appears when its monitor sends a signal or a patient is admitted.";
}

/** @param {Standing[]} standings */
function tallies(standings) {
  const beds = el("strong", {}, `${standings.length} ${standings.length === 1 ? "bed" : "beds"}`);
  const chips = TALLIES.map(([level, levels, words]) => {
    const count = standings.filter((standing) => levels.includes(standing.level)).length;
    const chip = { class: "chip", "data-level": level };
    return count > 0 && el("span", chip, icon(level), `${count} ${words}`);
  });
  return [beds, ...chips];
}

/** Orders the children with few moves, and keeps the focus where it was. */
function arrange(/** @type {HTMLElement} */ parent, /** @type {HTMLElement[]} */ wanted) {
  const focused = document.activeElement;
  wanted.forEach((child, at) => {
    if (parent.children[at] !== child && parent.children[at + 1] === child) {
      parent.children[at].remove();
    } else if (parent.children[at] !== child) {
      parent.insertBefore(child, parent.children[at] ?? null);
    }
  });
  while (parent.children.length > wanted.length) {
    parent.lastElementChild?.remove();
  }
  if (focused instanceof HTMLElement && focused !== document.activeElement) {
    focused.focus({ preventScroll: true });
  }
}
