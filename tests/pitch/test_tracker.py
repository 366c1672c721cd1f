import numpy as np
import pytest

from tests.pitch.voices import RATE, silence, speech, vowel
from tonemill.annotators.pitch import candidates
from tonemill.annotators.pitch.track import Repair
from tonemill.annotators.pitch.tracker import track_samples
from tonemill.annotators.pitch.voice import Voice, histogram, voice_in


def between(track, start, end):
    return track.f0[track.frames(start, end)]


@pytest.mark.parametrize("hertz", [60, 80, 120, 220, 450, 600])
def test_every_human_range_is_tracked_in_its_own_octave(hertz):
    track = track_samples(speech(silence(), vowel(hertz, seconds=0.6), silence()))
    assert between(track, 0.35, 0.85) == pytest.approx(hertz, rel=0.01)


@pytest.mark.parametrize("noise", [0, 1e-4, 1e-2])
def test_silence_before_a_vowel_has_no_f0(noise):
    track = track_samples(speech(silence(0.5, noise), vowel(200)))
    assert np.isnan(between(track, 0, 0.485)).all()
    assert between(track, 0.52, 0.88) == pytest.approx(200, rel=0.01)


def test_mains_hum_in_a_pause_has_no_f0():
    samples = speech(silence(1), vowel(130, 110), silence(1))
    hum = 1e-3 * np.sin(2 * np.pi * 120 * np.arange(len(samples)) / RATE)
    track = track_samples((samples + hum).astype(np.float32))
    assert np.isnan(between(track, 0, 0.95)).all() and np.isnan(between(track, 1.45, 2.4)).all()


@pytest.mark.parametrize(("seconds", "frames"), [(0, 0), (0.001, 1), (0.02, 2)])
def test_the_shortest_clips_get_their_frames(seconds, frames):
    assert len(track_samples(vowel(200, seconds=seconds)).f0) == frames


@pytest.mark.parametrize("samples", [silence(1, 0), silence(1, 0.1), np.full(RATE, 0.5, "f4")])
def test_silence_noise_and_a_constant_are_unvoiced(samples):
    assert np.isnan(track_samples(samples).f0).all()


def test_a_clip_voiced_throughout_has_a_full_track():
    assert track_samples(vowel(180, seconds=1)).f0 == pytest.approx(180, rel=0.03)


def test_a_fall_of_over_an_octave_is_left_alone():
    level = [vowel(200), silence(0.1)] * 4
    track = track_samples(speech(*level, vowel(340, 140, seconds=0.25), silence(0.1), vowel(300)))
    assert between(track, 2.02, 2.23) == pytest.approx(np.linspace(324, 164, 21), rel=0.04)
    assert between(track, 2.4, 2.7) == pytest.approx(300, rel=0.01)


def test_an_emphatic_peak_above_the_range_is_not_halved():
    samples = speech(silence(), vowel(400, 440, 420, seconds=0.1), silence(0.1), vowel(220))
    assert between(track_samples(samples, Voice(220, -8, 8)), 0.32, 0.38).min() > 400


@pytest.mark.parametrize("hertz", [120, 220])
def test_creak_at_half_pitch_is_restored_and_recorded(hertz):
    creaky = speech(vowel(hertz, seconds=0.3), vowel(hertz / 2, seconds=0.1), vowel(hertz))
    track = track_samples(speech(silence(), creaky, silence()))
    creak = track.frames(0.63, 0.68)
    assert track.raw[creak] == pytest.approx(hertz / 2, rel=0.03)
    assert track.f0[creak] == pytest.approx(hertz, rel=0.03)
    assert set(track.repair[creak]) == {Repair.OCTAVE_UP}
    unchanged = np.isclose(track.f0, track.raw, rtol=0, atol=0, equal_nan=True)
    assert np.array_equal(unchanged, track.repair == Repair.NONE)


def test_a_brief_second_speaker_keeps_her_octave():
    man = [vowel(100, 85, seconds=1.2), silence(0.4)]
    track = track_samples(speech(*man * 4, vowel(260, 260, seconds=1.2), silence(0.4), *man * 4))
    assert between(track, 6.45, 7.55) == pytest.approx(260, rel=0.01)


@pytest.mark.parametrize("turns_before", [0, 2, 4])
def test_a_childs_one_word_among_a_mans_turns_keeps_its_pitch(turns_before):
    man, child = [vowel(100, 85, seconds=1.2), silence(0.4)], [vowel(400), silence(0.4)]
    track = track_samples(speech(*man * turns_before, *child, *man * (4 - turns_before)))
    start = 1.6 * turns_before
    assert between(track, start + 0.05, start + 0.35) == pytest.approx(400, rel=0.01)
    assert np.nanmedian(track.f0) == pytest.approx(93, abs=2) and len(track.f0) == 720


def test_a_survey_that_strays_to_a_formant_is_no_second_voice():
    man = Voice(140, -6, 6)
    assert not man.cannot_reach(histogram(np.array([140.0] * 5 + [680.0] * 7)))
    assert man.cannot_reach(histogram(np.array([680.0] * 7)))


def test_an_utterance_that_is_mostly_creak_is_no_second_voice():
    woman = Voice(220, -6, 6)
    assert voice_in(histogram(np.array([105.0] * 14 + [215.0] * 8)), woman) == woman
    man = voice_in(histogram(np.geomspace(85, 150, 22)), woman)
    assert man.median == pytest.approx(112, rel=0.05)


def test_blocks_of_a_long_recording_join_on_the_frame_grid(monkeypatch):
    samples = vowel(150, 250, seconds=1.234)
    whole = candidates.find_candidates(samples, 95)
    monkeypatch.setattr(candidates, "_BLOCK", 0.4)
    joined = candidates.find_candidates(samples, 95)
    assert len(joined) == len(whole) == 124
    assert joined["praat"] == pytest.approx(whole["praat"], rel=1e-3)
    assert whole["praat"][62] == pytest.approx(150 + 100 * 0.62 / 1.234, abs=0.15)
