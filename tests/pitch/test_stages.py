"""The `pitch` and `prosody` stages, on the demo."""

import json

import numpy as np

from tonemill import Corpus
from tonemill.pipelines.demo.corpus import HALVED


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
