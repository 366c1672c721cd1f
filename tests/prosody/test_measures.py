import numpy as np
import pytest
from msgspec.structs import replace

from tests.pitch.voices import RATE, aligned
from tonemill.annotators.pitch.voice import Voice
from tonemill.annotators.prosody.measures import measure
from tonemill.schemas.words import Prosody


def sine(amplitude, seconds):
    return amplitude * np.sin(2 * np.pi * 200 * np.arange(round(seconds * RATE)) / RATE)


@pytest.fixture
def spoken():
    pause, rise = (None, [np.nan] * 10), np.linspace(180, 220, 20)
    utterance, track = aligned(pause, ("a5", rise), pause, ("a3", [np.nan] * 20), pause)
    parts = [(0, 0.1), (0.5, 0.2), (0.0005, 0.1), (0.05, 0.2), (0, 0.1)]
    return utterance, track, np.concatenate([sine(*part) for part in parts], dtype=np.float32)


def test_syllables_and_rates_are_measured(spoken):
    measures = measure(*spoken, Voice(200))
    utterance = measures.annotated()
    rising, whispered = (syllable.prosody for syllable in utterance.syllables)
    assert (rising.energy_db, whispered.energy_db) == pytest.approx((-9.03, -29.03), abs=0.01)
    assert rising.f0_mean == 200
    assert rising.f0_coefficients == pytest.approx(
        (200, np.linspace(180, 220, 20).std(), 0, 0), abs=1e-3
    )
    assert whispered.f0_mean is None and whispered.f0_coefficients is None
    assert (measures.pause[0], measures.dip[0]) == pytest.approx((0.1, 40), abs=0.1)
    assert (utterance.speech_rate, utterance.articulation_rate) == (4, 5)


def test_a_foreign_word_between_two_syllables_is_no_pause():
    gaps = [(None, [np.nan] * frames) for frames in (3, 50, 4)]
    utterance, track = aligned(("a1", [200] * 20), *gaps, ("a1", [200] * 20))
    phones = list(utterance.phones)
    phones[2] = replace(phones[2], label="spn")
    utterance = replace(utterance, phones=tuple(phones))
    assert measure(utterance, track, sine(0.1, 0.97), Voice(200)).pause[0] == 0.07


def test_phones_are_measured_but_have_no_syllable_rate(spoken):
    utterance = measure(replace(spoken[0], lang="phones"), *spoken[1:], Voice(200)).annotated()
    assert utterance.syllables[0].prosody.f0_mean == 200 and utterance.speech_rate is None


def test_a_corrected_break_is_kept_where_no_model_labels_breaks(spoken):
    phones = replace(spoken[0], lang="phones")
    phones = phones.with_syllables(
        replace(syllable, prosody=Prosody(break_after="B3")) for syllable in phones.syllables
    )
    prosody = measure(phones, *spoken[1:], Voice(200)).annotated().syllables[0].prosody
    assert (prosody.break_after, prosody.f0_mean) == ("B3", 200)
