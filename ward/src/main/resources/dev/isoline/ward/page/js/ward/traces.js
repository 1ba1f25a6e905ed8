import { get, path } from "../core/api.js";
import { everyFrame, poll } from "../core/schedule.js";

/** @import {Sweep} from "./sweep.js" */

const POLL_MILLIS = 700;
/** Keeps the address of a request within what servers and proxies take. */
const BEDS_PER_REQUEST = 40;

/** Feeds and animates the sweeps that are on the screen. The others cost nothing. */
export class LiveTraces {
  /** @type {Map<Element, Sweep>} */
  #sweeps = new Map();
  /** The visible sweeps, each with its place in the signal. @type {Map<Sweep, string>} */
  #cursors = new Map();
  #visibility = new IntersectionObserver((entries) => {
    for (const { target, isIntersecting } of entries) {
      const sweep = this.#sweeps.get(target);
      if (sweep && isIntersecting) {
        this.#cursors.set(sweep, this.#cursors.get(sweep) ?? "");
      } else if (sweep && this.#cursors.delete(sweep)) {
        sweep.suspend();
      }
    }
  });
  #sizes = new ResizeObserver((entries) => {
    for (const { target, contentRect } of entries) {
      this.#sweeps.get(target)?.reset(contentRect.width, contentRect.height);
    }
  });

  /** @param {AbortSignal} signal */
  constructor(signal) {
    poll(POLL_MILLIS, signal, () => this.#fetchAll());
    everyFrame(signal, (elapsedMillis) => {
      for (const sweep of this.#cursors.keys()) {
        sweep.advance(elapsedMillis);
      }
    });
    const redraw = () => {
      for (const sweep of this.#sweeps.values()) {
        sweep.reset();
      }
    };
    addEventListener("theme", redraw, { signal });
    signal.addEventListener("abort", () => {
      this.#visibility.disconnect();
      this.#sizes.disconnect();
    });
  }

  /** @param {Sweep} sweep */
  add(sweep) {
    this.#sweeps.set(sweep.element, sweep);
    this.#visibility.observe(sweep.element);
    this.#sizes.observe(sweep.element);
  }

  /** @param {Sweep} sweep */
  remove(sweep) {
    this.#sweeps.delete(sweep.element);
    this.#cursors.delete(sweep);
    this.#visibility.unobserve(sweep.element);
    this.#sizes.unobserve(sweep.element);
  }

  async #fetchAll() {
    const waiting = [...this.#cursors];
    while (waiting.length > 0) {
      await this.#fetch(waiting.splice(0, BEDS_PER_REQUEST));
    }
  }

  /** @param {[Sweep, string][]} batch */
  async #fetch(batch) {
    const query = batch.map(([sweep, cursor]) => path`bed=${sweep.bed}&after=${cursor}`);
    /** @type {Traces} */
    const { cursor, traces } = await get(`/api/traces?${query.join("&")}`);
    for (const [sweep] of batch.filter(([each]) => this.#cursors.has(each))) {
      this.#cursors.set(sweep, cursor);
      sweep.receive(traces.find((trace) => trace.bed === sweep.bed)?.runs ?? []);
    }
  }
}
