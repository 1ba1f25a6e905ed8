/** The page's words for what the API names. A name of a later release is shown as it is. */

/** @type {Record<string, string>} */
const CAUSES = {
  too_few_beats: "too few similar beats",
  flat_t: "flat T wave",
  uncertain: "T end unclear",
};

/** @type {Record<string, string>} */
const RHYTHMS = {
  ventricular: "Ventricular rhythm",
  block: "P waves not conducted",
  paced: "Paced",
  irregular: "Irregular",
  ectopy: "Frequent premature beats",
  regular: "Regular",
  unknown: "Not known",
};

/** The letter that stands for each kind of event on the trend and in its list. */
const LETTERS = /** @type {Record<string, string>} */ ({
  alert: "!",
  dose: "D",
  lab: "K",
  reading: "S",
  correction: "C",
  leads: "E",
  outage: "O",
});

export const RHYTHM_NOTE = "Context for the QT. The bedside monitor stays the primary alarm.";

/** Why there is no QT. @param {string} status */
export function causeOf(status) {
  return CAUSES[status] ?? status.replaceAll("_", " ");
}

/** @param {string} rhythm */
export function rhythmOf(rhythm) {
  return RHYTHMS[rhythm] ?? rhythm.replaceAll("_", " ");
}

/** @param {string} kind */
export function letterOf(kind) {
  return LETTERS[kind] ?? kind.charAt(0).toUpperCase();
}
