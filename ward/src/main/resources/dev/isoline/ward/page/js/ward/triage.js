import { alertLevel, byUrgency, isQtAlert } from "../alerts/alert-words.js";
import { itemsOf } from "../alerts/episodes.js";
import { isDue, standingOf } from "../chart/dose-words.js";
import { duration, HOUR, MINUTE } from "../core/format.js";
import { causeOf, rhythmOf } from "../core/words.js";

/** Decides how a bed stands, in what words, and where it goes in the ward. */

/** A window is 15 s and comes up to 20 s late, so this is two that are missing. */
const STALE_MILLIS = MINUTE;
/** A value withheld for less than this does not move its tile: the order stays calm. */
const BRIEF_MILLIS = 2 * MINUTE;

/** Worst first. */
const ORDER = /** @type {const} */ ([
  "urgent",
  "technical",
  "attended",
  "watch",
  "stale",
  "withheld",
  "advisory",
  "normal",
  "vacant",
]);

/** Outside these rates a bed is not called "Within limits", whatever its QTc. */
const [SLOW_BPM, FAST_BPM] = [45, 120];

/** A QT that differs by this much from beat to beat is not described by its mean. */
const ALTERNANS_MILLIS = 40;

/** @type {Record<string, string>} */
const RESPONSES = { acknowledged: "acknowledged", snoozed: "snoozed", false_alarm: "marked false" };
const LABELS = new Intl.Collator(undefined, { numeric: true });

/**
 * @typedef {object} Standing
 * @property {Bed} bed
 * @property {typeof ORDER[number]} level
 * @property {string} headline
 * @property {string} caveat why the QTc is old or missing, if it is
 * @property {boolean} stale
 * @property {number} rank
 */

/** The QTc that the limits apply to, if a wide QRS makes it differ. @param {Values | null} measured */
export function wideQrsQtc(measured) {
  const judged = measured?.judgedQtcMillis ?? null;
  return judged !== null && Math.round(judged) !== Math.round(measured?.qtcMillis ?? 0)
    ? judged
    : null;
}

/**
 * Which values are over their limits. With a wide QRS, the limits apply to the corrected values.
 * They are compared as they are shown, in whole milliseconds.
 * @param {Measurement} measured
 * @param {Limits} limits
 */
export function excesses(measured, limits) {
  return {
    qtc: Math.round(measured.judgedQtcMillis ?? 0) > limits.qtcHighMillis,
    rise: Math.round(measured.qtcRiseMillis ?? 0) > limits.qtcRiseMillis,
    pr: Math.round(measured.prMillis ?? 0) > limits.prLongMillis,
  };
}

/**
 * @param {Bed} bed
 * @param {Alert[]} alerts the bed's open alerts
 * @param {number} now
 * @returns {Standing}
 */
export function triage(bed, alerts, now) {
  const silent = alerts.some((alert) => alert.kind === "no_data");
  const stale =
    !!bed.latest && (silent || bed.outdated || now - bed.latest.arrivedAt > STALE_MILLIS);
  const sorted = itemsOf(alerts).sort(byUrgency(now));
  const [first] = sorted;
  const measured = byMeasurement(bed, stale, now);
  // An answered technical alert or an advisory must not hide, or outrank, a QTc over its limit.
  const minor = first && !isQtAlert(first) && alertLevel(first, now) !== "technical";
  const [level, headline] =
    first && !(minor && measured[0] === "watch") ? byAlerts(sorted, now) : measured;
  const brief = level === "withheld" && now - (bed.lastQtc?.arrivedAt ?? 0) < BRIEF_MILLIS;
  const demoted = minor && level === "attended" ? "advisory" : level;
  const rank = ORDER.indexOf(brief ? "normal" : demoted);
  // Silence flushes a last window out of the pipeline, which is older than its arrival says.
  const caveat =
    silent && stale
      ? "Old values: the monitor is silent"
      : caveatOf(bed, stale, now) || doseNote(bed, now);
  return { bed, level, headline, caveat, stale, rank };
}

/** Among beds with a QT alert the longest QTc leads. Others keep the order of their labels. */
export function worstFirst(/** @type {Standing} */ a, /** @type {Standing} */ b) {
  /** @param {Standing} standing */
  const qtc = ({ level, bed }) => (level === "urgent" ? (bed.lastQtc?.millis ?? 0) : 0);
  return a.rank - b.rank || qtc(b) - qtc(a) || LABELS.compare(a.bed.label, b.bed.label);
}

/**
 * @param {Alert[]} alerts most pressing first
 * @param {number} now
 * @returns {[Standing["level"], string]}
 */
function byAlerts(alerts, now) {
  const [first] = alerts;
  const level = alertLevel(first, now);
  const more = alerts.length > 1 ? ` (+${alerts.length - 1} more)` : "";
  const since =
    level === "attended" && first.response
      ? RESPONSES[first.response.kind]
      : duration(now - first.raisedAt);
  return [level, `${first.title} · ${since}${more}`];
}

/**
 * @param {Bed} bed
 * @param {boolean} stale
 * @param {number} now
 * @returns {[Standing["level"], string]}
 */
function byMeasurement({ latest, limits, vacant, dose }, stale, now) {
  if (!latest) {
    return vacant ? ["vacant", "Vacant"] : ["stale", "Waiting for the first measurement"];
  }
  if (stale) {
    return ["stale", "Not being measured"];
  }
  if (latest.rhythm === "ventricular") {
    return ["watch", rhythmOf(latest.rhythm)];
  }
  if (latest.status !== "ok") {
    return ["withheld", `No QT: ${causeOf(latest.status)}`];
  }
  const over = excesses(latest, limits);
  if (over.qtc || over.rise) {
    return ["watch", over.qtc ? "QTc over limit, no alert yet" : "QTc rising, no alert yet"];
  }
  if (dose && dose.passed.length > 0 && now < dose.dose.at + 24 * HOUR) {
    return ["watch", `Limit passed: ${dose.dose.drug}`];
  }
  const rate = Math.round(latest.heartRateBpm ?? 60);
  if (latest.rhythm === "block" || rate < SLOW_BPM || rate > FAST_BPM) {
    const what = rate < SLOW_BPM ? "Slow rate" : "Fast rate";
    return ["watch", `${latest.rhythm === "block" ? rhythmOf("block") : what} · ${rate} bpm`];
  }
  if ((latest.alternansMillis ?? 0) >= ALTERNANS_MILLIS) {
    return ["watch", "QT alternates from beat to beat"];
  }
  const plain = latest.rhythm === "regular" || latest.rhythm === "unknown";
  const besides = [!plain && rhythmOf(latest.rhythm), over.pr && "PR long"].filter(Boolean);
  return [
    "normal",
    besides.length > 0 ? `${besides.join(", ")} · QTc within limits` : "Within limits",
  ];
}

/** @param {Bed} bed @param {number} now */
function doseNote({ dose }, now) {
  return dose && isDue(dose, now) && now < dose.dueTo + 24 * HOUR ? standingOf(dose, now) : "";
}

/** @param {Bed} bed @param {boolean} stale @param {number} now */
function caveatOf({ latest, lastQtc, outdated }, stale, now) {
  if (outdated) {
    return "Old values: new signal is not measured yet";
  }
  if (latest && stale) {
    return `Old values, from ${duration(now - latest.arrivedAt)} ago`;
  }
  if (!latest || latest.status === "ok") {
    return "";
  }
  const last = lastQtc
    ? `Last QTc ${Math.round(lastQtc.millis)} ms, ${duration(now - lastQtc.arrivedAt)} ago`
    : "No QTc yet";
  return `${last} (${causeOf(latest.status)})`;
}
