"""What is made of a trace, given by hand."""

import numpy as np
import pytest

from tests.alignment.speech import assert_tiled, word
from tonemill.annotators.alignment import extras, features
from tonemill.annotators.alignment.annotation import with_phones
from tonemill.annotators.alignment.network import Segment, Trace
from tonemill.annotators.alignment.sounds import sounds_of
from tonemill.annotators.alignment.transcript import EXTRA, SILENT
from tonemill.schemas.utterance import Utterance


def said(reading, number):
    return Segment(sounds_of(reading, "nan"), number)


def traced(*segments):
    """A frame for each state."""
    states = sum(sound.states for segment in segments for sound in segment.sounds)
    return Trace(list(segments), np.arange(states + 1))


@pytest.mark.parametrize(
    ("second", "silence", "mark", "labels"),
    [
        ("ka1", 0.06, None, "sil t a k a"),
        ("tsha1", 0.09, None, "sil t a tsh a"),
        ("ka1", 0.12, None, "sil t a sil k a"),
        ("ka1", 0.06, "，", "sil t a sil k a"),
        ("sa1", 0.06, None, "sil t a sil s a"),
        ("ba1", 0.06, None, "sil t a sil b a"),
    ],
)
def test_a_short_silence_before_a_stop_is_its_closure(second, silence, mark, labels):
    words = word("ta1", punctuation_after=mark), word(second)
    utterance = Utterance(id="u", source_id="u", lang="nan", text_raw="", words=words, duration=1)
    trace = traced(SILENT, said("ta1", 0), SILENT, said(second, 1))
    starts = np.array([0, 0.05, 0.1, 0.3, 0.3 + silence, 0.5])
    result = with_phones(utterance, trace, starts, np.zeros(trace.edges[-1], "f"))
    assert_tiled(result)
    assert [phone.label for phone in result.phones] == labels.split()
    assert result.syllable_phones()[0][-1].end == 0.3


@pytest.mark.parametrize(
    ("levels", "lacks"),
    [
        ([0, 0, 0, -1, -2, -3, -4, -5, -6, -7, -8, -9], True),
        ([-9, -8, -7, -6, -5, -4, -3, -2, -1, 0, 0, 0], True),
        ([0, 0, 0, -9, -9, -5, -3, -3, -3, -3, -5, -9], False),
    ],
    ids=["fading", "swelling", "two peaks"],
)
def test_an_extra_syllable_has_a_peak_of_its_own(levels, lacks):
    frames = np.ones((12, features.VOICING + 1), "f")
    frames[:, features.LEVEL] = levels
    assert extras.lack_nuclei(traced(said("a1", 0), EXTRA), frames) is lacks
    assert not extras.lack_nuclei(traced(said("a1", 0)), frames[:3])
