#!/usr/bin/env python3
"""Scores RECORD.beats.csv files against reference annotations, independently of the product.

  score.py beats DATA OUT [--skip 300] [--window 150]   QRS detection against .atr
  score.py waves DATA OUT [OUT2]                        wave boundaries and intervals
  score.py windows DATA OUT                             the QT of RECORD.trend.csv

DATA is a folder of WFDB records and OUT the folder that `analyze --out` wrote. A record with no
file in OUT counts as all missed. With OUT2 (the other lead), each point takes the nearer of the
two answers: the papers' best-lead rule, which needs the reference and so is no product figure.
The reference is .q1c where there is one. For LUDB it is the median over the twelve leads'
marks, for waves marked in at least six; `--annotator ii` takes one lead's marks instead.
`p_where_none_marked` counts only records with no P wave marked at all, such as fibrillation.
"""

import argparse
import csv
import json
from pathlib import Path

import numpy as np

import wfdbio

POINTS = ["p_on", "p_peak", "p_off", "qrs_on", "qrs_off", "t_peak", "t_off"]
INTERVALS = {"pr": ("p_on", "qrs_on"), "qrs": ("qrs_on", "qrs_off"), "qt": ("qrs_on", "t_off")}
LEADS = "i ii iii avr avl avf v1 v2 v3 v4 v5 v6".split()
WINDOW_MS = 150
Beat = dict[str, float]


def marked_beats(path: Path, fs: float) -> list[Beat]:
    """Groups '(', peak, ')' marks into beats; times in ms."""
    marks = [(sample * 1000 / fs, symbol) for sample, symbol in wfdbio.annotations(path)]
    beats: list[Beat] = []
    p_wave: Beat = {}
    for i, (time, symbol) in enumerate(marks):
        edges = {}
        if i and marks[i - 1][1] == "(":
            edges["on"] = marks[i - 1][0]
        if i + 1 < len(marks) and marks[i + 1][1] == ")":
            edges["off"] = marks[i + 1][0]
        if symbol == "p":
            p_wave = {"p_peak": time} | {f"p_{k}": t for k, t in edges.items()}
        elif symbol in wfdbio.BEATS:
            near = p_wave if time - p_wave.get("p_peak", -1e9) < 500 else {}
            beats.append({"r": time} | near | {f"qrs_{k}": t for k, t in edges.items()})
            p_wave = {}
        elif symbol == "t" and beats and time - beats[-1]["r"] < 800:
            beats[-1].setdefault("t_peak", time)
            if "off" in edges:
                beats[-1]["t_off"] = edges["off"]
    return beats


def reference(record: Path, annotator: str | None) -> list[Beat]:
    fs, _ = wfdbio.header(record)
    single = Path(f"{record}.{annotator or 'q1c'}")
    if annotator or single.exists():
        return marked_beats(single, fs) if single.exists() else []
    groups: list[list[Beat]] = []
    every = [beat for lead in LEADS for beat in marked_beats(Path(f"{record}.{lead}"), fs)]
    for beat in sorted(every, key=lambda b: b["r"]):
        if not groups or beat["r"] - groups[-1][0]["r"] > WINDOW_MS:
            groups.append([])
        groups[-1].append(beat)
    medians = []
    for group in (g for g in groups if len(g) >= 6):
        times = {k: [b[k] for b in group if k in b] for k in ["r", *POINTS]}
        medians.append({k: float(np.median(t)) for k, t in times.items() if len(t) >= 6})
    return medians


def measured(out: Path, record: Path) -> list[Beat]:
    path = out / f"{record.name}.beats.csv"
    if not path.exists():
        return []
    with path.open(encoding="utf-8-sig") as lines:
        rows = list(csv.DictReader(lines))
    return [{k: float(r[f"{k}_ms"]) for k in ["r", *POINTS] if r.get(f"{k}_ms")} for r in rows]


def partner(beat: Beat, found: list[Beat]) -> Beat:
    nearest = min(found, key=lambda b: abs(b["r"] - beat["r"]), default={})
    return nearest if nearest and abs(nearest["r"] - beat["r"]) <= WINDOW_MS else {}


def summary(errors: list[list[float]], expected: int, window: float) -> dict[str, float | None]:
    """Mean and SD over all beats. The share found and the records' own SDs count only the window."""
    pooled = [e for record in errors for e in record]
    errors = [[e for e in record if abs(e) <= window] for record in errors]
    if not pooled:
        return {"found": 0.0, "mean": None, "sd": None, "record_sd": None}
    return {
        "found": 100 * sum(map(len, errors)) / expected,
        "mean": np.mean(pooled),
        "sd": np.std(pooled),
        "record_sd": np.mean([np.std(r, ddof=1) for r in errors if len(r) > 1] or [np.nan]),
    }


def score_waves(records: list[Path], outs: list[Path], annotator: str | None) -> dict:
    errors: dict[str, list[list[float]]] = {k: [] for k in [*POINTS, *INTERVALS]}
    expected = dict.fromkeys(errors, 0)
    p_absent = p_invented = 0
    for record in records:
        answers = [measured(out, record) for out in outs]
        for per_record in errors.values():
            per_record.append([])
        beats = reference(record, annotator)
        without_p = not any("p_peak" in beat for beat in beats)
        for beat in beats:
            partners = [partner(beat, found) for found in answers]
            error = {}
            for point in (p for p in POINTS if p in beat):
                expected[point] += 1
                offsets = [p[point] - beat[point] for p in partners if point in p]
                if offsets:
                    error[point] = min(offsets, key=abs)
                    errors[point][-1].append(error[point])
            for name, (start, end) in INTERVALS.items():
                expected[name] += start in beat and end in beat
                if start in error and end in error:  # no window: gross errors reach the clinician
                    errors[name][-1].append(error[end] - error[start])
            p_absent += without_p
            p_invented += without_p and "p_peak" in partners[0]
    result: dict = {k: summary(errors[k], expected[k], WINDOW_MS if k in POINTS else np.inf) for k in errors}
    for name in INTERVALS:
        medians = np.array([np.median(r) for r in errors[name] if r] or [np.nan])
        result[f"{name}_by_record"] = {
            "records": sum(map(bool, errors[name])),
            "mean": medians.mean(),
            "sd": medians.std(),
            "mae": np.abs(medians).mean(),
        }
    result["p_where_none_marked"] = {"beats": p_absent, "percent": 100 * p_invented / max(p_absent, 1)}
    return result


def score_windows(records: list[Path], out: Path) -> dict:
    """Each window with three or more marked QTs, against their median."""
    errors = []
    for record in records:
        beats = [b for b in reference(record, None) if "qrs_on" in b and "t_off" in b]
        with (out / f"{record.name}.trend.csv").open() as lines:
            for row in csv.DictReader(lines):
                start, end = float(row["start_ms"]), float(row["end_ms"])
                marked = [b["t_off"] - b["qrs_on"] for b in beats if start <= b["r"] < end]
                if len(marked) >= 3:
                    errors.append(float(row["qt_ms"] or "nan") - np.median(marked))
    given = np.array(errors)[~np.isnan(errors)]
    return {
        "qt": {
            "windows": len(errors),
            "given": 100 * len(given) / len(errors),
            "mean": given.mean(),
            "sd": given.std(),
            "mae": np.abs(given).mean(),
            "gross": 100 * np.mean(np.abs(given) > 40),
        }
    }


def matches(truth: list[float], found: list[float], window: float) -> int:
    """Size of the largest one-to-one pairing of two sorted lists of times."""
    i = j = count = 0
    while i < len(truth) and j < len(found):
        if abs(truth[i] - found[j]) <= window:
            count, i, j = count + 1, i + 1, j + 1
        elif truth[i] < found[j]:
            i += 1
        else:
            j += 1
    return count


def score_beats(records: list[Path], out: Path, skip_s: float, window: float) -> dict:
    hits = truths = answers = 0
    for record in records:
        fs, _ = wfdbio.header(record)
        marks = [(s * 1000 / fs, symbol) for s, symbol in wfdbio.annotations(Path(f"{record}.atr"))]
        starts, ends = ([t for t, s in marks if s == edge] for edge in "[]")
        unscored = [(0.0, skip_s * 1000), *zip(starts, [*ends, np.inf])]  # learning time, flutter

        def scored(times: list[float]) -> list[float]:
            return sorted(t for t in times if not any(a <= t < b for a, b in unscored))

        truth = scored([t for t, symbol in marks if symbol in wfdbio.BEATS])
        found = scored([beat["r"] for beat in measured(out, record)])
        hits += matches(truth, found, window)
        truths += len(truth)
        answers += len(found)
    return {
        "qrs": {
            "beats": truths,
            "se": 100 * hits / truths,
            "ppv": 100 * hits / max(answers, 1),
            "f1": 200 * hits / (truths + answers),
        }
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("what", choices=["beats", "waves", "windows"])
    parser.add_argument("data", type=Path)
    parser.add_argument("out", type=Path, nargs="+")
    parser.add_argument("--annotator")
    parser.add_argument("--skip", type=float, default=300, help="seconds not scored at the start")
    parser.add_argument("--window", type=float, default=WINDOW_MS, help="beat match window in ms")
    parser.add_argument("--json", action="store_true")
    args = parser.parse_args()
    records = sorted(path.with_suffix("") for path in args.data.glob("*.hea"))
    if args.what == "waves":
        result = score_waves(records, args.out, args.annotator)
    elif args.what == "windows":
        result = score_windows(records, args.out[0])
    else:
        annotated = [r for r in records if Path(f"{r}.atr").exists()]
        result = score_beats(annotated, args.out[0], args.skip, args.window)
    if args.json:
        print(json.dumps(result))
        return
    for name, figures in result.items():
        cells = (f"{k} {v:.2f}" if isinstance(v, float) else f"{k} {v}" for k, v in figures.items())
        print(f"{name:20}", *(f"{cell:17}" for cell in cells))


if __name__ == "__main__":
    main()
