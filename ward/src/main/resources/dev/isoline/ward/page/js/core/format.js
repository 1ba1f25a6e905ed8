/** Numbers and times as the page writes them. */

export const NO_VALUE = "–";
export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;

export const FORMULAS = ["fridericia", "bazett", "framingham", "hodges"].map((name) => [
  name,
  capitalised(name),
]);

const CLOCK = new Intl.DateTimeFormat(undefined, { timeStyle: "short", hourCycle: "h23" });
const DAY = new Intl.DateTimeFormat(undefined, { day: "numeric", month: "short" });
const FULL = new Intl.DateTimeFormat(undefined, {
  dateStyle: "medium",
  timeStyle: "long",
  hourCycle: "h23",
});

/** @param {number | null | undefined} value */
export function whole(value) {
  return value === null || value === undefined ? NO_VALUE : String(Math.round(value));
}

/** @param {number | null | undefined} value @param {number} [decimals] */
export function signed(value, decimals = 0) {
  if (value === null || value === undefined) {
    return NO_VALUE;
  }
  const rounded = Number(value.toFixed(decimals));
  return `${["−", "", "+"][Math.sign(rounded) + 1]}${Math.abs(rounded).toFixed(decimals)}`;
}

/**
 * @param {number | null | undefined} from
 * @param {number | null | undefined} to
 */
export function difference(from, to) {
  return typeof from === "number" && typeof to === "number" ? to - from : null;
}

/** @param {number} millis */
export function duration(millis) {
  if (millis < MINUTE) {
    return `${Math.max(0, Math.floor(millis / 1000))} s`;
  }
  if (millis < 2 * HOUR) {
    return `${Math.floor(millis / MINUTE)} min`;
  }
  const hours = Math.floor(millis / HOUR);
  return hours < 48 ? `${hours} h` : `${Math.floor(hours / 24)} days`;
}

/** @param {number} at */
export function clock(at) {
  return CLOCK.format(at);
}

/** @param {number} at */
export function day(at) {
  return DAY.format(at);
}

/** The time, with the day unless that is today. @param {number} at */
export function moment(at) {
  const today = new Date(at).toDateString() === new Date().toDateString();
  return today ? clock(at) : `${day(at)} ${clock(at)}`;
}

/** @param {number} at */
export function fullDate(at) {
  return FULL.format(at);
}

/** @param {string} word */
export function capitalised(word) {
  return word.charAt(0).toUpperCase() + word.slice(1);
}

/** @param {Patient | null} patient */
export function patientLine(patient) {
  return patient ? [patient.name, patient.id].filter(Boolean).join(" · ") : "No patient admitted";
}
