import assert from "node:assert/strict";
import { test } from "node:test";
import { roomFor } from "../../main/resources/dev/isoline/ward/page/js/beat/marks.js";
import { Tape } from "../../main/resources/dev/isoline/ward/page/js/strip/tape.js";
import { columns, spread } from "../../main/resources/dev/isoline/ward/page/js/trend/series.js";

/** One second of signal, and the marks of a window 2 s after each has closed. */
function second(at, stretch = "1") {
  const run = { startMillis: at * 1000, rateHz: 250, microvolts: [new Array(250).fill(0)] };
  const beats = at % 15 === 2 && at > 15 ? [{ rMillis: (at - 2) * 1000 }] : [];
  return { stretch, runs: [run], beats };
}

function play(tape, from, to, withMarks, each = () => undefined) {
  for (let at = from; at < to; at++) {
    tape.receive(second(at));
    const before = tape.head;
    tape.advance(1000, withMarks);
    each(tape.head - before);
  }
}

test("runs the strip evenly and never past the marks", () => {
  const tape = new Tape();
  play(tape, 0, 90, true);
  play(tape, 90, 200, true, (step) => {
    assert.ok(step > 850 && step < 1150, `a step of ${step} ms`);
    assert.ok(tape.head < tape.beats.at(-1).rMillis + 1500);
  });
});

test("runs a live strip within three seconds of the newest signal", () => {
  const tape = new Tape();
  play(tape, 0, 60, false);

  assert.ok(tape.newest - tape.head < 3000);
});

test("keeps the signal under a paused strip, and drops another patient's", () => {
  const tape = new Tape();
  play(tape, 0, 30, false);
  for (let at = 30; at < 300; at++) {
    tape.receive(second(at));
  }
  assert.equal(tape.oldest, 0);

  tape.receive(second(300, "2"));
  assert.equal(tape.oldest, 300_000);
});

test("draws no line across a gap in the trend", () => {
  const point = (start) => ({ start, end: start + 15_000, qtcMillis: 400 });
  const [, values] = columns([point(0), point(15_000), point(600_000)], ["qtcMillis"]);

  assert.deepEqual(values, [400, 400, null, 400]);
});

test("stops a caliper before its neighbour, or at the edge when there is none", () => {
  const marks = { pOn: null, qrsOn: -40, qrsOff: 50, tOff: 360 };

  assert.deepEqual(roomFor(marks, "qrsOn", [-360, 680]), [-360, 40]);
  assert.deepEqual(roomFor(marks, "tOff", [-360, 680]), [60, 680]);
});

test("keeps the trend's letters from covering each other", () => {
  const labels = spread([0, 1, 2, 30, 100, 100, 101, 102, 103, 200], 17, 0, 200);

  assert.deepEqual(
    labels.map(({ members }) => members.length),
    [1, 1, 1, 1, 5, 1],
  );
  assert.ok(
    labels.every(({ at }, i) => at >= 0 && at <= 200 && (i === 0 || at - labels[i - 1].at >= 17)),
  );
});
