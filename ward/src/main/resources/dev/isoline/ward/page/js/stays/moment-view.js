import { beatCard } from "../beat/beat-card.js";
import { heading } from "../bed/heading.js";
import { vitals } from "../bed/vitals.js";
import { get, messageOf, path } from "../core/api.js";
import { ask, timeInput, timeOf } from "../core/dialog.js";
import { el, fill } from "../core/dom.js";
import { capitalised, fullDate } from "../core/format.js";
import { icon } from "../core/icons.js";
import { momentLink, stayLink } from "../core/links.js";
import { button, emptyNote } from "../core/widgets.js";
import { pastStripCard } from "../strip/past-strip-card.js";
import { hoursToShow, trendCard } from "../trend/trend-card.js";

/**
 * A past moment of a stay: its values, its ECG and its averaged beat, with calipers.
 * @param {AbortSignal} signal
 * @param {string} id
 * @param {string} at
 */
export function momentView(signal, id, at) {
  const view = el("div", "view", emptyNote("Reading…"));
  compose(signal, id, Number(at)).then(
    (parts) => fill(view, ...parts),
    (error) => fill(view, emptyNote(capitalised(messageOf(error)))),
  );
  return view;
}

/** @param {AbortSignal} signal @param {string} id @param {number} wanted */
async function compose(signal, id, wanted) {
  /** @type {[StayDetail, Moment | string]} */
  const [{ stay }, found] = await Promise.all([
    get(path`/api/stays/${id}`),
    get(path`/api/stays/${id}/moment?at=${wanted}`).catch(messageOf),
  ]);
  const at = typeof found === "string" ? wanted : found.at;
  const trend = trendCard(signal, id, hoursToShow(at, stay.endedAt ?? undefined), at).element;
  /** @param {string} words @param {number} to */
  const step = (words, to) => el("a", { class: "button", href: momentLink(id, to) }, words);
  const head = heading(
    stay,
    [stayLink(id), stay.label],
    step("Earlier", at - 15_000),
    step("Later", at + 15_000),
    button("Go to…", () => goTo(id, at)),
  );
  const chip = { class: "chip", "data-level": "stale" };
  const when = el("p", chip, icon("stale"), `Looking back: ${fullDate(at)}`);
  if (typeof found === "string") {
    return [head, el("div", "present", when), emptyNote(capitalised(found)), trend];
  }
  const strip = pastStripCard(signal, "ECG of that moment");
  strip.show(found.runs, found.beats, "Kafka no longer keeps the ECG of that time.");
  const beat = beatCard(signal, "Averaged beat");
  // Signal that was sent late arrived long after the moment that it shows.
  beat.show(
    { ...found.evidence, measurement: { ...found.evidence.measurement, arrivedAt: at } },
    id,
  );
  return [
    head,
    el("div", "past", when, vitals(found.evidence.measurement, found.limits)),
    strip.element,
    el("div", "pair", beat.element, trend),
  ];
}

/** @param {string} id @param {number} at */
function goTo(id, at) {
  ask({
    title: "Look back",
    fields: [timeInput("To", at)],
    verb: "Open",
    submit: async (values) => location.assign(momentLink(id, timeOf(values))),
  });
}
