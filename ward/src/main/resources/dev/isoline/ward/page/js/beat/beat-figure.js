import { el, fill, svg, watchWidth } from "../core/dom.js";
import { whole } from "../core/format.js";
import { leadsIn } from "./leads.js";
import { intervalsOf, MARKS } from "./marks.js";

const SQUARE_MILLIS = 40;
const SQUARE_MICROVOLTS = [25, 50, 100, 200, 400, 1000, 10_000];
const LEAST_LEAD_MICROVOLTS = 600;
/** Room under the paper for the brackets. */
const FOOT_PIXELS = 62;

/** The averaged beat over the baseline beat, on enlarged ECG paper, with its marks. */
export class BeatFigure {
  #drawing = el("div");
  #legend = el("figcaption", "legend");
  #marksLayer = svg("g");
  #width = 0;
  #height = 0;
  #mostHeight;
  #group = 0;
  /** @type {Evidence | null} */
  #evidence = null;
  /** @type {Marks | null} */
  #marks = null;
  /** The milliseconds from R that are drawn. @type {[number, number]} */
  drawn = [-360, 640];
  /** Where calipers go: it lies over the drawing. */
  overlay = el("div", "overlay");

  /** @param {AbortSignal} signal @param {number} mostHeight of the paper, in pixels */
  constructor(signal, mostHeight) {
    this.#mostHeight = mostHeight;
    const paper = el("div", "drawing", this.#drawing, this.overlay);
    this.element = el("figure", "beat", paper, this.#legend);
    watchWidth(paper, signal, (width) => {
      this.#width = width;
      this.#draw();
    });
  }

  /**
   * @param {Evidence | null} evidence
   * @param {number} group which leads
   * @param {Marks} [marks] in place of the beat's own
   */
  show(evidence, group, marks) {
    this.#evidence = evidence;
    this.#group = group;
    this.#marks = marks ?? evidence?.beat?.marks ?? null;
    const beat = evidence?.beat;
    if (beat) {
      // Wide enough to find a T end that is later than the one marked, in steps that seldom change.
      const end = beat.firstMillis + (beat.microvolts[0].length - 1) * beat.stepMillis;
      const from = (beat.marks.pOn ?? 0) < -300 ? -480 : -360;
      this.drawn = [from, (beat.marks.tOff ?? end) > 460 ? Math.min(end, 880) : 680];
    }
    this.#draw();
  }

  /** @param {Marks} marks */
  move(marks) {
    this.#marks = marks;
    this.#drawMarks();
  }

  /** @param {number} millis */
  #x(millis) {
    return ((millis - this.drawn[0]) * this.#width) / (this.drawn[1] - this.drawn[0]);
  }

  #draw() {
    const beat = this.#evidence?.beat;
    if (!beat || this.#width === 0) {
      fill(this.#drawing);
      fill(this.#legend);
      return;
    }
    const baseline = this.#evidence?.baselineBeat;
    const square = this.#x(SQUARE_MILLIS) - this.#x(0);
    const lanes = leadsIn(beat.leads, this.#group).map((lead) => {
      // Two leads may have one name, so the same place counts before the same name.
      const same =
        baseline?.leads[lead] === beat.leads[lead]
          ? lead
          : baseline?.leads.indexOf(beat.leads[lead]);
      const before = baseline?.microvolts[same ?? -1];
      const all = [...beat.microvolts[lead], ...(before ?? [])];
      const [low, high] = [Math.min(...all), Math.max(...all)];
      return {
        lead,
        before,
        middle: (low + high) / 2,
        span: Math.max(high - low, LEAST_LEAD_MICROVOLTS),
      };
    });
    const needed = lanes.reduce((sum, lane) => sum + lane.span, 0);
    const perSquare =
      SQUARE_MICROVOLTS.find((each) => (needed / each) * square <= this.#mostHeight) ?? needed;
    const traces = [];
    let top = square;
    for (const { lead, before, middle, span } of lanes) {
      const centre = top + ((span / perSquare) * square) / 2;
      /** @param {number} microvolts */
      const y = (microvolts) => centre - ((microvolts - middle) / perSquare) * square;
      traces.push(
        baseline && before && this.#trace("baseline", baseline, before, y),
        this.#trace("trace", beat, beat.microvolts[lead], y),
        svg("text", { x: 6, y: top + 12 }, beat.leads[lead]),
      );
      top += (span / perSquare + 1) * square;
    }
    this.#height = Math.ceil(top / square) * square;
    const frame = { viewBox: `0 0 ${this.#width} ${this.#height + FOOT_PIXELS}`, role: "img" };
    const { qt } = intervalsOf(beat.marks);
    const title = svg("title", {}, `Average of ${beat.beats} beats, QT ${whole(qt)} ms`);
    fill(
      this.#drawing,
      svg("svg", frame, title, ...this.#paper(square), ...traces, this.#marksLayer),
    );
    const before = baseline && whole(intervalsOf(baseline.marks).qt);
    fill(
      this.#legend,
      el("span", "key solid", `Average of ${beat.beats} beats`),
      before && el("span", "key dashed", `Baseline beat, QT ${before} ms`),
      el("span", {}, `Small square ${SQUARE_MILLIS} ms × ${perSquare / 1000} mV`),
    );
    this.#drawMarks();
  }

  /** @param {number} square */
  #paper(square) {
    /** @param {number} step */
    const lines = (step) => {
      let d = "";
      for (let x = this.#x(0) % step; x <= this.#width; x += step) {
        d += `M${x} 0V${this.#height}`;
      }
      for (let y = 0; y <= this.#height + 0.5; y += step) {
        d += `M0 ${y}H${this.#width}`;
      }
      return d;
    };
    return [
      svg("rect", { class: "paper", width: this.#width, height: this.#height }),
      svg("path", { class: "minor", d: lines(square) }),
      svg("path", { class: "major", d: lines(5 * square) }),
    ];
  }

  /**
   * @param {string} kind
   * @param {AveragedBeat} beat
   * @param {number[]} samples
   * @param {(microvolts: number) => number} y
   */
  #trace(kind, { firstMillis, stepMillis }, samples, y) {
    const points = samples.map(
      (value, at) => `${this.#x(firstMillis + at * stepMillis).toFixed(1)},${y(value).toFixed(1)}`,
    );
    return svg("polyline", { class: kind, points: points.join(" ") });
  }

  #drawMarks() {
    const marks = this.#marks;
    if (!marks) {
      return;
    }
    const { pr, qrs, qt } = intervalsOf(marks);
    const lines = MARKS.map(([name]) => {
      const millis = marks[name];
      const end = this.#height + (name === "qrsOn" || name === "tOff" ? 40 : 14);
      return millis !== null && svg("path", { class: "mark", d: `M${this.#x(millis)} 0V${end}` });
    });
    fill(
      this.#marksLayer,
      ...lines,
      this.#bracket(`PR ${whole(pr)}`, marks.pOn, marks.qrsOn, 10, "end"),
      this.#bracket(`QRS ${whole(qrs)}`, marks.qrsOn, marks.qrsOff, 10, "start"),
      this.#bracket(`QT ${whole(qt)} ms`, marks.qrsOn, marks.tOff, 36, "middle"),
    );
  }

  /**
   * @param {string} text
   * @param {number | null} from
   * @param {number | null} to
   * @param {number} below the paper, in pixels
   * @param {"start" | "middle" | "end"} anchor
   */
  #bracket(text, from, to, below, anchor) {
    if (from === null || to === null) {
      return null;
    }
    const [left, right, y] = [this.#x(from), this.#x(to), this.#height + below];
    const x = { start: left + 5, middle: (left + right) / 2, end: right - 5 }[anchor];
    return svg(
      "g",
      "bracket",
      svg("path", { d: `M${left} ${y}H${right}` }),
      svg("text", { x, y: y + 17, "text-anchor": anchor }, text),
    );
  }
}
