"""The data that the page loads. They are scripts, since a page from a file may fetch no JSON."""

import base64
import json
import shlex
from collections.abc import Mapping
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from tonemill.reports.batch import KEY
from tonemill.reports.page.shortlist import Shortlist
from tonemill.reports.survey import VOICING_CHOICES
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
    rows = shortlist.findings[_LISTED].to_json(orient="values", double_precision=3)
    return _call("showFindings", json.loads(rows))


def clip_script(
    number: int, rows: Mapping[str, pa.Table], samples: NDArray[np.float32] | None
) -> str:
    """All that the utterance view shows. `rows` holds one utterance's rows of each table."""
    about = rows["utterances"].select(_ABOUT).to_pylist()[0]
    tiers = {name: rows[name].select(columns)[:_MAX_ROWS] for name, columns in _TIERS.items()}
    frames = rows["pitch"].filter(pc.field("time") < CLIP_SECONDS).to_pylist()
    clip = {
        **about,
        **{name: tier.to_pylist() for name, tier in tiers.items()},
        "pitch": [_frame(frame) for frame in frames if frame["f0_raw"] or frame["f0"]],
        "option": shlex.quote(f"--id={about[KEY]}"),
        "rate": ANALYSIS_RATE,
        "pcm": None if samples is None or not len(samples) else _pcm(samples),
    }
    return _call("showClip", number, clip)


def _frame(row: Mapping[str, Any]) -> list[object]:
    repair = None if row["repair"] in VOICING_CHOICES else row["repair"]
    return [*(row[name] and round(row[name], 3) for name in ("time", "f0_raw", "f0")), repair]


def _pcm(samples: NDArray[np.float32]) -> str:
    scaled = np.clip(np.rint(samples[: CLIP_SECONDS * ANALYSIS_RATE] * 32768), -32768, 32767)
    return base64.b64encode(scaled.astype("<i2").tobytes()).decode()


def _call(function: str, *arguments: object) -> str:
    # ASCII reads the same in whichever encoding a browser guesses, and no markup is left in it.
    values = ",".join(json.dumps(argument, separators=(",", ":")) for argument in arguments)
    safe = values.replace("<", "\\u003c")
    return f"tonemill.{function}({safe});\n"
