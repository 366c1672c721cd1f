"""Tones, breaks and pauses.

- **Tone shapes** are statements about each speaker's mean contours, such as "24 rises" and
  "55 is the highest open tone". The figure is the share that hold.
  `benchmarks/_plots.py` draws the contours.
- **Tone agreement** comes from a classifier that is no part of tonemill: a Gaussian for each
  speaker and tone over the four coefficients, scored by five-fold cross-validation. It is trained
  and scored once on `surface` and once on `reading`. Its surface tones are the rules' own, from
  before any contour chose one. Neutral syllables are left out of both.
- **Breaks** are `score.py breaks` on the 50 utterances of `mandarin-csmsc` that Data Baker
  labelled. No model learns from those labels, but the thresholds were set with them in view.
- **Pauses** are the F1 of the CRF on sentences that it has not seen, from `metrics.json`.
"""

import json
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.stats import multivariate_normal

from benchmarks._stages import utterances_of
from benchmarks.harness import Bench, Figure
from tonemill import Corpus
from tonemill.pipelines.tables.rows import syllable_rows

COEFFICIENTS = ["f0_c0", "f0_c1", "f0_c2", "f0_c3"]
FOLDS = 5
FEWEST = 20


def _taigi(height: pd.Series, slope: pd.Series) -> list[bool]:
    open_tones = ["1", "2", "3", "5", "7"]
    return [
        height["1"] > height["7"] > height["3"],  # High, mid, low.
        slope[open_tones].idxmin() == "2" and height["2"] > height["7"],  # High falling.
        slope[open_tones].idxmax() == "5" and slope["5"] > 0,  # Rising.
        max(abs(slope["1"]), abs(slope["7"])) < abs(slope["2"]) / 2,  # Level.
        height["8"] > height["4"],
    ]


def _sixian(height: pd.Series, slope: pd.Series) -> list[bool]:
    open_tones = ["24", "31", "55", "11"]
    return [
        slope[open_tones].idxmax() == "24" and slope["24"] > 0,
        slope[open_tones].idxmin() == "31" and slope["31"] < 0,
        height[open_tones].idxmax() == "55" and abs(slope["55"]) < abs(slope["31"]) / 2,
        height["11"] < min(height["31"], height["55"]),
        height["5"] > height["2"],
    ]


SHAPES: dict[str, Callable[[pd.Series, pd.Series], list[bool]]] = {
    "taigi-lanlai": _taigi,
    "hakka-sixian-sentences": _sixian,
}


def measure(bench: Bench) -> Iterator[Figure]:
    for name, statements in SHAPES.items():
        project = bench.project(name)
        syllables = _with_rule_tones(project)
        holding = [
            holds
            for _, own in syllables.groupby("speaker")
            for means in [own.groupby("surface_tone")[COEFFICIENTS].mean()]
            for holds in statements(means["f0_c0"], means["f0_c1"])
        ]
        yield Figure(f"{name}: tone shapes as known", 100 * np.mean(holding), "%", at_least=100)
        reading, surface = (_agreement(syllables, tone) for tone in ("tone", "surface_tone"))
        yield Figure(f"{name}: contours agree with `reading`", reading, "%")
        yield Figure(f"{name}: contours agree with `surface`", surface, "%", round(reading, 1))
        pauses = json.loads((project / "interim/prosody/metrics.json").read_text("utf-8"))
        crf, punctuation = (pauses["pause_predictor"][key] for key in ("f1", "punctuation_f1"))
        yield Figure(f"{name}: pause F1", crf, peer=f"punctuation {punctuation:.1f}")
    yield from _breaks(bench)


def _with_rule_tones(project: Path) -> pd.DataFrame:
    """The measured syllables, with the surface tones that they had before `prosody`."""
    keys = ["utterance_id", "syllable_index"]
    rules = pd.DataFrame(
        row for utterance in utterances_of(project, "resolve") for row in syllable_rows(utterance)
    )
    corpus = Corpus(project)
    syllables = (
        corpus.table("syllables", [*keys, *COEFFICIENTS])
        .merge(rules[[*keys, "tone", "surface_tone"]])
        .merge(corpus.table("utterances", ["utterance_id", "speaker"]))
        .dropna()
    )
    return syllables[syllables["surface_tone"] != "0"]


def _agreement(syllables: pd.DataFrame, column: str) -> float:
    right = 0
    for _, own in syllables.groupby("speaker"):
        folds = pd.factorize(own["utterance_id"])[0] % FOLDS
        for fold in range(FOLDS):
            train, test = own[folds != fold], own[folds == fold]
            scores = {
                tone: _log_density(rows[COEFFICIENTS], test[COEFFICIENTS]) + np.log(len(rows))
                for tone, rows in train.groupby(column)
                if len(rows) >= FEWEST
            }
            right += (pd.DataFrame(scores).idxmax(axis=1) == test[column].to_numpy()).sum()
    return 100 * right / len(syllables)


def _log_density(train: pd.DataFrame, test: pd.DataFrame) -> np.ndarray:
    return multivariate_normal(train.mean(), train.cov()).logpdf(test)


def _breaks(bench: Bench) -> Iterator[Figure]:
    project = bench.project("mandarin-csmsc")
    gold = bench.manifest("mandarin-csmsc").with_name("breaks.tsv")
    corpus = Corpus(project)
    syllables = corpus.syllables.merge(corpus.words, on=["utterance_id", "word_index"])
    word_ends = ~syllables.duplicated(["utterance_id", "word_index"], keep="last")
    punctuated = word_ends & syllables["punctuation_after"].notna()
    by_text = np.select([punctuated, word_ends], ["B3", "B2-1"], "B1")
    peer = bench.work / "breaks-by-text.csv"
    syllables[["utterance_id", "syllable_index"]].assign(break_after=by_text).to_csv(peer)
    ours, text = (
        bench.script("score.py", "breaks", gold, table)
        for table in (project / "tables/syllables.parquet", peer)
    )
    for kind, target, rule in (("any", 75, "every word's end"), ("major", 79, "punctuation")):
        key = f"{kind}_break_f1"
        label = f"mandarin-csmsc: F1 of {kind} breaks"
        yield Figure(label, ours[key], at_least=target, peer=f"{rule} {text[key]:.1f}")
