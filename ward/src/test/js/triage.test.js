import assert from "node:assert/strict";
import { test } from "node:test";
import {
  excesses,
  triage,
  worstFirst,
} from "../../main/resources/dev/isoline/ward/page/js/ward/triage.js";

const NOW = 10_000_000;
const LIMITS = { qtcHighMillis: 500, qtcRiseMillis: 60, prLongMillis: 200 };

function bed(label, latest = {}, lastQtcAgo = 0) {
  const measured = { arrivedAt: NOW, status: "ok", qtcMillis: 420, baselineQtcMillis: 420 };
  return {
    label,
    limits: LIMITS,
    latest: {
      ...measured,
      prMillis: 160,
      rhythm: "regular",
      judgedQtcMillis: latest.qtcMillis ?? 420,
      ...latest,
    },
    lastQtc: { millis: latest.qtcMillis ?? 420, arrivedAt: NOW - lastQtcAgo },
  };
}

const KINDS = {
  qtc_high: { title: "QTc high", priority: "medium", rank: 30, technical: false },
  qtc_rise: { title: "QTc rise", priority: "medium", rank: 40, technical: false },
  no_beats: { title: "No beats detected", priority: "medium", rank: 50, technical: true },
  no_data: { title: "No data from monitor", priority: "low", rank: 60, technical: true },
  cannot_analyze: { title: "Cannot analyse QT", priority: "low", rank: 80, technical: true },
  pr_long: { title: "PR long", priority: "advisory", rank: 99, technical: false },
};

function alert(kind, response = null) {
  return {
    ...KINDS[kind],
    kind,
    episode: kind.startsWith("qtc") ? "qt" : kind,
    raisedAt: NOW - 120_000,
    clearedAt: null,
    response,
  };
}

const ACKNOWLEDGED = { kind: "acknowledged", until: null };
const NOISE = { status: "noise", qtcMillis: null };

test("puts the worst bed first and keeps well beds in the order of their labels", () => {
  const ordered = [
    triage(bed("z1", { qtcMillis: 560 }), [alert("qtc_high")], NOW),
    triage(bed("y2", { qtcMillis: 490 }), [alert("qtc_rise")], NOW),
    triage(bed("x3"), [alert("no_beats")], NOW),
    triage(bed("w4", { qtcMillis: 590 }), [alert("qtc_high", ACKNOWLEDGED)], NOW),
    triage(bed("v5", { qtcMillis: 505 }), [alert("pr_long")], NOW),
    triage(bed("u6", { arrivedAt: NOW - 90_000 }), [], NOW),
    triage(bed("t7", NOISE, 300_000), [], NOW),
    triage(bed("s8"), [alert("pr_long", ACKNOWLEDGED)], NOW),
    triage(bed("Bed 9"), [], NOW),
    triage(bed("Bed 10", NOISE, 15_000), [], NOW),
  ];
  const labels = (standings) => standings.map((standing) => standing.bed.label);

  assert.deepEqual(labels(ordered.toReversed().sort(worstFirst)), labels(ordered));
});

test("says why a value is old or withheld", () => {
  const old = triage(bed("a", { arrivedAt: NOW - 180_000 }), [], NOW);
  const withheld = triage(bed("a", NOISE, 180_000), [], NOW);

  assert.deepEqual([old.stale, old.caveat], [true, "Old values, from 3 min ago"]);
  assert.equal(withheld.headline, "No QT: noise");
  assert.equal(withheld.caveat, "Last QTc 420 ms, 3 min ago (noise)");
});

test("takes the values of a silent monitor as old, however new their arrival", () => {
  const silent = triage(bed("a"), [alert("no_data")], NOW);

  assert.deepEqual([silent.stale, silent.caveat], [true, "Old values: the monitor is silent"]);
});

test("asks for attention again when a snooze ends", () => {
  const snoozed = [alert("qtc_high", { kind: "snoozed", until: NOW + 1000 })];

  assert.equal(triage(bed("a"), snoozed, NOW).level, "attended");
  assert.equal(triage(bed("a"), snoozed, NOW + 1000).level, "urgent");
});

test("holds a wide QRS against the limit by its corrected value", () => {
  const wide = { qtcMillis: 530, baselineQtcMillis: 525, judgedQtcMillis: 455 };

  assert.equal(triage(bed("a", wide), [], NOW).level, "normal");
});

test("marks a rise as the alert rule judges it, without a wide QRS's growth", () => {
  const widened = { qtcMillis: 490, judgedQtcMillis: 415, qtcRiseMillis: 41 };
  const risen = { qtcMillis: 490, qtcRiseMillis: 70 };

  assert.equal(excesses(bed("a", widened).latest, LIMITS).rise, false);
  assert.equal(excesses(bed("a", risen).latest, LIMITS).rise, true);
});

test("shows the QT alerts of an episode as one item, by the gravest", () => {
  const standing = triage(bed("a"), [alert("qtc_rise"), alert("qtc_high")], NOW);

  assert.equal(standing.headline, "QTc high · 2 min");
});

test("says Within limits only when that is the whole truth", () => {
  const headline = (latest, more) => triage({ ...bed("a", latest), ...more }, [], NOW).headline;
  const dose = { dose: { drug: "sotalol", at: NOW }, passed: ["over"], dueFrom: NOW + 1 };

  assert.equal(headline({}), "Within limits");
  assert.equal(headline({ rhythm: "block", heartRateBpm: 35 }), "P waves not conducted · 35 bpm");
  assert.equal(headline({ heartRateBpm: 38 }), "Slow rate · 38 bpm");
  assert.equal(headline({ rhythm: "ventricular", ...NOISE }), "Ventricular rhythm");
  assert.equal(headline({ alternansMillis: 179 }), "QT alternates from beat to beat");
  assert.equal(headline({ rhythm: "paced" }), "Paced · QTc within limits");
  assert.equal(headline({ prMillis: 230 }), "PR long · QTc within limits");
  assert.equal(headline({ prMillis: 200.3 }), "Within limits");
  assert.equal(headline({}, { dose }), "Limit passed: sotalol");
  assert.equal(headline({}, { outdated: true }), "Not being measured");
});
