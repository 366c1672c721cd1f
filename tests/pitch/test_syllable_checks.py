import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace

from tests.pitch.voices import aligned
from tonemill.annotators.pitch.contour import basis, coefficients, curve
from tonemill.annotators.pitch.spans import contours, spans_of
from tonemill.annotators.pitch.syllable_checks import check_syllables, repair_syllables
from tonemill.annotators.pitch.tone_patterns import TonePatterns
from tonemill.annotators.pitch.track import Repair
from tonemill.annotators.pitch.voice import Voice
from tonemill.schemas.findings.alignment import TRANSCRIPT_MISMATCH

NAN = np.nan
VOICE = Voice(200, -7, 8)
HIGH, FALL, LOW, MID = (
    [260.0] * 16,
    np.geomspace(310, 170, 16),
    np.geomspace(170, 140, 16),
    [200.0] * 16,
)
PAUSE, CONSONANT = (None, [NAN] * 30), (None, [NAN] * 8)


def repaired(*syllables):
    known, track = aligned(*[("a1", HIGH), ("a2", FALL), ("a3", LOW), ("a7", MID)] * 5)
    spans, patterns = spans_of(known, track), TonePatterns()
    patterns.add(None, spans, contours(spans, VOICE.semitones(track.f0)))

    utterance, track = aligned(*syllables)
    spans = spans_of(utterance, track)
    track = repair_syllables(track, spans, VOICE, patterns.costs(None, spans, track.f0, VOICE))
    return track, [finding.code for finding in check_syllables(track, spans, VOICE)]


@pytest.mark.parametrize(
    ("surface", "before", "after", "repair"),
    [
        ("a7", [270, 265] + [200] * 10, [NAN] * 2 + [200] * 10, Repair.EDGE_DROPPED),
        ("a7", [200] * 10 + [150], [200] * 10 + [NAN], Repair.EDGE_DROPPED),
        ("a7", [200] * 5 + [NAN] + [200] * 5, [200] * 11, Repair.INTERPOLATED),
        ("a7", [200] * 5 + [270, 270] + [200] * 5, [200] * 12, Repair.INTERPOLATED),
        ("a7", [NAN, 200, 204, NAN, NAN, NAN], [NAN, 200, 204, 208, 212, NAN], Repair.EXTENDED),
        ("a7", [200] * 6 + [100] * 4 + [200] * 6, [200] * 16, Repair.OCTAVE_UP),
        ("a7", [400] * 5 + [200] * 11, [200] * 16, Repair.OCTAVE_DOWN),
        ("a7", [200] * 20 + [270] * 6, [200] * 20 + [NAN] * 6, Repair.TAIL_DROPPED),
        ("ap4", [200] * 9 + [270] * 4, [200] * 9 + [NAN] * 4, Repair.TAIL_DROPPED),
    ],
)
def test_each_fault_gets_its_repair(surface, before, after, repair):
    track, findings = repaired((surface, before), PAUSE)
    assert track.f0[: len(after)] == pytest.approx(after, abs=0.5, nan_ok=True)
    assert track.raw[: len(before)] == pytest.approx(before, nan_ok=True)
    assert set(track.repair) == {Repair.NONE, repair}
    assert findings == []


def test_a_tail_is_dropped_at_the_very_end_of_a_clip_but_not_before_more_voicing():
    syllable = "a7", [200] * 20 + [270] * 6
    assert repaired(syllable)[0].repair[20:].tolist() == [Repair.TAIL_DROPPED] * 6
    assert not repaired(syllable, ("a1", HIGH))[0].repair.any()


@pytest.mark.parametrize(
    ("frames", "code"),
    [
        ([NAN] * 10, "unvoiced_syllable"),
        ([200] * 9 + [NAN] * 5 + [200] * 9, "split_voicing"),
        ([170] * 8 + [245] * 8, "pitch_jump"),
        ([1100] * 12, "pitch_out_of_range"),
    ],
)
def test_what_cannot_be_repaired_is_a_finding(frames, code):
    assert repaired(("a7", frames))[1] == [code]


def test_a_few_voiced_frames_after_creak_are_no_second_syllable():
    assert repaired(("a7", [200] * 20 + [NAN] * 6 + [200] * 5))[1] == []


@pytest.mark.parametrize(("severity", "found"), [("warning", 0), ("info", 1)])
def test_the_transcript_of_other_audio_has_no_tones_until_it_is_corrected(severity, found):
    utterance, track = aligned(("a7", MID), ("a7", [NAN] * 10))
    mismatch = replace(TRANSCRIPT_MISMATCH.found("Other audio."), severity=severity)
    spans, patterns = spans_of(utterance.with_findings(mismatch), track), TonePatterns()
    patterns.add(None, spans, contours(spans, VOICE.semitones(track.f0)))
    assert len(patterns.sums) == len(list(check_syllables(track, spans, VOICE))) == found


@pytest.mark.parametrize(("surface", "contour", "factor"), [("a1", HIGH, 0.5), ("a3", LOW, 2.0)])
def test_a_whole_syllable_is_judged_against_its_tone(surface, contour, factor):
    """Both wrong contours lie near the speaker's range, so the range alone could not tell."""
    wrong = (surface, np.multiply(contour, factor))
    track, _ = repaired(("a7", MID), CONSONANT, wrong, CONSONANT, ("a7", MID))
    assert track.f0[24:40] == pytest.approx(contour)
    assert not track.repair[:24].any() and not track.repair[40:].any()


@pytest.mark.parametrize(
    "syllables",
    [
        [("a3", LOW), CONSONANT, ("a2", FALL * 1.15), CONSONANT, ("a3", LOW)],
        [("a3", LOW * 0.9), PAUSE, ("a1", np.multiply(HIGH, 1.3)), ("a1", np.multiply(HIGH, 1.25))],
        [("a7", MID), CONSONANT, ("a2", LOW), CONSONANT, ("a7", MID)],
    ],
    ids=["high fall", "reset after a pause", "wrong tone in the text"],
)
def test_real_tones_are_left_alone(syllables):
    track, findings = repaired(*syllables)
    assert not track.repair.any() and findings == []


@given(st.lists(st.sampled_from([NAN, 100, 190, 200, 270, 400]), min_size=1, max_size=30))
def test_a_frame_changes_only_under_a_repair(frames):
    track, _ = repaired(("a7", frames), ("ap4", frames[::-1]))
    same = np.isclose(track.f0, [*frames, *frames[::-1]], rtol=0, atol=0, equal_nan=True)
    assert np.array_equal(same, track.repair == Repair.NONE)


@pytest.mark.parametrize("frames", [4, 5, 37])
def test_coefficients_are_orthonormal_and_rebuild_a_cubic(frames):
    x = np.linspace(0, 1, frames)
    contour = 200 + 30 * x - 50 * x**2 + 20 * x**3
    assert basis(frames) @ basis(frames).T / frames == pytest.approx(np.eye(4), abs=1e-9)
    assert basis(frames)[1] == pytest.approx(np.sqrt(12 * (frames - 1) / (frames + 1)) * (x - 0.5))
    assert curve(coefficients(contour), frames) == pytest.approx(contour)
