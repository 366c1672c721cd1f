"""The `pitch` and `prosody` stages, on the demo."""

import json

import numpy as np
import pandas as pd

from tests.support import run_tonemill
from tonemill import Corpus
from tonemill.pipelines.demo.corpus import HALVED
from tonemill.pipelines.project import Project


def test_the_planted_half_pitch_is_repaired(demo_project):
    pitch = Corpus(demo_project).pitch
    restored = pitch[(pitch["utterance_id"] == HALVED) & (pitch["repair"] == "octave_up")]
    assert len(restored) >= 4
    assert np.allclose(restored["f0"] / restored["f0_raw"], 2, rtol=0.05)
    untouched = pitch[pitch["repair"].isna()]
    assert untouched["f0"].equals(untouched["f0_raw"])


def test_contours_have_the_sixian_shapes(demo_project):
    corpus = Corpus(demo_project)
    for _, own in corpus.syllables.merge(corpus.utterances, on="utterance_id").groupby("speaker"):
        means = own.groupby("surface_tone")[["f0_c0", "f0_c1"]].mean()
        assert means["f0_c1"]["24"] > 0 > means["f0_c1"]["31"]
        assert means["f0_c0"]["55"] > means["f0_c0"]["31"] > means["f0_c0"]["11"]


def test_a_small_corpus_says_that_thresholds_labelled_it(demo_project):
    corpus = Corpus(demo_project)
    aligned = corpus.syllables.dropna(subset="start")
    assert aligned["break_after"].notna().all() and aligned["pitch_state"].isna().all()
    assert set(aligned.groupby("utterance_id")["break_after"].last()) == {"B4"}
    assert "breaks_by_thresholds" in set(corpus.findings["code"])
    metrics = json.loads((demo_project / "interim/prosody/metrics.json").read_text("utf-8"))
    assert metrics["breaks"]["method"] == "thresholds"


def test_repairs_can_be_turned_off(demo_copy):
    project = Project(demo_copy)
    project.save_settings(project.settings().changed({"pitch.repair": "false"}))
    run_tonemill("stage", "pitch", cwd=demo_copy)
    frames = pd.concat(map(pd.read_parquet, (project.interim / "pitch").glob("*.parquet")))
    assert frames["f0"].notna().any() and frames["f0"].equals(frames["f0_raw"])
