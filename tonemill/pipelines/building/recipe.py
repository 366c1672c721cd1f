"""The stages and what each reads and writes. `dvc.yaml` is generated from this."""

from dataclasses import dataclass
from typing import Any

TABLES = tuple(
    f"tables/{name}.parquet"
    for name in ("utterances", "words", "syllables", "phones", "pitch", "findings")
)
VERSION = "interim/version.txt"
STORE_MARKER = "interim/store/format.txt"
METRICS = "metrics.json"

_USERS_SHEETS = ("interim/given/lexicons", "interim/given/corrections")
_READING_PARAMS = ("ingest.lang", "ingest.encoding")
_OUTPUT_FLAGS: dict[str, dict[str, bool]] = {
    # DVC would delete a table part by part; `run_stage` swaps it whole.
    **{table: {"persist": True} for table in TABLES},
    # Stands for the whole store, which is too large for DVC to list on every build.
    STORE_MARKER: {"cache": False, "persist": True},
    "report/index.html": {"cache": False},
    "report/assets": {"cache": False},
}


def _interim(*names: str) -> tuple[str, ...]:
    return tuple(f"interim/{name}" for name in names)


@dataclass(frozen=True)
class Stage:
    name: str
    purpose: str
    deps: tuple[str, ...]
    outs: tuple[str, ...]
    params: tuple[str, ...] = ()

    def as_dvc(self) -> dict[str, Any]:
        first = VERSION in self.outs
        reads_users_files = any(dep in _USERS_SHEETS for dep in self.deps)
        outs = [
            {out: dict(_OUTPUT_FLAGS[out])} if out in _OUTPUT_FLAGS else out
            for out in self.outs
            if out != METRICS
        ]
        entry = {
            "desc": self.purpose,
            "cmd": f"tonemill stage {self.name}",
            # DVC cannot see the source or the installed package; the first stage looks for it.
            "always_changed": first,
            "deps": [] if first else [VERSION, *self.deps],
            "params": [*self.params, *(_READING_PARAMS if reads_users_files else ())],
            "outs": outs,
            "metrics": [{METRICS: {"cache": False}}] if METRICS in self.outs else [],
        }
        return {key: value for key, value in entry.items() if value}


_RECIPE = (
    Stage(
        "ingest",
        "List the transcripts and recordings",
        deps=(),
        outs=(
            VERSION,
            *_interim("transcripts", "recordings"),
            *_interim("given/lexicons", "given/text-models", "given/aligner", "given/corrections"),
        ),
        params=("ingest",),
    ),
    Stage(
        "acoustics",
        "Decode each recording once",
        deps=_interim("recordings"),
        outs=("interim/acoustics", STORE_MARKER),
        params=("acoustics",),
    ),
    Stage(
        "normalize",
        "Normalize spelling and romanization",
        deps=_interim("transcripts", "given/lexicons", "given/corrections"),
        outs=_interim("normalize"),
        params=("normalize",),
    ),
    Stage(
        "tag",
        "Find words, tags and readings",
        deps=_interim("normalize", "given/lexicons", "given/text-models"),
        outs=_interim("tag"),
        params=("tag",),
    ),
    Stage(
        "train",
        "Train the aligner",
        deps=_interim("tag", "acoustics", "given/aligner"),
        outs=("models/aligner", "interim/train"),
        params=("train",),
    ),
    Stage(
        "align",
        "Align the transcripts with the audio",
        deps=("models/aligner", *_interim("tag", "acoustics")),
        outs=_interim("align"),
        params=("align",),
    ),
    Stage(
        "resolve",
        "Apply corrections and redo tone sandhi",
        deps=_interim("align", "acoustics", "given/corrections", "given/lexicons"),
        outs=_interim("resolve"),
    ),
    Stage(
        "pitch",
        "Track and repair pitch",
        deps=_interim("resolve", "acoustics", "given/corrections"),
        outs=_interim("pitch"),
        params=("pitch",),
    ),
    Stage(
        "prosody",
        "Measure syllables, check tones and label breaks",
        deps=_interim("pitch", "acoustics"),
        outs=_interim("prosody"),
        params=("prosody",),
    ),
    Stage(
        "tables",
        "Write the tables",
        deps=_interim(
            *("transcripts", "normalize", "tag", "train", "align", "resolve", "pitch", "prosody"),
            "given/corrections",
        ),
        outs=TABLES,
        params=("split",),
    ),
    Stage(
        "validate",
        "Check the tables",
        deps=(*TABLES, "interim/transcripts"),
        outs=_interim("validate"),
        params=("validate", "split"),
    ),
    Stage(
        "report",
        "Write the report",
        deps=(*TABLES, *_interim("validate", "prosody", "given/lexicons")),
        outs=("report/index.html", "report/assets", METRICS),
        params=("report",),
    ),
)

STAGES = {stage.name: stage for stage in _RECIPE}
