import { el, refresh } from "../core/dom.js";
import { pagedList } from "../core/paged-list.js";
import { now, on, store } from "../core/store.js";
import { emptyNote } from "../core/widgets.js";
import { alertRow } from "./alert-row.js";
import { byUrgency } from "./alert-words.js";

/** Open alerts, most pressing first, then those that have cleared. @param {AbortSignal} signal */
export function alertsView(signal) {
  const open = el("div");
  const showOpen = () =>
    refresh(open, rows([...store.alerts.values()].sort(byUrgency(now())), "No open alerts."));
  const cleared = pagedList(signal, "/api/alerts?state=cleared", (alerts) =>
    rows(alerts, "None in the last 7 days."),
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

/** @param {Alert[]} alerts @param {string} none */
function rows(alerts, none) {
  return alerts.length === 0
    ? emptyNote(none)
    : el("ul", "alerts", ...alerts.map((alert) => alertRow(alert, { named: true, linked: true })));
}
