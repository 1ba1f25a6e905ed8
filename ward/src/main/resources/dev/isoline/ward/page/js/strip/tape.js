const KEEP_MILLIS = 120_000;
/** The newest signal is held back this long, so that the paper runs evenly between arrivals. */
const CUSHION_MILLIS = 1500;
const MOST_DELAY_MILLIS = 30_000;
/** Further from its place than this, the paper jumps there instead of hurrying. */
const JUMP_MILLIS = 8000;
/** A fast replay is always far ahead; each jump is followed by this long at true speed. */
const BETWEEN_JUMPS_MILLIS = 4000;
const LAG_MEMORY_MILLIS = 40_000;

/** @param {Run} run */
export function endOf({ startMillis, rateHz, microvolts }) {
  return startMillis + (microvolts[0].length * 1000) / rateHz;
}

/** The last two minutes of one bed on its device's clock, and where in them the strip stands. */
export class Tape {
  /** @type {Run[]} */
  runs = [];
  /** @type {MarkedBeat[]} */
  beats = [];
  /** The time at the strip's right edge. */
  head = Number.NaN;
  newest = Number.NaN;
  #stretch = "";
  #clock = 0;
  #jumpedAt = Number.NEGATIVE_INFINITY;
  /** How far the marks were behind the signal lately. @type {{at: number, millis: number}[]} */
  #lags = [];
  #longestRun = 0;

  get oldest() {
    return this.runs[0]?.startMillis ?? Number.NaN;
  }

  /** @param {Signal} signal */
  receive({ stretch, runs, beats }) {
    if (stretch !== this.#stretch) {
      this.#stretch = stretch;
      this.runs = [];
      this.beats = [];
      this.#lags = [];
      this.head = Number.NaN;
    } else if (runs.length > 0) {
      // A device that sends ten seconds at a time needs ten seconds of cushion.
      const length = Math.min(endOf(runs[runs.length - 1]) - runs[0].startMillis, 15_000);
      this.#longestRun = Math.max(length, this.#longestRun * 0.9);
    }
    const all = [...this.runs, ...runs].sort((a, b) => a.startMillis - b.startMillis);
    this.newest = all.length > 0 ? Math.max(...all.map(endOf)) : Number.NaN;
    const from = Math.min(this.newest, this.head || this.newest) - KEEP_MILLIS;
    this.runs = all.filter((run) => endOf(run) > Math.max(from, this.newest - 5 * KEEP_MILLIS));
    this.beats = [...this.beats, ...beats].filter((beat) => beat.rMillis > this.oldest);
    const marked = this.beats.at(-1)?.rMillis;
    this.#lags = this.#lags.filter(({ at }) => at > this.#clock - LAG_MEMORY_MILLIS);
    if (marked !== undefined && this.newest - marked < MOST_DELAY_MILLIS) {
      this.#lags.push({ at: this.#clock, millis: this.newest - marked });
    }
  }

  /**
   * Runs the paper on at true speed, give or take what brings it to its place.
   * @param {number} elapsedMillis
   * @param {boolean} withMarks stay back where the beats have been measured
   */
  advance(elapsedMillis, withMarks) {
    this.#clock += elapsedMillis;
    const lag = withMarks ? Math.max(0, ...this.#lags.map(({ millis }) => millis)) : 0;
    const behind = Math.max(lag, this.#longestRun, CUSHION_MILLIS);
    const target = Math.max(this.newest - behind, Math.min(this.oldest + 2000, this.newest));
    const off = target - this.head;
    const mayJump = this.#clock - this.#jumpedAt > BETWEEN_JUMPS_MILLIS;
    if (Number.isNaN(off) || (Math.abs(off) > JUMP_MILLIS && mayJump)) {
      this.head = target;
      this.#jumpedAt = this.#clock;
    } else {
      const pace = 1 + Math.max(-0.5, Math.min(0.1, off / 10_000));
      this.head = Math.min(this.newest, this.head + elapsedMillis * pace);
    }
  }

  /** The next advance goes straight to its place. */
  rejoin() {
    this.head = Number.NaN;
  }
}
