import { sized } from "../core/canvas.js";
import { colour } from "../core/colours.js";
import { el, refresh } from "../core/dom.js";

const PIXELS_PER_SECOND = 70;
const ERASER_PIXELS = 12;
/** Signal held back, so that uneven arrival does not make the pen stutter. */
const CUSHION_SECONDS = 1.5;
/** More than this waiting means the bed is sent faster than real time: some is skipped. */
const BACKLOG_SECONDS = 4;
const NO_SIGNAL_MILLIS = 5000;
const MIN_SPAN_MICROVOLTS = 600;
const WANDER_SECONDS = 0.6;
const SCALE_SECONDS = 6;

/**
 * A live trace drawn as bedside monitors do: a pen sweeps across and erases just ahead of itself.
 * Each frame touches only a few columns, which is what lets a whole ward run smoothly. The trace
 * is levelled and scaled to fit, so it shows rhythm and signal quality and is not for measuring.
 */
export class Sweep {
  #canvas = el("canvas");
  #note = el("span");
  /** @type {CanvasRenderingContext2D | undefined} */
  #pen;
  #width = 0;
  #height = 0;
  /** Levelled microvolts waiting to be drawn; NaN lifts the pen. @type {number[]} */
  #queue = [];
  #rateHz = 1;
  #nextMillis = Number.NaN;
  #level = Number.NaN;
  #low = 0;
  #high = 0;
  #owed = 0;
  #x = 0;
  #y = Number.NaN;
  #idleMillis = 0;

  /** @param {string} bed */
  constructor(bed) {
    this.bed = bed;
    this.element = el("div", { class: "sweep", "aria-hidden": "true" }, this.#canvas, this.#note);
  }

  /** Starts afresh at this size. @param {number} width @param {number} height */
  reset(width = this.#width, height = this.#height) {
    this.#width = width;
    this.#height = height;
    this.#pen = sized(this.#canvas, width, height);
    this.#pen.lineWidth = 1.5;
    this.#pen.lineCap = "round";
    this.#pen.strokeStyle = colour("trace");
    this.#x = 0;
    this.#y = Number.NaN;
  }

  /** @param {Run[]} runs */
  receive(runs) {
    if (this.#queue.length > BACKLOG_SECONDS * this.#rateHz) {
      return;
    }
    for (const { startMillis, rateHz, microvolts } of runs) {
      if (!(Math.abs(startMillis - this.#nextMillis) < 100)) {
        this.#enqueue(null);
      }
      this.#rateHz = rateHz;
      this.#nextMillis = startMillis + (microvolts[0].length * 1000) / rateHz;
      for (const sample of microvolts[0]) {
        this.#enqueue(sample);
      }
    }
    if (this.#x === 0 && this.#pen) {
      this.#draw(this.#pen, this.#queue.length - Math.round(CUSHION_SECONDS * this.#rateHz));
    }
  }

  /** Forgets what waits, for a trace that has left the screen. */
  suspend() {
    this.#queue = [];
    this.#idleMillis = 0;
    this.reset();
  }

  /** @param {number} elapsedMillis */
  advance(elapsedMillis) {
    if (this.#queue.length === 0) {
      this.#idle(elapsedMillis);
    } else if (this.#pen) {
      if (this.#idleMillis > NO_SIGNAL_MILLIS) {
        refresh(this.#note);
      }
      this.#idleMillis = 0;
      const surplus = this.#queue.length / this.#rateHz - CUSHION_SECONDS;
      const pace = 1 + Math.max(-0.3, Math.min(0.15, surplus / 5));
      this.#owed += (Math.min(elapsedMillis, 1000) / 1000) * this.#rateHz * pace;
      const count = Math.floor(this.#owed);
      this.#owed -= count;
      this.#draw(this.#pen, count);
    }
  }

  /** A frozen trace could pass for a live one, so it is wiped. @param {number} elapsedMillis */
  #idle(elapsedMillis) {
    if (this.#idleMillis <= NO_SIGNAL_MILLIS) {
      this.#idleMillis += Math.min(elapsedMillis, 1000);
      if (this.#idleMillis > NO_SIGNAL_MILLIS) {
        this.reset();
        refresh(this.#note, "No live signal");
      }
    }
  }

  /** @param {number | null} sample */
  #enqueue(sample) {
    if (sample === null) {
      this.#level = Number.NaN;
      this.#queue.push(Number.NaN);
      return;
    }
    const level = Number.isNaN(this.#level) ? sample : this.#level;
    this.#level = level + (sample - level) / (WANDER_SECONDS * this.#rateHz);
    const levelled = sample - this.#level;
    const decay = 1 - 1 / (SCALE_SECONDS * this.#rateHz);
    this.#low = Math.min(levelled, this.#low * decay);
    this.#high = Math.max(levelled, this.#high * decay);
    this.#queue.push(levelled);
  }

  /** @param {CanvasRenderingContext2D} pen @param {number} count */
  #draw(pen, count) {
    if (count <= 0) {
      return;
    }
    const step = PIXELS_PER_SECOND / this.#rateHz;
    const span = Math.max(this.#high - this.#low, MIN_SPAN_MICROVOLTS) * 1.3;
    const middle = (this.#high + this.#low) / 2;
    pen.clearRect(this.#x + 1, 0, count * step + ERASER_PIXELS, this.#height);
    pen.beginPath();
    pen.moveTo(this.#x, this.#y);
    for (const sample of this.#queue.splice(0, count)) {
      this.#x += step;
      const y = Math.max(
        1,
        Math.min(this.#height - 1, this.#height * (0.5 - (sample - middle) / span)),
      );
      if (this.#x > this.#width) {
        this.#x = step;
        this.#y = Number.NaN;
        pen.clearRect(0, 0, count * step + ERASER_PIXELS, this.#height);
      }
      if (Number.isNaN(this.#y)) {
        pen.moveTo(this.#x, y);
      } else {
        pen.lineTo(this.#x, y);
      }
      this.#y = y;
    }
    pen.stroke();
  }
}
