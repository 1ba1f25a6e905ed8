import { alertRow } from "../alerts/alert-row.js";
import { byUrgency } from "../alerts/alert-words.js";
import { itemsOf } from "../alerts/episodes.js";
import { beatCard } from "../beat/beat-card.js";
import { chartCard } from "../chart/chart-card.js";
import { get, path } from "../core/api.js";
import { assign, el, refresh } from "../core/dom.js";
import { icon } from "../core/icons.js";
import { reportLink, stayLink } from "../core/links.js";
import { reloader } from "../core/schedule.js";
import { may, now, on, openAlertsOf, store } from "../core/store.js";
import { button, emptyNote } from "../core/widgets.js";
import { stripCard } from "../strip/strip-card.js";
import { trendCard } from "../trend/trend-card.js";
import { triage } from "../ward/triage.js";
import * as forms from "./bed-forms.js";
import { heading } from "./heading.js";
import { vitals } from "./vitals.js";

/**
 * A bed's address leads on to the stay that has the bed now, so that no page changes its patient.
 * @param {AbortSignal} signal
 * @param {string} id
 * @param {string} [reportHours]
 */
export function bedView(signal, id, reportHours) {
  const view = el("div", "view");
  const follow = () => {
    const stay = store.beds.get(id)?.stay;
    if (stay) {
      location.replace(reportHours ? reportLink(stay, reportHours) : stayLink(stay));
    } else {
      refresh(view, store.link === "live" && emptyNote(`There is no bed “${id}” in use.`));
    }
  };
  on("tick", signal, follow);
  follow();
  return view;
}

/**
 * The page of a stay while it is in this bed.
 * @param {AbortSignal} signal
 * @param {Bed} first
 */
export function bedParts(signal, first) {
  const head = el("div");
  const alerts = el("ul", "alerts");
  const values = el("div", "present");
  const beat = beatCard(signal, "Averaged beat");
  const trend = trendCard(signal, first.stay, 1);
  const chart = chartCard(signal, first.stay);
  const loadBeat = reloader(signal, async () => {
    /** @type {BedDetail} */
    const { bed, evidence } = await get(path`/api/beds/${first.id}`);
    beat.show(bed.stay === first.stay ? evidence : null, first.stay, bed.outdated);
  });
  /** @type {Bed | undefined} */
  let shown;
  const show = () => {
    const bed = store.beds.get(first.id) ?? first;
    const open = itemsOf(openAlertsOf(bed.stay)).sort(byUrgency(now()));
    const { level, headline, caveat, stale } = triage(bed, [], now());
    const silent = stale || open.some((item) => item.kind === "no_data");
    const plain = level === "normal" || (level === "watch" && open.length > 0);
    const remark = [!plain && headline, caveat].filter(Boolean).join(". ");
    refresh(head, heading(bed, ["#/", "Ward"], ...actions(bed)));
    refresh(alerts, ...open.map((item) => alertRow(item, { linked: true, answerable: true })));
    refresh(
      assign(values, { "data-stale": silent }),
      remark && el("p", { class: "chip", "data-level": level }, icon(level), remark),
      bed.latest && vitals(bed.latest, bed.limits, silent),
    );
    chart.element.hidden = bed.vacant;
    if (bed !== shown) {
      shown = bed;
      loadBeat();
      trend.reload();
      chart.reload();
    }
  };
  on("tick", signal, show);
  show();
  const pair = el("div", "pair", beat.element, trend.element);
  return [head, alerts, values, stripCard(signal, first.id), pair, chart.element];
}

/** @param {Bed} bed */
function actions(bed) {
  if (!may("clinician")) {
    return [];
  }
  /** @param {string} words @param {(bed: Bed) => unknown} form */
  const action = (words, form) =>
    button(words, () => form(store.beds.get(bed.id) ?? bed), { "data-key": words });
  const occupied = !bed.vacant;
  return [
    !bed.patient && action("Admit…", forms.admit),
    occupied && action("Add note…", forms.addNote),
    action("Limits…", forms.setLimits),
    occupied && action("Reset baseline…", forms.resetBaseline),
    occupied && action("Transfer…", forms.transfer),
    occupied && action("Discharge…", forms.discharge),

    action("Assign device…", forms.assignDevice),
    action("Rename…", forms.rename),
  ];
}
