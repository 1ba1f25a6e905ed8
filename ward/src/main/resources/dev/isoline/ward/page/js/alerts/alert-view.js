import { beatCard } from "../beat/beat-card.js";
import { heading } from "../bed/heading.js";
import { vitals } from "../bed/vitals.js";
import { get, messageOf, path } from "../core/api.js";
import { el, fill, refresh } from "../core/dom.js";
import { capitalised, moment } from "../core/format.js";
import { stayLink } from "../core/links.js";
import { reloader } from "../core/schedule.js";
import { on, openAlertsOf, store } from "../core/store.js";
import { card, emptyNote } from "../core/widgets.js";
import { pastStripCard } from "../strip/past-strip-card.js";
import { hoursToShow, trendCard } from "../trend/trend-card.js";
import { alertRow } from "./alert-row.js";
import { responseWords } from "./alert-words.js";

/**
 * One alert on its evidence: the ECG before it, the beat at its worst, and the trend that led there.
 * @param {AbortSignal} signal
 * @param {string} id
 */
export function alertView(signal, id) {
  const view = el("div", "view");
  const head = el("div");
  const row = el("ul", "alerts");
  const values = el("div", "stack");
  const answers = el("div");
  const strip = pastStripCard(signal, "ECG before the alert");
  const beat = beatCard(signal, "Beat behind the alert");
  /** @type {Alert | undefined} */
  let alert;

  const loadStrip = reloader(
    signal,
    async () => {
      /** @type {{runs: Run[]}} */
      const { runs } = await get(path`/api/alerts/${id}/strip`);
      strip.show(runs, [], "No ECG of that time is kept.");
    },
    (error) => strip.show([], [], capitalised(messageOf(error))),
  );
  const load = async () => {
    /** @type {AlertDetail} */
    const detail = await get(path`/api/alerts/${id}`);
    if (!alert) {
      const trend = trendCard(signal, detail.alert.stay, hoursToShow(detail.alert.raisedAt));
      const pair = el("div", "pair", beat.element, trend.element);
      fill(view, head, row, values, strip.element, pair, answers);
    }
    // A graver warning sign changes the text, and has its own strip.
    if (alert?.text !== detail.alert.text) {
      loadStrip();
    }
    alert = detail.alert;
    const measured = detail.evidence?.measurement;
    refresh(
      values,
      measured && el("h2", {}, `Measured at ${moment(measured.arrivedAt)}`),
      measured && detail.limits && vitals(measured, detail.limits),
    );
    const given = alert.responses.map((each) => el("li", {}, el("p", "text", responseWords(each))));
    refresh(answers, given.length > 0 && card("Answers", [], el("ol", "events", ...given)));
    beat.show(detail.evidence, alert.stay);
    showStanding();
  };
  const showStanding = () => {
    if (alert) {
      const { stay, episode } = alert;
      const inBed = store.beds.get(alert.bed)?.stay === stay;
      const toStay = el(
        "a",
        { class: "button", href: stayLink(stay) },
        inBed ? "Open bed" : "Open stay",
      );
      const others = openAlertsOf(stay).filter(
        (each) => each.episode === episode && each.id !== id,
      );
      refresh(head, heading(alert, ["#/alerts", "Alerts"], toStay));
      refresh(row, alertRow({ ...alert, others }, { answerable: true }));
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
