import { leadPicker, leadsIn } from "../beat/leads.js";
import { get, path } from "../core/api.js";
import { el, fill, refresh, watchWidth } from "../core/dom.js";
import { duration } from "../core/format.js";
import { icon } from "../core/icons.js";
import { everyFrame, poll } from "../core/schedule.js";
import { now, on } from "../core/store.js";
import { button, card, segments } from "../core/widgets.js";
import { Paper } from "./paper.js";
import { Tape } from "./tape.js";

const POLL_MILLIS = 500;
const SILENT_MILLIS = 12_000;
const GAINS = [5, 10, 20];

/**
 * The running strip. Beats are measured some seconds after their samples, so it runs either where
 * the marks are or live, and it can be paused and scrolled back.
 * @param {AbortSignal} signal
 * @param {string} bed
 */
export function stripCard(signal, bed) {
  const tape = new Tape();
  const paper = new Paper();
  const leads = leadPicker(() => undefined);
  let withMarks = true;
  let cursor = "";
  let receivedAt = 0;
  let paused = false;

  const standing = el("strong");
  const scale = el("span");
  const pause = button("", () => setPaused(!paused), { class: "pause" });
  const scroller = el("input", { type: "range", step: 200, "aria-label": "Scroll the strip back" });
  /** @type {HTMLSelectElement} */
  const gain = el(
    "select",
    {
      "aria-label": "Gain",
      change: () => Object.assign(paper, { mmPerMillivolt: Number(gain.value) }),
    },
    ...GAINS.map((value) => el("option", { value, selected: value === 10 }, `${value} mm/mV`)),
  );
  /** @type {[boolean, string][]} */
  const modes = [
    [true, "With marks"],
    [false, "Live"],
  ];
  const mode = segments("What the strip follows", modes, withMarks, (chosen) => {
    withMarks = chosen;
    setPaused(false);
  });

  /** @param {boolean} still */
  function setPaused(still) {
    paused = still;
    fill(pause, icon(paused ? "play" : "pause"), paused ? "Resume" : "Pause");
    if (!paused) {
      tape.rejoin();
    }
  }

  /** @param {number} head */
  function scrollTo(head) {
    setPaused(true);
    tape.head = Math.min(tape.newest, Math.max(tape.oldest + paper.spanMillis, head));
    describe();
  }

  function describe() {
    const behind = tape.newest - tape.head || 0;
    const silence = now() - receivedAt;
    const back = Math.max(0, tape.newest - tape.oldest - paper.spanMillis) || 0;
    Object.assign(scroller, { min: -Math.ceil(back / 200) * 200, max: 0, value: -behind });
    scroller.ariaValueText = `${duration(behind)} back`;
    let words = behind < 3000 ? "Live" : `${duration(behind)} behind live`;
    if (paused && tape.runs.length > 0) {
      words = `Paused: signal of ${duration(behind + silence)} ago`;
    } else if (tape.runs.length === 0 || silence > SILENT_MILLIS) {
      words = tape.runs.length === 0 ? "No signal" : `No signal for ${duration(silence)}`;
    }
    refresh(standing, words);
    refresh(
      scale,
      `25 mm/s, ${gain.value} mm/mV. Thick bar: QT of that beat, in ms. Thin bar: PR.`,
    );
    frame.toggleAttribute("data-stale", !paused && silence > SILENT_MILLIS);
  }

  const frame = el("div", "strip", paper.element);
  scroller.addEventListener("input", () => scrollTo(tape.newest + scroller.valueAsNumber));
  frame.addEventListener("pointerdown", (event) => frame.setPointerCapture(event.pointerId));
  frame.addEventListener("pointermove", (event) => {
    if (frame.hasPointerCapture(event.pointerId) && event.movementX !== 0) {
      scrollTo(tape.head - (event.movementX * paper.spanMillis) / frame.clientWidth);
    }
  });
  watchWidth(frame, signal, (width) => paper.resize(width));
  poll(POLL_MILLIS, signal, async () => {
    // A paused strip keeps what it has, though marks for it may still be on their way.
    if (!paused || tape.newest - tape.head < 300_000) {
      /** @type {Signal} */
      const news = await get(path`/api/beds/${bed}/signal?after=${cursor}`);
      cursor = news.cursor;
      receivedAt = news.receivedAt;
      tape.receive(news);
    }
  });
  everyFrame(signal, (elapsedMillis) => {
    if (!paused || Number.isNaN(tape.head)) {
      tape.advance(elapsedMillis, withMarks);
    }
    const names = tape.runs.at(-1)?.leads ?? [];
    leads.offer(names);
    paper.draw(tape, names, leadsIn(names, leads.group()));
  });
  on("tick", signal, describe);
  setPaused(false);
  describe();
  return card(
    "Strip",
    [leads.element, gain, mode],
    frame,
    el("div", "transport", pause, scroller, standing),
    el("p", "legend", scale),
  );
}
