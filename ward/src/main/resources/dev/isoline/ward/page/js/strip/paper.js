import { sized } from "../core/canvas.js";
import { colour } from "../core/colours.js";
import { el } from "../core/dom.js";
import { endOf } from "./tape.js";

/** A CSS millimetre is 3.78 pixels; a whole number keeps every line of the grid sharp. */
const MM = 4;
const MM_PER_SECOND = 25;
const PIXELS_PER_MILLI = (MM * MM_PER_SECOND) / 1000;
const LANE = 25 * MM;
const FOOT = 10 * MM;
const MARGIN = 10 * MM;
const FONT = "600 12px sans-serif";

/** @type {Record<string, string>} */
const BEAT_WORDS = { premature: "early", ectopic: "ectopic" };

/** ECG paper at 25 mm/s: a small square is 40 ms wide, and at 10 mm/mV 0.1 mV high. */
export class Paper {
  element = el("canvas", { role: "img", "aria-label": "ECG strip" });
  mmPerMillivolt = 10;
  #width = 0;
  #height = 0;
  /** @type {CanvasRenderingContext2D | undefined} */
  #pen;
  /** Where each lead's line lies, following wander slowly. @type {number[]} */
  #levels = [];

  /** How much time the paper shows. */
  get spanMillis() {
    return (this.#width - MARGIN) / PIXELS_PER_MILLI;
  }

  /** The width that shows so much time. @param {number} millis */
  static widthFor(millis) {
    return Math.ceil(millis * PIXELS_PER_MILLI) + MARGIN;
  }

  /** @param {number} width */
  resize(width) {
    this.#width = width;
    this.#pen = undefined;
  }

  /**
   * @param {{head: number, runs: Run[], beats: MarkedBeat[], still?: boolean}} tape the signal, the
   *     time at the right edge, and whether it is drawn only once
   * @param {string[]} names
   * @param {number[]} leads the indexes to show
   */
  draw(tape, names, leads) {
    const height = Math.max(1, leads.length) * LANE + 5 * MM + FOOT;
    if (!this.#pen || height !== this.#height) {
      this.#height = height;
      this.#pen = sized(this.element, this.#width, height);
      this.#pen.font = FONT;
    }
    const pen = this.#pen;
    const head = tape.head || 0;
    /** @param {number} millis */
    const x = (millis) => this.#width - (head - millis) * PIXELS_PER_MILLI;
    const from = head - this.spanMillis;
    const runs = tape.runs.filter((run) => run.startMillis < head && endOf(run) > from);
    this.#grid(pen, Math.round(x(Math.floor(from / 200) * 200)) - MARGIN);
    for (const beat of tape.beats) {
      if (beat.rMillis > from - 1000 && beat.rMillis < head + 500) {
        this.#marks(pen, beat, x);
      }
    }
    leads.forEach((lead, lane) => {
      if (tape.still) {
        const samples = runs
          .flatMap((run) => run.microvolts[lead] ?? [])
          .filter((each) => each !== null);
        this.#levels[lead] = samples.reduce((sum, each) => sum + each, 0) / (samples.length || 1);
      }
      this.#trace(pen, runs, lead, lane, [from, head], x);
    });
    pen.fillStyle = colour("paper");
    pen.fillRect(0, 0, MARGIN, height);
    leads.forEach((lead, lane) => {
      this.#calibration(pen, names[lead], lane);
    });
  }

  /** @param {CanvasRenderingContext2D} pen @param {number} left where a heavy line falls */
  #grid(pen, left) {
    const bottom = this.#height - FOOT;
    pen.fillStyle = colour("paper");
    pen.fillRect(0, 0, this.#width, this.#height);
    for (const [step, ink] of /** @type {const} */ ([
      [MM, "grid-minor"],
      [5 * MM, "grid-major"],
    ])) {
      pen.fillStyle = colour(ink);
      for (let at = left; at < this.#width; at += step) {
        pen.fillRect(at, 0, 1, bottom);
      }
      for (let at = 0; at <= bottom; at += step) {
        pen.fillRect(0, at, this.#width, 1);
      }
    }
  }

  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {MarkedBeat} beat
   * @param {(millis: number) => number} x
   */
  #marks(pen, { rMillis, kind, marks }, x) {
    const bottom = this.#height - FOOT;
    /** @param {number | null} millis */
    const at = (millis) => (millis === null ? null : Math.round(x(rMillis + millis)));
    const [pOn, qrsOn, tOff] = [at(marks.pOn), at(marks.qrsOn), at(marks.tOff)];
    pen.textAlign = "center";
    if (qrsOn !== null && tOff !== null) {
      pen.fillStyle = colour("mark-wash");
      pen.fillRect(qrsOn, 0, tOff - qrsOn, bottom);
      pen.fillStyle = colour("mark");
      pen.fillRect(qrsOn, 0, 1, bottom + 12);
      pen.fillRect(tOff, 0, 1, bottom + 12);
      pen.fillRect(qrsOn, bottom + 9, tOff - qrsOn, 3);
    }
    pen.fillStyle = colour("mark");
    if (pOn !== null && qrsOn !== null) {
      pen.fillRect(pOn, bottom + 1, 1, 6);
      pen.fillRect(pOn, bottom + 6, qrsOn - pOn, 1);
    }
    const qt =
      marks.qrsOn === null || marks.tOff === null ? "" : Math.round(marks.tOff - marks.qrsOn);
    const middle = qrsOn !== null && tOff !== null ? (qrsOn + tOff) / 2 : x(rMillis);
    pen.fillText(BEAT_WORDS[kind] ?? String(qt), middle, bottom + 28);
  }

  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {Run[]} runs
   * @param {number} lead
   * @param {number} lane
   * @param {[number, number]} span
   * @param {(millis: number) => number} x
   */
  #trace(pen, runs, lead, lane, [from, to], x) {
    const level = this.#levels[lead] ?? 0;
    const scale = (MM * this.mmPerMillivolt) / 1000;
    let sum = 0;
    let count = 0;
    let expected = Number.NaN;
    pen.beginPath();
    for (const { startMillis, rateHz, microvolts } of runs) {
      const samples = microvolts[lead] ?? [];
      const step = 1000 / rateHz;
      const last = Math.min(samples.length - 1, Math.ceil((to - startMillis) / step));
      for (let at = Math.max(0, Math.floor((from - startMillis) / step)); at <= last; at++) {
        const [millis, sample] = [startMillis + at * step, samples[at]];
        if (sample !== null) {
          const y = zeroOf(lane) - (sample - level) * scale;
          pen[Math.abs(millis - expected) < 2 * step ? "lineTo" : "moveTo"](x(millis), y);
          sum += sample;
          count++;
        }
        expected = sample === null ? Number.NaN : millis + step;
      }
    }
    pen.strokeStyle = colour("ink");
    pen.lineWidth = 1.4;
    pen.stroke();
    // Only the trace's place changes, never its shape: a filter here would bend the ST segment.
    const off = count > 0 ? sum / count - level : 0;
    this.#levels[lead] = level + (Math.abs(off) * scale > LANE / 3 ? off : off / 60);
  }

  /** @param {CanvasRenderingContext2D} pen @param {string} name @param {number} lane */
  #calibration(pen, name, lane) {
    const zero = zeroOf(lane);
    const top = zero - MM * this.mmPerMillivolt;
    pen.strokeStyle = colour("muted");
    pen.stroke(new Path2D(`M4 ${zero}h6V${top}h${5 * MM}V${zero}h6`));
    pen.fillStyle = colour("ink");
    pen.textAlign = "center";
    pen.fillText(name, MARGIN / 2, zero + 17, MARGIN - 2);
  }
}

/** @param {number} lane */
function zeroOf(lane) {
  return (lane + 0.8) * LANE;
}
