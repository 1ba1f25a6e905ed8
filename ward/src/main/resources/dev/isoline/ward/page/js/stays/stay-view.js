import { beatCard } from "../beat/beat-card.js";
import { undoDischarge } from "../bed/bed-forms.js";
import { bedParts } from "../bed/bed-view.js";
import { heading } from "../bed/heading.js";
import { chartCard } from "../chart/chart-card.js";
import { get, messageOf, path } from "../core/api.js";
import { el, fill } from "../core/dom.js";
import { capitalised, moment } from "../core/format.js";
import { icon } from "../core/icons.js";
import { bedLink } from "../core/links.js";
import { reloader } from "../core/schedule.js";
import { bedOf, may, on, store } from "../core/store.js";
import { button, card, emptyNote } from "../core/widgets.js";
import { hoursToShow, trendCard } from "../trend/trend-card.js";
import { stayList } from "./stay-list.js";

/**
 * One stay. It follows the patient to another bed, and shows the history once the stay has ended.
 * @param {AbortSignal} signal
 * @param {string} id
 */
export function stayView(signal, id) {
  const view = el("div", "view");
  /** @type {string | undefined} */
  let shownIn;
  let moved = new AbortController();
  const follow = () => {
    const bed = bedOf(id);
    const place = bed?.id ?? "";
    if (place === shownIn || (!bed && store.heardAt === 0)) {
      return;
    }
    shownIn = place;
    moved.abort();
    moved = new AbortController();
    const until = AbortSignal.any([signal, moved.signal]);
    fill(view, ...(bed ? bedParts(until, bed) : []));
    const load = async () => {
      /** @type {StayDetail} */
      const detail = await get(path`/api/stays/${id}`);
      if (until.aborted) {
        return;
      }
      if (!bed) {
        fill(view, ...endedParts(until, detail));
      }
      if (detail.others.length > 0) {
        view.append(card("Other stays of this patient", [], stayList(detail.others)));
      }
    };
    reloader(until, load, (error) => bed || fill(view, emptyNote(capitalised(messageOf(error)))))();
  };
  on("tick", signal, follow);
  follow();
  return view;
}

/** @param {AbortSignal} signal @param {StayDetail} detail */
function endedParts(signal, { stay, evidence }) {
  const beat = beatCard(signal, "Last averaged beat");
  beat.show(evidence, stay.id);
  const ended = stay.endedAt ?? Date.now();
  const trend = trendCard(signal, stay.id, hoursToShow(stay.startedAt, ended));
  const chart = chartCard(signal, stay.id);
  chart.reload();
  const words = `This stay ended ${moment(ended)}. It is no longer monitored.`;
  return [
    heading(
      stay,
      ["#/stays", "Stays"],
      may("clinician") && stay.canReturn && button("Undo discharge…", () => undoDischarge(stay)),
      store.beds.has(stay.bed) &&
        el("a", { class: "button", href: bedLink(stay.bed) }, "Open the bed"),
    ),
    el("div", "present", el("p", { class: "chip", "data-level": "stale" }, icon("stale"), words)),
    el("div", "pair", beat.element, trend.element),
    chart.element,
  ];
}
