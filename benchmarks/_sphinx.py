"""The peer aligner, trained from a flat start on the readings that tonemill's text stages give."""

import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from benchmarks._stages import TEXT, Staged, utterances_of
from benchmarks.harness import LANGUAGES, Bench, run
from tonemill.lexicons.languages import get_language
from tonemill.schemas.utterance import SILENCE, UNKNOWN_SPEECH, Utterance


class SphinxRun(NamedTuple):
    cpu_seconds: float
    phones: Path


def sphinx(bench: Bench, corpus: str) -> SphinxRun:
    """Sphinx takes minutes, so the benchmarks that share a work folder share one run of it."""
    folder = bench.work / f"sphinx-{corpus}"
    seconds = folder / "cpu-seconds.txt"
    if not seconds.exists():
        manifest, table = bench.manifest(corpus), folder / "corpus.tsv"
        text = Staged(bench, manifest, LANGUAGES[corpus], f"{folder.name}/text", TEXT)
        rows = (
            f"{u.id}\t{manifest.parent / (u.audio or '')}\t{_phones(u)}\n"
            for u in utterances_of(text.root, "tag")
        )
        table.write_text("".join(["id\taudio\tphones\n", *rows]), "utf-8")
        peer = run(sys.executable, bench.data / "peers/sphinx_peer.py", table, folder)
        seconds.write_text(f"{peer.cpu_seconds}\n", "utf-8")
    return SphinxRun(float(seconds.read_text("utf-8")), folder / "phones.tsv")


def _phones(utterance: Utterance) -> str:
    return utterance.text_raw if utterance.lang == "phones" else " | ".join(_words(utterance))


def _words(utterance: Utterance) -> Iterator[str]:
    for word in utterance.words:
        split = get_language(word.lang or utterance.lang).split
        parts = (split(s.reading)[:2] if s.reading else [UNKNOWN_SPEECH] for s in word.syllables)
        yield " ".join(phone for own in parts for phone in own if phone)
        if word.silence_after:
            yield SILENCE
