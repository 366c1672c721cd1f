"""The baseline synthesizers.

Each corpus's default speaker is trained on the train split, and speaks the test split from its text
and readings. That is some 25 sentences, so the figures are rough. Nobody has judged the speech
by ear. The last rows are of each corpus's other speaker.

- **Errors** are the root mean square errors of `metrics.json`. The peer is a table of means by tone
  and unit. The published figures are of other speakers and corpora, and give a sense of scale only:
  those for the generator were measured on its own training data, and those for F0 are of an HMM
  synthesizer on unseen sentences, for a man and for a woman.
- **Within sentences** means with each sentence's mean taken from both sides. The rest is the
  register in which a take was spoken, which its text does not foretell.
- **Syllable pitch** is the mean F0 of each final, tracked afresh in the synthetic audio.
- **Recognition** is the accuracy of `tonemill baseline recognize`'s syllable system on the
  synthetic sentences, as a share of its accuracy on their recordings. It learnt from the same
  train split as the voice, so this favours the voice, and is no measure of naturalness.
- **Training** is the CPU time of a whole first run, which also speaks and scores the test split.
- **Speed** is seconds of speech for each CPU second of a whole run on 60 lines of text, with
  start-up and the text front end.
"""

import json
import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from benchmarks.harness import TONEMILL, Bench, Figure, run
from tonemill import Corpus
from tonemill.baselines.recognizer import corpus as recognizer_corpus
from tonemill.baselines.recognizer.experiment import train_syllable_system
from tonemill.baselines.recognizer.scoring import accuracy
from tonemill.baselines.recognizer.transcription import Recognizer
from tonemill.pipelines.project import Project
from tonemill.pipelines.readers.audio import read_audio

CORPORA = {"taigi-lanlai": "male", "hakka-sixian-sentences": "high"}
"""With the speaker who is not the default."""
LINES = 60
ERRORS = {
    "f0_hz": ("F0", "Hz", "19.4 and 45.6"),
    "f0_within_sentences_hz": ("F0 within sentences", "Hz", ""),
    "initial_ms": ("initial", "ms", "20"),
    "final_ms": ("final", "ms", "42"),
    "pause_ms": ("pause", "ms", ""),
    "energy_db": ("energy", "dB", "3.7"),
}


def measure(bench: Bench) -> Iterator[Figure]:
    for name in CORPORA:
        project, work = bench.project(name), bench.work / f"{name}-speech"
        recognizer = _recognizer(project)
        for method in ("psola", "hmm"):
            out, label = work / method, f"{name}, {method}"
            yield from _costs(label, project, method, out)
            metrics = json.loads((out / "metrics.json").read_bytes())
            yield from _pitch(label, metrics["syllable_pitch"])
            yield _recognition(label, Corpus(project), recognizer, out, metrics["files"])
        yield from _errors(name, **metrics["prosody_rmse"])
    for name, speaker in CORPORA.items():
        yield from _other_speaker(bench.project(name), speaker, bench.work / f"{name}-{speaker}")


def _recognizer(project: Path) -> Recognizer:
    """The system `syllable`, without the others that the command would train."""
    corpus = recognizer_corpus.Corpus.of(recognizer_corpus.Selection.of(Project.open(project)))
    trial, _ = train_syllable_system(corpus)
    return Recognizer(trial.system, corpus.centre)


def _other_speaker(project: Path, speaker: str, out: Path) -> Iterator[Figure]:
    options = ("--method", "psola", "--speaker", speaker, "--out", out)
    run(*TONEMILL, "baseline", "synthesize", project, *options)
    metrics, label = json.loads((out / "metrics.json").read_bytes()), f"{project.name} ({speaker})"
    yield from _pitch(f"{label}, psola", metrics["syllable_pitch"])
    yield from _errors(label, **metrics["prosody_rmse"])


def _costs(label: str, project: Path, method: str, out: Path) -> Iterator[Figure]:
    def synthesize(folder: Path, *file: Path) -> float:
        options = ("--method", method, "--out", folder)
        return run(*TONEMILL, "baseline", "synthesize", project, *file, *options).cpu_seconds

    shutil.rmtree(project / "interim" / "voices", ignore_errors=True)
    yield Figure(f"{label}: training", synthesize(out), "CPU s", at_most=300)
    file, spoken = out.with_suffix(".txt"), out.with_suffix(".lines")
    file.write_text("\n".join(Corpus(project).utterances["text_raw"][:LINES]), "utf-8")
    cpu_seconds = synthesize(spoken, file)
    seconds = json.loads((spoken / "metrics.json").read_bytes())["seconds"]
    yield Figure(f"{label}: speed", seconds / cpu_seconds, "× real time", at_least=5)


def _pitch(label: str, pitch: dict[str, Any]) -> Iterator[Figure]:
    yield Figure(f"{label}: syllable pitch, correlation", pitch["correlation"], at_least=0.7)
    yield Figure(f"{label}: the same within sentences", pitch["correlation_within_sentences"])


def _recognition(
    label: str, corpus: Corpus, recognizer: Recognizer, out: Path, files: dict[str, str]
) -> Figure:
    syllables = corpus.syllables
    letters = syllables["initial"].fillna("") + syllables["final"].fillna("?")
    said = [letters[syllables["utterance_id"] == key].tolist() for key in files]

    def score(folder: Path) -> float:
        clips = (read_audio(folder / file) for file in files.values())
        heard = [recognizer.transcribe(clip.samples, clip.rate).letters for clip in clips]
        return accuracy(said, heard).value

    synthetic, recorded = score(out), score(out / "recordings")
    peer = f"{synthetic:.1f}% of syllables; recordings {recorded:.1f}%"
    return Figure(f"{label}: recognition", 100 * synthetic / recorded, "%", at_least=80, peer=peer)


def _errors(
    name: str, generator: dict[str, float], table_of_means: dict[str, float]
) -> Iterator[Figure]:
    for key, (title, unit, published) in ERRORS.items():
        table = table_of_means[key]
        limit = {"f0_hz": round(0.85 * table, 2), "f0_within_sentences_hz": None}.get(key, table)
        peer = f"table of means {table:g}" + (f"; published {published}" if published else "")
        yield Figure(
            f"{name}, generator: {title} error", generator[key], unit, at_most=limit, peer=peer
        )
