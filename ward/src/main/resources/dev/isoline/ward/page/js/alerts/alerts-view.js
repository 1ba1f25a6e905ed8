import { path } from "../core/api.js";
import { el, refresh } from "../core/dom.js";
import { pagedList } from "../core/paged-list.js";
import { alertsInUnit, now, on, store } from "../core/store.js";
import { emptyNote } from "../core/widgets.js";
import { alertRow } from "./alert-row.js";
import { byUrgency } from "./alert-words.js";
import { itemsOf } from "./episodes.js";

/** Open alerts, most pressing first, then those that have cleared. @param {AbortSignal} signal */
export function alertsView(signal) {
  const open = el("div");
  const showOpen = () =>
    refresh(open, rows(itemsOf(alertsInUnit()).sort(byUrgency(now())), "No open alerts."));
  const cleared = pagedList(signal, path`/api/alerts?state=cleared&unit=${store.unit}`, (alerts) =>
    rows(itemsOf(alerts), "None in the last 7 days."),
  );
  on("tick", signal, showOpen);
  on("alerts", signal, cleared.reload);
  showOpen();
  return el(
    "div",
    "view narrow",
    el("h1", {}, "Open alerts"),
    open,
    el("h2", {}, "Cleared or ended"),
    cleared.element,
  );
}

/** @param {Item[]} items @param {string} none */
function rows(items, none) {
  return items.length === 0
    ? emptyNote(none)
    : el("ul", "alerts", ...items.map((item) => alertRow(item, { named: true, linked: true })));
}
