import { el } from "../core/dom.js";
import { capitalised, difference, signed, whole } from "../core/format.js";
import { causeOf, excesses } from "../ward/triage.js";

/**
 * One window's values, each with what it is held against.
 * @param {Measurement} measured
 * @param {Limits} limits
 */
export function vitals(measured, limits) {
  const over = excesses(measured, limits);
  const { qtcMillis, wideQrsQtcMillis: wide, baselineQtcMillis: baseline } = measured;
  const formula = capitalised(measured.formula);
  const limit = `limit ${whole(limits.qtcHighMillis)}`;
  const qtcNote = wide === null ? `${formula} · ${limit}` : formula;
  const spread = measured.qtSpreadMillis === null ? "" : `± ${whole(measured.qtSpreadMillis)} ms`;
  const withheld = measured.status !== "ok" && `Withheld: ${causeOf(measured.status)}`;
  const riseNote =
    baseline === null
      ? "No baseline yet"
      : `From ${whole(baseline)} · limit ${signed(limits.qtcRiseMillis)}`;
  const prNote = `Limit ${whole(limits.prLongMillis)}`;
  return el(
    "dl",
    "vitals",
    vital("qtc", "QTc", whole(qtcMillis), withheld || qtcNote, wide === null && over.qtc),
    wide !== null && vital("wide", "QTc, wide QRS", whole(wide), `Bogossian · ${limit}`, over.qtc),
    vital("change", "Δ QTc", signed(difference(baseline, qtcMillis)), riseNote, over.rise),
    vital("qt", "QT", whole(measured.qtMillis), spread),
    vital("rate", "HR", whole(measured.heartRateBpm), ""),
    vital("pr", "PR", whole(measured.prMillis), prNote, over.pr),
    vital("qrs", "QRS", whole(measured.qrsMillis), ""),
  );
}

/**
 * @param {string} kind
 * @param {string} label
 * @param {string} text
 * @param {string} note
 * @param {boolean} [over]
 */
function vital(kind, label, text, note, over) {
  const unit = el("span", "unit", kind === "rate" ? "bpm" : "ms");
  return el(
    "div",
    { class: kind, "data-over": over },
    el("dt", {}, label),
    el("dd", {}, el("b", {}, text), unit, over && el("span", "unseen", "over limit")),
    el("dd", "note", note),
  );
}
