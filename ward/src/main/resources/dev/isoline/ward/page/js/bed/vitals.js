import { el } from "../core/dom.js";
import { capitalised, difference, signed, whole } from "../core/format.js";
import { causeOf, RHYTHM_NOTE, rhythmOf } from "../core/words.js";
import { excesses, wideQrsQtc } from "../ward/triage.js";

/**
 * One window's values, each with what it is held against.
 * @param {Measurement} measured
 * @param {Limits} limits
 * @param {boolean} [silent] whether the monitor has fallen silent, which cuts a window short
 */
export function vitals(measured, limits, silent) {
  const over = excesses(measured, limits);
  const { qtcMillis, baselineQtcMillis: baseline } = measured;
  const wide = wideQrsQtc(measured);
  const allowance = limits.wideQrs === "bogossian" ? "Bogossian" : "Less the excess width";
  const formula = capitalised(measured.formula);
  const limit = `limit ${whole(limits.qtcHighMillis)}`;
  const qtcNote = wide === null ? `${formula} · ${limit}` : formula;
  const spread = measured.qtSpreadMillis === null ? "" : `± ${whole(measured.qtSpreadMillis)} ms`;
  const cause = silent ? "No signal" : `Withheld: ${causeOf(measured.status)}`;
  const withheld = measured.status !== "ok" && cause;
  const riseNote =
    baseline === null
      ? "No baseline yet"
      : `From ${whole(baseline)} · limit ${signed(limits.qtcRiseMillis)}`;
  const prNote = `Limit ${whole(limits.prLongMillis)}`;
  return el(
    "dl",
    "vitals",
    vital("qtc", "QTc", whole(qtcMillis), withheld || qtcNote, wide === null && over.qtc),
    wide !== null &&
      vital("wide", "QTc, wide QRS", whole(wide), `${allowance} · ${limit}`, over.qtc),
    vital("change", "Δ QTc", signed(difference(baseline, qtcMillis)), riseNote, over.rise),
    vital("qt", "QT", whole(measured.qtMillis), spread),
    vital("rate", "HR", whole(measured.heartRateBpm), ""),
    vital("pr", "PR", whole(measured.prMillis), prNote, over.pr),
    vital("qrs", "QRS", whole(measured.qrsMillis), ""),
    el(
      "div",
      "rhythm",
      el("dt", {}, "Rhythm"),
      el("dd", {}, el("b", {}, rhythmOf(measured.rhythm))),
      el("dd", "note", signs(measured)),
      el("dd", "note", RHYTHM_NOTE),
    ),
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

/** What was counted in the window, if anything. @param {Measurement} measured */
function signs(measured) {
  /** @type {[number | null, string, string?][]} */
  const all = [
    [measured.ventricularBeats, "Ventricular beats"],
    [measured.atrialBeats, "Atrial premature beats"],
    [measured.couplets, "Couplets"],
    [measured.runs, "Runs"],
    [measured.pauses, "Pauses"],
    [measured.qtAfterPauseMillis, "QT after a pause", " ms"],
    [measured.alternansMillis, "QT alternans", " ms"],
    [measured.alternansMicrovolts, "T alternans", " µV"],
  ];
  const found = all.filter(([value]) => Math.round(value ?? 0) > 0);
  return found.map(([value, words, unit = ""]) => `${words} ${whole(value)}${unit}`).join(" · ");
}
