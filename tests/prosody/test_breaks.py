import dataclasses

import numpy as np
import pytest
from msgspec.structs import replace

from tests.prosody.simulation import simulate
from tonemill.annotators.prosody.breaks import fit_breaks, label_breaks
from tonemill.annotators.prosody.joint_model import CONVERGED, JointModel
from tonemill.annotators.prosody.observations import B1, B2_2, BREAKS, break_class
from tonemill.annotators.prosody.rhythm import CERTAIN, with_rhythm
from tonemill.annotators.prosody.thresholds import Thresholds
from tonemill.schemas.words import Prosody


@pytest.fixture(scope="module")
def trained():
    corpus, patterns, _ = simulate(250)
    return fit_breaks(corpus, patterns), patterns


def labelled(corpus, model, patterns):
    return [s.prosody for u in label_breaks(corpus, model, patterns) for s in u.syllables]


def test_the_joint_model_recovers_planted_breaks_in_unseen_speech(trained):
    model, patterns = trained
    assert isinstance(model, JointModel) and model.changed <= CONVERGED
    corpus, _, planted = simulate(80, seed=1)
    joint, thresholds = (
        np.equal([p.break_after for p in labelled(corpus, m, patterns)], planted)
        for m in (model, model.thresholds)
    )
    assert joint.mean() > max(0.9, thresholds.mean() + 0.1)
    for label in BREAKS:
        assert joint[np.equal(planted, label)].mean() > 0.75, label


def test_states_follow_what_the_patterns_leave(trained):
    corpus, _, planted = simulate(40, seed=2)
    prosody = labelled(corpus, *trained)
    durations = np.array([p.duration_state for p in prosody])
    steps = np.diff([p.pitch_state for p in prosody], append=0)
    assert len(set(durations)) >= 12
    plain, reset, lengthened = (np.equal(planted, label) for label in ("B1", "B2-1", "B2-3"))
    assert durations[lengthened].mean() > durations[plain].mean() + 4
    assert steps[reset].mean() > 2 and steps[plain].mean() < 0


@pytest.mark.parametrize("small", [False, True])
def test_a_corrected_break_is_kept(trained, small):
    model, patterns = trained
    (measures,), _, _ = simulate(1, seed=3)
    edit = {"prosody": Prosody(break_after="B3"), "corrected": ("break_after",)}
    utterance = measures.utterance
    utterance = utterance.with_syllables(replace(s, **edit) for s in utterance.syllables)
    corpus = [dataclasses.replace(measures, utterance=utterance)]
    prosody = labelled(corpus, model.thresholds if small else model, patterns)
    assert {(p.break_after, p.break_class) for p in prosody} == {("B3", "BT3")}


def test_one_utterance_falls_back_on_thresholds():
    corpus, patterns, planted = simulate(1)
    model = fit_breaks(corpus, patterns)
    prosody = labelled(corpus, model, patterns)
    assert isinstance(model, Thresholds) and {p.pitch_state for p in prosody} == {None}
    assert [p.break_after == "B4" for p in prosody] == [label == "B4" for label in planted]


def test_a_corpus_without_any_pitch_still_gets_breaks():
    corpus, patterns, planted = simulate(100)
    corpus = [dataclasses.replace(m, contour=m.contour * np.nan) for m in corpus]
    prosody = labelled(corpus, fit_breaks(corpus, patterns), patterns)
    assert {p.pitch_state for p in prosody} == {None}
    assert np.equal([p.break_after for p in prosody], planted).mean() > 0.75


def test_rhythm_pairs_up_single_syllables():
    odds = with_rhythm(np.array([-1, -1, -1, CERTAIN, -1, CERTAIN]))
    assert (odds > 0).tolist() == [False, True, False, True, False, True]


def test_a_short_pause_inside_a_word_changes_only_the_class():
    assert [break_class(B1, 0), break_class(B1, 0.05), break_class(B2_2, 0.05)] == [
        "BT1",
        "BT2",
        "BT2",
    ]
