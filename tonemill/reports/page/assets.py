"""The data that the page loads. They are scripts, since a page from a file may fetch no JSON."""

import base64
import json
import shlex
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from tonemill.reports.batch import KEY, Batch
from tonemill.reports.page.shortlist import Shortlist
from tonemill.schemas.recording import ANALYSIS_RATE

CLIP_SECONDS = 40
"""A longer utterance, such as an hour that could not be aligned, is cut here."""

_MAX_ROWS = 600  # Of each tier: more than anyone says in a clip.
_ABOUT = "utterance_id speaker lang audio offset duration text_raw align_score status split".split()
_TIERS = {
    "words": "text pos reading start end".split(),
    "syllables": "text word_index reading surface start end f0_mean break_after".split(),
    "phones": "phone start end".split(),
    "findings": "code severity start end message".split(),
}
_LISTED = "utterance_id code severity start message speaker excerpt align_score".split()


def findings_script(shortlist: Shortlist) -> str:
    return _call("showFindings", _plain(shortlist.findings[_LISTED], "values"))


def clip_script(number: int, rows: Batch, samples: NDArray[np.float32] | None) -> str:
    """All that the utterance view shows. `rows` holds the rows of one utterance."""
    frames = rows["pitch"][rows["pitch"]["time"] < CLIP_SECONDS]
    clip = {
        **_plain(rows["utterances"][_ABOUT])[0],
        **{name: _plain(rows[name][columns].head(_MAX_ROWS)) for name, columns in _TIERS.items()},
        "pitch": _plain(frames[["time", "f0_raw", "f0", "repair"]], "values"),
        "option": shlex.quote(f"--id={rows['utterances'][KEY].iloc[0]}"),
        "rate": ANALYSIS_RATE,
        "pcm": None if samples is None or not len(samples) else _pcm(samples),
    }
    return _call("showClip", number, clip)


def _pcm(samples: NDArray[np.float32]) -> str:
    scaled = np.clip(np.rint(samples[: CLIP_SECONDS * ANALYSIS_RATE] * 32768), -32768, 32767)
    return base64.b64encode(scaled.astype("<i2").tobytes()).decode()


def _plain(frame: pd.DataFrame, orient: Any = "records") -> Any:
    return json.loads(frame.to_json(orient=orient, double_precision=3))


def _call(function: str, *arguments: object) -> str:
    # ASCII reads the same in whichever encoding a browser guesses, and no markup is left in it.
    values = ",".join(json.dumps(argument, separators=(",", ":")) for argument in arguments)
    safe = values.replace("<", "\\u003c")
    return f"tonemill.{function}({safe});\n"
