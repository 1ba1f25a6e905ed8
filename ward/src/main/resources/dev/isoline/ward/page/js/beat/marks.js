import { difference } from "../core/format.js";

/** The four marks that calipers move, and what follows from them. */

/** @type {[keyof Marks, string][]} */
export const MARKS = [
  ["pOn", "P onset"],
  ["qrsOn", "QRS onset"],
  ["qrsOff", "QRS end"],
  ["tOff", "T end"],
];

const LEAST_GAP_MILLIS = 10;

/** @param {Marks} marks */
export function intervalsOf({ pOn, qrsOn, qrsOff, tOff }) {
  return {
    pr: difference(pOn, qrsOn),
    qrs: difference(qrsOn, qrsOff),
    qt: difference(qrsOn, tOff),
  };
}

/**
 * How far a mark may move: up to its neighbours, or the ends of what is drawn.
 * @param {Marks} marks
 * @param {keyof Marks} name
 * @param {[number, number]} drawn
 */
export function roomFor(marks, name, [first, last]) {
  const at = MARKS.findIndex(([each]) => each === name);
  const places = MARKS.map(([each]) => marks[each]);
  const before = places.slice(0, at).findLast((place) => place !== null);
  const after = places.slice(at + 1).find((place) => place !== null);
  return [
    Math.ceil(before === undefined ? first : before + LEAST_GAP_MILLIS),
    Math.floor(after === undefined ? last : after - LEAST_GAP_MILLIS),
  ];
}

/**
 * Where to put a caliper whose wave was not found, for the clinician to move it from.
 * @param {Marks} marks
 * @param {keyof Marks} name
 */
export function startingPlace({ qrsOn, qrsOff }, name) {
  const onset = qrsOn ?? -40;
  const end = qrsOff ?? onset + 90;
  return { pOn: onset - 160, qrsOn: onset, qrsOff: end, tOff: end + 300 }[name];
}
