"""Copies of taigi-lanlai with faults planted in its transcripts, or joined into long files."""

import random
import re
import unicodedata
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from tonemill.lexicons.syllable import letters_of
from tonemill.pipelines.exports.clips import write_wav
from tonemill.pipelines.readers.audio import Audio
from tonemill.pipelines.store import Store
from tonemill.schemas.recording import ANALYSIS_RATE
from tonemill.schemas.utterance import Utterance

EDITS = ("dropped", "added", "replaced")
SWAPPED_SHARE, EDITED_SHARE = 0.05, 0.3
LONG_SECONDS = 1200


class Fault(NamedTuple):
    """`start` and `end` are those of the syllable in the alignment of the true transcript."""

    kind: str
    start: float = 0.0
    end: float = 0.0


def write_manifest(path: Path, rows: Iterable[Sequence[object]]) -> Path:
    lines = ("\t".join(map(str, row)) + "\n" for row in [("id", "audio", "speaker", "text"), *rows])
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("".join(lines), "utf-8")
    return path


def with_faults(aligned: Sequence[Utterance], audio_root: Path, manifest: Path) -> dict[str, Fault]:
    """Write the published readings as transcripts, some of them wrong."""
    chance = random.Random(5)
    pool = [s.reading for utterance in aligned for s in utterance.syllables if s.reading]
    transcripts = [(utterance, _readings(utterance)) for utterance in aligned]
    rows, faults = [], {}
    for utterance in aligned:
        readings, source, draw = _readings(utterance), utterance, chance.random()
        others = [u for u, own in transcripts if len(own) == len(readings) and own != readings]
        if draw < SWAPPED_SHARE and others:
            source = chance.choice(others)
            readings, faults[utterance.id] = _readings(source), Fault("swapped")
        elif draw > 1 - EDITED_SHARE:
            kind, place = chance.choice(EDITS), chance.randrange(len(readings))
            old, phones = readings[place], utterance.syllable_phones()[place]
            new = chance.choice([r for r in pool if letters_of(r) != letters_of(old)])
            readings[place] = {"dropped": "", "added": f"{new}-{old}", "replaced": new}[kind]
            end = phones[0].start if kind == "added" else phones[-1].end
            faults[utterance.id] = Fault(kind, phones[0].start, end)
        audio = audio_root / (utterance.audio or "")
        rows.append((utterance.id, audio, utterance.speaker, _written(source, readings)))
    write_manifest(manifest, rows)
    return faults


def joined(aligned: Sequence[Utterance], store: Store, manifest: Path) -> dict[str, list[float]]:
    """Write 20-minute files with one plain transcript each. Returns their syllables' starts."""
    manifest.parent.mkdir(parents=True, exist_ok=True)
    elapsed = np.cumsum([utterance.duration or 0.0 for utterance in aligned])
    rows, starts = [], {}
    for number in range(int(elapsed[-1] // LONG_SECONDS) + 1):
        own = [u for u, end in zip(aligned, elapsed, strict=True) if end // LONG_SECONDS == number]
        clips = [store.samples_of(utterance) for utterance in own]
        offsets = np.cumsum([0, *map(len, clips[:-1])]) / ANALYSIS_RATE
        name = f"long-{number}"
        write_wav(manifest.with_name(f"{name}.wav"), Audio(np.concatenate(clips), ANALYSIS_RATE))
        rows.append((name, f"{name}.wav", "", "".join(utterance.text_raw for utterance in own)))
        starts[name] = [
            offset + phones[0].start
            for utterance, offset in zip(own, offsets, strict=True)
            for phones in utterance.syllable_phones()
        ]
    write_manifest(manifest, rows)
    return starts


def _readings(utterance: Utterance) -> list[str]:
    return [syllable.reading or syllable.text for syllable in utterance.syllables]


def _written(utterance: Utterance, readings: list[str]) -> str:
    rest = iter(readings)
    words = (
        "-".join(filter(None, [next(rest) for _ in word.syllables]))
        + unicodedata.normalize("NFKC", word.punctuation_after or "")
        for word in utterance.words
    )
    return re.sub(" +", " ", " ".join(words)).strip()
