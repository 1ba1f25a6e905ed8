import { alertRow } from "../alerts/alert-row.js";
import { byUrgency } from "../alerts/alert-words.js";
import { beatCard } from "../beat/beat-card.js";
import { get, path } from "../core/api.js";
import { assign, el, fill, refresh } from "../core/dom.js";
import { icon } from "../core/icons.js";
import { reportLink } from "../core/links.js";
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
 * One bed. It is built anew when the bed passes to another patient.
 * @param {AbortSignal} signal
 * @param {string} id
 */
export function bedView(signal, id) {
  const view = el("div", "view");
  let stay = "";
  let stayOver = new AbortController();
  const follow = () => {
    const bed = store.beds.get(id);
    if (!bed) {
      stayOver.abort();
      stay = "";
      refresh(view, store.link === "live" && emptyNote(`There is no bed “${id}” in use.`));
    } else if (bed.stay !== stay) {
      stayOver.abort();
      stayOver = new AbortController();
      stay = bed.stay;
      fill(view, ...stayParts(AbortSignal.any([signal, stayOver.signal]), bed));
    }
  };
  on("tick", signal, follow);
  follow();
  return view;
}

/** @param {AbortSignal} signal @param {Bed} first */
function stayParts(signal, first) {
  const head = el("div");
  const alerts = el("ul", "alerts");
  const values = el("div", "present");
  const beat = beatCard(signal, "Averaged beat");
  const trend = trendCard(signal, first.stay, 1, (hours) => exports(first, hours));
  const loadBeat = reloader(signal, async () => {
    /** @type {BedDetail} */
    const detail = await get(path`/api/beds/${first.id}`);
    beat.show(detail.bed.stay === first.stay ? detail.evidence : null, first.id);
  });
  /** @type {Bed | undefined} */
  let shown;

  const show = () => {
    const bed = store.beds.get(first.id) ?? first;
    const open = openAlertsOf(bed.id).sort(byUrgency(now()));
    const { level, headline, caveat, stale } = triage(bed, [], now());
    const silent = stale || open.some((alert) => alert.kind === "no_data");
    const remark = (!bed.latest || caveat) && [headline, caveat].filter(Boolean).join(". ");
    refresh(head, heading(bed, ["#/", "Ward"], ...actions(bed)));
    refresh(alerts, ...open.map((alert) => alertRow(alert, { linked: true, answerable: true })));
    refresh(
      assign(values, { "data-stale": silent }),
      remark && el("p", { class: "chip", "data-level": level }, icon(level), remark),
      bed.latest && vitals(bed.latest, bed.limits),
    );
    if (bed !== shown) {
      shown = bed;
      loadBeat();
      trend.reload();
    }
  };
  on("tick", signal, show);
  show();
  const pair = el("div", "pair", beat.element, trend.element);
  return [head, alerts, values, stripCard(signal, first.id), pair];
}

/** @param {Bed} bed */
function actions(bed) {
  if (!may("clinician")) {
    return [];
  }
  /** @param {string} words @param {(bed: Bed) => void} form */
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
    action("Rename…", forms.rename),
  ];
}

/** @param {Bed} bed @param {number} hours */
function exports(bed, hours) {
  const csv = path`/api/stays/${bed.stay}/export?hours=${hours}`;
  return [
    el("a", { class: "button", href: csv, download: true }, "Export CSV"),
    el("a", { class: "button", href: reportLink(bed.id, hours) }, "Report"),
  ];
}
