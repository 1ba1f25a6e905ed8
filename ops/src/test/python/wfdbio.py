"""Just enough WFDB reading for the scorer: headers and annotation files."""

from pathlib import Path

import numpy as np

SYMBOLS = dict(enumerate(' NLRaVFJASEj/Q~ | sT*D"=pB^t+u?![]en@xf()r'))
BEATS = set("NLRBAaJSVrFejnE/fQ?")


def header(record: Path) -> tuple[float, list[list[str]]]:
    """The sampling rate and the fields of each signal line."""
    text = Path(f"{record}.hea").read_text(errors="replace")
    rows = [line.split() for line in text.splitlines() if line.strip() and not line.startswith("#")]
    return float(rows[0][2].split("/")[0]), rows[1:]


def notes(path: Path) -> list[tuple[int, str, str]]:
    """(sample, symbol, text) for every annotation."""
    raw = path.read_bytes()
    words = np.frombuffer(raw[: len(raw) // 2 * 2], "<u2").tolist()
    out, time, i = [], 0, 0
    while i < len(words) and words[i]:
        code, value = words[i] >> 10, words[i] & 1023
        i += 1
        if code == 59:
            skip = words[i] << 16 | words[i + 1]
            time += skip - (1 << 32) * (skip >> 31)
            i += 2
        elif code == 63:
            if out:
                out[-1] = (*out[-1][:2], raw[2 * i : 2 * i + value].rstrip(b"\0").decode("latin-1"))
            i += (value + 1) // 2
        elif code < 59:
            time += value
            out.append((time, SYMBOLS.get(code, " "), ""))
    return out


def annotations(path: Path) -> list[tuple[int, str]]:
    """(sample, symbol) for every annotation."""
    return [(sample, symbol) for sample, symbol, _ in notes(path)]
