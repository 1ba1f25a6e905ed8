import { byId } from "../core/dom.js";

/** This folder draws the files of `isoline analyze --report`, which hold their data inside them. */

/**
 * @typedef {object} ReportStrip
 * @property {string} title
 * @property {string} text
 * @property {number} at
 * @property {number} head
 * @property {string[]} leads
 * @property {Run[]} runs
 * @property {MarkedBeat[]} beats
 */

/** @typedef {Evidence & {title: string, at: number, qtcMillis: number | null}} ReportBeat */

/** @type {{trend: Trend, beats: ReportBeat[], strips: ReportStrip[], stripsLeftOut: number}} */
export const data = JSON.parse(byId("data").textContent ?? "");

/** The figures live as long as the page. */
export const forever = new AbortController().signal;

/** A time from the record's start, as h:mm:ss. @param {number} millis */
export function elapsed(millis) {
  const seconds = Math.round(millis / 1000);
  /** @param {number} count */
  const two = (count) => String(Math.floor(count) % 60).padStart(2, "0");
  return `${Math.floor(seconds / 3600)}:${two(seconds / 60)}:${two(seconds)}`;
}
