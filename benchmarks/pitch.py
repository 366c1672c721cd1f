"""Pitch.

- **Errors** are `score.py pitch` on `pitch-fda`, whose reference is a laryngograph. Gross error
  is the share of frames voiced in both that are off by over 20%; frame error adds voicing errors,
  over all frames. Noise is white, at a tenth of the signal's variance; telephone is a 300-3400 Hz
  band. The path's weights were tuned on every other recording, and "held out" is the rest.
- **Steps** are syllables with over half an octave between two adjacent frames. **Kept** is the
  share of Praat's voiced frames inside finals that `f0` has voiced too. Praat runs at its defaults
  on the original files.
- **Planted errors** halve or double part of one syllable in each clean track, from three frames
  to all of it, in three rounds. One counts as restored only if all of its frames are. The
  waveform, which would give a planted error away, is not consulted. Ranges and tone patterns
  are learned from the spoiled tracks, by the rules of a build. A handful of syllables make up the
  other frames changed, so that figure moves with the draw. The rule for an utterance that is
  mostly creak was added with this draw in view.
- **CPU time** is that of the whole command, over that of a process that decodes the same files
  and runs Praat once on each.
"""

import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import signal
from scipy.io import wavfile

from benchmarks._planted import clean_tracks, planted_trials
from benchmarks.harness import TONEMILL, Bench, Figure, run
from tonemill import Corpus
from tonemill.pipelines.readers.audio import Audio, read_audio

CORPORA = ("taigi-lanlai", "hakka-sixian-sentences")


class Praat(NamedTuple):
    """Each utterance's `time` and `f0` at Praat's defaults, and what it cost to make them."""

    tracks: dict[str, pd.DataFrame]
    cpu_seconds: float


def _noisy(audio: Audio) -> np.ndarray:
    random = np.random.default_rng(len(audio.samples))
    return audio.samples + random.normal(0, np.sqrt(audio.samples.var() / 10), len(audio.samples))


def _telephone(audio: Audio) -> np.ndarray:
    band = signal.butter(4, (300, 3400), "bandpass", fs=audio.rate, output="sos")
    return signal.sosfiltfilt(band, audio.samples)


# How each is degraded, and the targets for gross and frame error.
CONDITIONS: dict[str, tuple[Callable[[Audio], np.ndarray], float, float]] = {
    "clean": (lambda audio: audio.samples, 0.45, 4.1),
    "noise": (_noisy, 0.5, 4.3),
    "telephone": (_telephone, 0.85, 7.0),
}


def measure(bench: Bench) -> Iterator[Figure]:
    for condition in CONDITIONS:
        yield from _errors(bench, condition)
    peers = {name: _praat(bench, bench.manifest(name)) for name in CORPORA}
    for name, peer in peers.items():
        project = bench.project(name)
        yield from _against_praat(name, Corpus(project), peer)
        yield from _planted(name, project)
    yield _speed(bench, peers["taigi-lanlai"].cpu_seconds)


def _errors(bench: Bench, condition: str) -> Iterator[Figure]:
    degrade, *targets = CONDITIONS[condition]
    source, folder = bench.manifest("pitch-fda"), bench.work / f"fda-{condition}"
    folder.mkdir(exist_ok=True)
    manifest = pd.read_csv(source, sep="\t")
    for name, path in zip(manifest["id"], manifest["audio"], strict=True):
        audio = read_audio(source.parent / path)
        wavfile.write(folder / f"{name}.wav", audio.rate, degrade(audio).astype(np.float32))
    degraded = folder / "manifest.tsv"
    manifest.assign(audio=manifest["id"] + ".wav").to_csv(degraded, sep="\t", index=False)
    run(*TONEMILL, "pitch", degraded, "--out", folder / "tonemill.parquet")
    peer = pd.concat(_praat(bench, degraded).tracks, names=["utterance_id"])
    peer.reset_index("utterance_id").to_parquet(folder / "praat.parquet", index=False)

    reference = pd.read_csv(source.with_name("reference.tsv"), sep="\t")
    held_out = reference["id"].isin(sorted(manifest["id"])[1::2])
    for part, rows in (("", reference), (", held out", reference[held_out])):
        rows.to_csv(folder / "reference.csv", index=False)
        ours, praat = (
            bench.script("score.py", "pitch", folder / "reference.csv", folder / f"{tool}.parquet")
            for tool in ("tonemill", "praat")
        )
        for key, target in zip(("gross_error", "frame_error"), targets, strict=True):
            label = f"{condition}{part}: {key.replace('_', ' ')}"
            yield Figure(label, ours[key], "%", at_most=target, peer=f"Praat {praat[key]}")


def _against_praat(name: str, corpus: Corpus, peer: Praat) -> Iterator[Figure]:
    tracks = dict(iter(corpus.pitch.groupby("utterance_id")))
    ours = theirs = count = 0
    kept = []
    for utterance, syllables in corpus.syllables.dropna(subset="start").groupby("utterance_id"):
        praat, track = peer.tracks[utterance], tracks[utterance]
        theirs += _stepping(praat, syllables)
        ours += _stepping(track, syllables)
        count += len(syllables)
        times = praat["time"][praat["f0"] > 0].to_numpy()[:, None]
        ends, lengths = syllables["end"].to_numpy(), syllables["final_duration"].to_numpy()
        in_finals = times[((times >= ends - lengths) & (times < ends)).any(axis=1)]
        nearest = abs(in_finals - track["time"].to_numpy()).argmin(axis=1)
        kept += track["f0"].notna().to_numpy()[nearest].tolist()
    note = f"Praat {theirs} of {count:,}"
    yield Figure(f"{name}: syllables with a step", ours, at_most=theirs / 10, peer=note)
    yield Figure(f"{name}: voiced frames kept", 100 * np.mean(kept), "%", at_least=95)


def _stepping(track: pd.DataFrame, syllables: pd.DataFrame) -> int:
    times, f0 = track["time"].to_numpy(), track["f0"].replace(0, np.nan).to_numpy()
    steps = np.flatnonzero(abs(np.diff(np.log2(f0))) > 0.5)[:, None]
    starts, ends = syllables["start"].to_numpy(), syllables["end"].to_numpy()
    return int(((times[steps] >= starts) & (times[steps + 1] < ends)).any(axis=0).sum())


def _planted(name: str, project: Path) -> Iterator[Figure]:
    counts = planted_trials(list(clean_tracks(project)))

    def percent(part: str, whole: str, case: str = "") -> float:
        return 100 * counts[part + case] / counts[whole + case]

    restored = f"{name}: planted errors restored"
    yield Figure(restored, percent("restored", "planted"), "%", at_least=95)
    yield Figure(f"{restored}, whole syllables", percent("restored", "planted", " whole"), "%")
    yield Figure(f"{restored}, no transcript", percent("restored", "planted", " alone"), "%")
    yield Figure(f"{name}: other frames changed", percent("changed", "others"), "%", at_most=0.2)


def _speed(bench: Bench, peer: float) -> Figure:
    manifest = bench.manifest("taigi-lanlai")
    ours = run(*TONEMILL, "pitch", manifest, "--out", bench.work / "lanlai.parquet").cpu_seconds
    note = f"{ours:.0f} s against {peer:.0f} s"
    return Figure("taigi-lanlai: CPU time of `tonemill pitch`", ours / peer, "×", None, 2, note)


def _praat(bench: Bench, manifest: Path) -> Praat:
    out = bench.work / "praat.npz"
    finished = run(sys.executable, Path(__file__).with_name("_praat_pass.py"), manifest, out)
    with np.load(out) as arrays:
        tracks = {
            name: pd.DataFrame(rows.T, columns=["time", "f0"]) for name, rows in arrays.items()
        }
    return Praat(tracks, finished.cpu_seconds)
