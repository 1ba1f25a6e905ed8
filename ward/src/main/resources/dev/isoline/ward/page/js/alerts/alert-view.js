import { beatCard } from "../beat/beat-card.js";
import { heading } from "../bed/heading.js";
import { vitals } from "../bed/vitals.js";
import { get, messageOf, path } from "../core/api.js";
import { el, fill, refresh } from "../core/dom.js";
import { capitalised, HOUR, moment } from "../core/format.js";
import { bedLink } from "../core/links.js";
import { reloader } from "../core/schedule.js";
import { now, on, store } from "../core/store.js";
import { emptyNote } from "../core/widgets.js";
import { RANGES, trendCard } from "../trend/trend-card.js";
import { alertRow } from "./alert-row.js";

/**
 * One alert on its evidence: the values and the beat at its worst, and the trend that led there.
 * @param {AbortSignal} signal
 * @param {string} id
 */
export function alertView(signal, id) {
  const view = el("div", "view");
  const head = el("div");
  const row = el("ul", "alerts");
  const values = el("div", "stack");
  const beat = beatCard(signal, "Beat behind the alert");
  /** @type {Alert | undefined} */
  let alert;

  const load = async () => {
    /** @type {AlertDetail} */
    const detail = await get(path`/api/alerts/${id}`);
    if (!alert) {
      const age = now() - detail.alert.raisedAt;
      const [hours] = RANGES.find(([each]) => each * HOUR > age + HOUR / 4) ?? [168];
      const trend = trendCard(signal, detail.alert.stay, hours);
      fill(view, head, row, values, el("div", "pair", beat.element, trend.element));
    }
    alert = detail.alert;
    const measured = detail.evidence?.measurement;
    refresh(
      values,
      measured && el("h2", {}, `Measured at ${moment(measured.arrivedAt)}`),
      measured && detail.limits && vitals(measured, detail.limits),
    );
    beat.show(detail.evidence, stillInBed(alert) ? alert.bed : null);
    showStanding();
  };
  const showStanding = () => {
    if (alert) {
      const toBed = el("a", { class: "button", href: bedLink(alert.bed) }, "Open bed");
      refresh(head, heading(alert, ["#/alerts", "Alerts"], stillInBed(alert) && toBed));
      refresh(row, alertRow(alert, { answerable: true }));
    }
  };
  const reload = reloader(signal, load, (error) => {
    if (!alert) {
      fill(view, emptyNote(capitalised(messageOf(error))));
    }
  });
  on("alerts", signal, reload);
  on("tick", signal, showStanding);
  reload();
  return view;
}

/** @param {Alert} alert */
function stillInBed(alert) {
  return store.beds.get(alert.bed)?.stay === alert.stay;
}
