import { assign, el, refresh } from "../core/dom.js";
import { difference, signed, whole } from "../core/format.js";
import { icon } from "../core/icons.js";
import { stayLink } from "../core/links.js";
import { sparkline } from "./sparkline.js";
import { Sweep } from "./sweep.js";
import { excesses, wideQrsQtc } from "./triage.js";

/** @import {Standing} from "./triage.js" */

/** One bed in the ward view. */
export class Tile {
  #name = el("div", "name");
  #state = el("div", "state");
  #values = el("div", "values");
  #foot = el("div", "foot");
  #link;
  /** @type {Standing | undefined} */
  #shown;

  /** @param {string} bed */
  constructor(bed) {
    this.sweep = new Sweep(bed);
    const parts = [this.#state, this.#name, this.sweep.element, this.#values, this.#foot];
    this.#link = el("a", {}, ...parts);
    this.element = el("li", { class: "tile", "data-bed": bed }, this.#link);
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
      assign(this.#link, { href: stayLink(bed.stay) });
      const patient = bed.patient && (bed.patient.name || bed.patient.id);
      refresh(this.#name, el("h2", {}, bed.label), patient && el("span", {}, patient));
      refresh(this.#values, ...values(bed));
    }
    if (before?.bed !== bed || before.caveat !== caveat) {
      const trend = () => [
        el("span", {}, "QTc, 1 h"),
        sparkline(
          bed.recentQtcMillis,
          bed.limits.qtcHighMillis +
            (difference(bed.latest?.judgedQtcMillis, bed.latest?.qtcMillis) ?? 0),
        ),
      ];
      refresh(this.#foot, ...(caveat ? [el("strong", {}, caveat)] : trend()));
    }
  }
}

/** @param {Bed} bed */
function values({ latest, limits }) {
  const over = latest && excesses(latest, limits);
  // A QRS a little over 100 ms takes a few ms off, which matters only at the limit.
  const telling =
    (latest?.qrsMillis ?? 0) >= 120 || (latest?.qtcMillis ?? 0) > limits.qtcHighMillis;
  const wide = telling ? wideQrsQtc(latest) : null;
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
