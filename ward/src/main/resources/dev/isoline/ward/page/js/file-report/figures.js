import { BeatFigure } from "../beat/beat-figure.js";
import { byId, el, fill } from "../core/dom.js";
import { capitalised, whole } from "../core/format.js";
import { Paper } from "../strip/paper.js";
import { data, elapsed, forever } from "./data.js";

/** @import {ReportBeat, ReportStrip} from "./data.js" */

const BEAT_PIXELS = 330;
const STRIP_MILLIS = 10_000;

/** Every lead of an averaged beat, three to a figure. @param {ReportBeat} shown */
function beatSection(shown) {
  const groups = Math.ceil((shown.beat?.leads.length ?? 0) / 3);
  const figures = Array.from({ length: groups }, (_, group) => {
    const figure = new BeatFigure(forever, BEAT_PIXELS);
    figure.show(shown, group);
    return figure.element;
  });
  const qtc = shown.qtcMillis === null ? "" : `: QTc ${whole(shown.qtcMillis)} ms`;
  const title = el("h2", {}, `${shown.title}, at ${elapsed(shown.at)}${qtc}`);
  return el("section", {}, title, el("div", "beats", ...figures));
}

/** @param {ReportStrip} strip */
function stripSection(strip) {
  const paper = new Paper();
  paper.resize(Paper.widthFor(STRIP_MILLIS));
  paper.draw({ ...strip, still: true }, strip.leads, [...strip.leads.keys()]);
  const span = `${elapsed(strip.head - STRIP_MILLIS)} to ${elapsed(strip.head)}`;
  return el(
    "section",
    {},
    el("h2", {}, `${strip.title}, at ${elapsed(strip.at)}`),
    strip.text && el("p", {}, capitalised(strip.text)),
    el("div", "strip", paper.element),
    el("p", "legend", `${span}. Small square 40 ms × 0.1 mV. Under each beat is its QT in ms.`),
  );
}

fill(
  byId("figures"),
  ...data.beats.map(beatSection),
  ...data.strips.map(stripSection),
  data.stripsLeftOut > 0 &&
    el(
      "p",
      "remark",
      `${data.stripsLeftOut} later alerts have no strip here; the alerts file lists all.`,
    ),
);
