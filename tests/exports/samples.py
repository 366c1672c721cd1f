"""Small projects with known labels, made without running the models."""

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from tonemill.lexicons.languages import get_language
from tonemill.pipelines.building.run_stage import run_stage
from tonemill.pipelines.exports.clips import write_wav
from tonemill.pipelines.files import write_records
from tonemill.pipelines.project import Project
from tonemill.pipelines.readers.audio import Audio
from tonemill.schemas.settings import Settings
from tonemill.schemas.tables import PITCH
from tonemill.schemas.utterance import Phone, Utterance
from tonemill.schemas.words import Prosody, SpokenSyllable, Word

RATE = 8000
SHARD = "part-00000"
# Word, tag, readings, spoken tones, punctuation. A pause follows a comma.
SENTENCE = (
    ("阿母", "Na", "a1 bu2", "7 2", "，"),
    ("食", "VC", "tsiah8", "3", None),
    ("飯", "Na", "png7", "7", "。"),
)


def spoken(key="u1", sentence=SENTENCE, lang="nan", **fields):
    """After 0.3 s of silence, each syllable lasts 0.2 s, of which an initial takes 0.05 s."""
    words, phones, text, time = [], [Phone("sil", 0.0, 0.3)], "", 0.3

    def add(label, length, index=None):
        nonlocal time
        phones.append(Phone(label, time, round(time + length, 6), index, -1.0))
        time = phones[-1].end

    for written, tag, readings, tones, punctuation in sentence:
        syllables = []
        letters = written if len(written) == len(readings.split()) else [written]
        for letter, reading, tone in zip(letters, readings.split(), tones.split(), strict=True):
            index = sum(len(word.syllables) for word in words) + len(syllables)
            prosody = Prosody(-20.0, 150.0, (150.0, 1.0, 2.0, 3.0), "B1", "BT1", 3, 4, 5)
            if reading == "?":
                syllables.append(SpokenSyllable(letter, prosody=prosody))
                add("spn", 0.2, index)
                continue
            initial, final, _ = get_language(lang).split(reading)
            surface = initial + final + tone.strip("?")
            syllables.append(
                SpokenSyllable(letter, reading, "lexicon", surface, "rule", prosody=prosody)
            )
            if initial:
                add(initial, 0.05, index)
            add(final, 0.15 if initial else 0.2, index)
        span = len(text), len(text) + len(written)
        words.append(Word(written, *span, tuple(syllables), tag, True, (), punctuation))
        text += written + (punctuation or "")
        if punctuation == "，":
            add("sil", 0.1)
    add("sil", 0.4)
    defaults = {"text_raw": text, "text": text, "speaker": "mei", "audio": "speech.wav"}
    defaults |= {"duration": time, "sample_rate": RATE, "phones": tuple(phones), "split": "train"}
    return Utterance(
        id=key, lang=lang, words=tuple(words), **{"source_id": key} | defaults | fields
    )


def sound(seconds=6.0, seed=0):
    """A hum whose loudness changes ten times a second."""
    time = np.arange(round(seconds * RATE)) / RATE
    loudness = np.random.default_rng(seed).uniform(0.02, 0.5, int(seconds * 10) + 1)
    samples = np.sin(2 * np.pi * 150 * time) * loudness[(time * 10).astype(int)]
    return Audio(samples.astype(np.float32), RATE)


def track(utterance):
    """Frame times, and an F0 that rises through the finals and is NaN elsewhere."""
    times = np.arange(0.005, utterance.duration if utterance.phones else 0, 0.01)
    f0 = np.full(len(times), np.nan)
    for phones in filter(None, utterance.syllable_phones()):
        inside = (times > phones[-1].start) & (times < phones[-1].end)
        f0[inside] = 140 + 20.123 * times[inside]
    return times, f0


def make_project(folder, utterances):
    """A project whose tables hold these utterances, beside a source with one recording."""
    (folder / "source").mkdir(parents=True, exist_ok=True)
    write_wav(folder / "source" / "speech.wav", sound())
    project = Project(folder / "project")
    project.save_settings(Settings().changed({"ingest.source": "../source", "ingest.lang": "nan"}))
    for stage in ("transcripts", "align", "pitch", "prosody"):
        write_records(project.interim / stage / f"{SHARD}.jsonl.gz", utterances)
    frames = [
        {"utterance_id": u.id, "time": time, "f0_raw": hertz, "f0": hertz}
        for u in utterances
        for time, f0 in zip(*track(u), strict=True)
        for hertz in [None if np.isnan(f0) else f0]
    ]
    pq.write_table(pa.Table.from_pylist(frames, PITCH), project.interim / f"pitch/{SHARD}.parquet")
    run_stage(project, "tables")
    return project
