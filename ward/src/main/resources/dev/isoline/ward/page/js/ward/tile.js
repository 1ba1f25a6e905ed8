import { assign, el, refresh } from "../core/dom.js";
import { difference, signed, whole } from "../core/format.js";
import { icon } from "../core/icons.js";
import { bedLink } from "../core/links.js";
import { sparkline } from "./sparkline.js";
import { Sweep } from "./sweep.js";
import { excesses } from "./triage.js";

/** @import {Standing} from "./triage.js" */

/** One bed in the ward view. */
export class Tile {
  #name = el("div", "name");
  #state = el("div", "state");
  #values = el("div", "values");
  #foot = el("div", "foot");
  /** @type {Standing | undefined} */
  #shown;

  /** @param {string} bed */
  constructor(bed) {
    this.sweep = new Sweep(bed);
    const parts = [this.#state, this.#name, this.sweep.element, this.#values, this.#foot];
    const link = el("a", { href: bedLink(bed) }, ...parts);
    this.element = el("li", { class: "tile", "data-bed": bed }, link);
  }

  /** @param {Standing} standing */
  show(standing) {
    const { bed, level, headline, caveat, stale } = standing;
    const before = this.#shown;
    this.#shown = standing;
    if (before?.level !== level || before.stale !== stale || before.headline !== headline) {
      assign(this.element, { "data-level": level, "data-stale": stale });
      refresh(this.#state, icon(level), el("span", {}, headline));
    }
    if (before?.bed !== bed) {
      const patient = bed.patient && (bed.patient.name || bed.patient.id);
      refresh(this.#name, el("h2", {}, bed.label), patient && el("span", {}, patient));
      refresh(this.#values, ...values(bed));
    }
    if (before?.bed !== bed || before.caveat !== caveat) {
      const trend = () => [
        el("span", {}, "QTc, 1 h"),
        sparkline(
          bed.recentQtcMillis,
          bed.latest?.wideQrsQtcMillis ? null : bed.limits.qtcHighMillis,
        ),
      ];
      refresh(this.#foot, ...(caveat ? [el("strong", {}, caveat)] : trend()));
    }
  }
}

/** @param {Bed} bed */
function values({ latest, limits }) {
  const over = latest && excesses(latest, limits);
  const wide = latest?.wideQrsQtcMillis ?? null;
  const change = difference(latest?.baselineQtcMillis, latest?.qtcMillis);
  return [
    value("qtc", wide ? "QTc wide QRS" : "QTc ms", whole(wide ?? latest?.qtcMillis), over?.qtc),
    value("change", "Δ QTc", signed(change), over?.rise),
    value("rate", "HR", whole(latest?.heartRateBpm)),
    value("pr", "PR", whole(latest?.prMillis), over?.pr),
  ];
}

/** @param {string} kind @param {string} label @param {string} text @param {boolean} [over] */
function value(kind, label, text, over) {
  return el(
    "div",
    { class: kind, "data-over": over },
    el("span", "label", label),
    el("b", {}, text),
    over && el("span", "unseen", "over limit"),
  );
}
