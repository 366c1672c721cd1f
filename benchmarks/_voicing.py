"""The peer's voicing check, given audio that is already decoded.

On its own it starts ffmpeg for each file and each alignment, which costs more than training.
"""

import runpy
from functools import cache
from pathlib import Path
from types import SimpleNamespace

from benchmarks._stages import store_of, utterances_of
from benchmarks.harness import Bench


def within_20_ms(bench: Bench, corpus: str, lang: str, project: Path, *phones: Path) -> list[float]:
    """The result for each table of phones."""
    manifest, store = bench.manifest(corpus), store_of(project)
    utterances = {f"file:{manifest.parent / (u.audio or '')}": u for u in utterances_of(project)}

    def decoded(command: list[str], **_: object) -> bytes:
        utterance = utterances[command[command.index("-i") + 1]]
        return store.samples_of(utterance).astype("<f8").tobytes()

    check = runpy.run_path(str(bench.data / "peers/voicing_check.py"))["check"]
    peer = check.__globals__
    peer["subprocess"] = SimpleNamespace(check_output=decoded, DEVNULL=None)
    peer["voicing_onsets"] = cache(peer["voicing_onsets"])
    return [check(manifest, table, lang)["within_20ms"] for table in phones]
