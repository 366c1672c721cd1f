"""Odd corpora, of a few seconds of hiss and hum."""

import json

import numpy as np
import pytest

from tests.alignment.speech import Studio, assert_tiled, codes, here, room, word
from tonemill.annotators.alignment import batches, training
from tonemill.annotators.alignment.aligner import align
from tonemill.annotators.alignment.model import load_model, save_model
from tonemill.annotators.alignment.training import train
from tonemill.schemas.errors import DataError
from tonemill.schemas.recording import ANALYSIS_RATE
from tonemill.schemas.utterance import Utterance
from tonemill.schemas.words import Pronunciation, Word

STUDIO = Studio([])


def vowel(formant, seconds=0.2):
    times = np.arange(round(seconds * ANALYSIS_RATE)) / ANALYSIS_RATE
    harmonics = np.arange(120, 3600, 120)
    levels = 0.1 * np.exp(-(((harmonics - formant) / 300) ** 2))
    return (np.sin(2 * np.pi * np.outer(times, harmonics)) @ levels).astype("f") + room(seconds)


def row(words, *clips):
    utterance = Utterance(id="u", source_id="u", lang="nan", text_raw="-", words=tuple(words))
    return STUDIO.recorded(utterance, *clips)


def built(rows):
    return align(rows, STUDIO.listen, train(rows, STUDIO.listen, here))


HISS = 60 * room(0.1)
SA_SI = np.concatenate([room(0.2), HISS, vowel(900), HISS, vowel(2200), room(0.2)])
GOOD = [row([word("sa1"), word("si1")], SA_SI) for _ in range(4)]


@pytest.fixture(scope="module")
def tiny_model():
    return train(GOOD, STUDIO.listen, here)


@pytest.mark.parametrize(
    "clip", [np.zeros(ANALYSIS_RATE, "f"), vowel(900, 0.03)], ids=["silence", "three frames"]
)
def test_a_corpus_whose_frames_hardly_vary_still_builds(clip):
    assert_tiled(built([row([word("a1")], clip)])[0])


@pytest.mark.parametrize("words", [[word(None), word(None)], [Word("hello", 0, 1)]])
def test_a_transcript_without_readings_has_no_score_and_moves_no_other(tiny_model, words):
    unread = [row(words, SA_SI) for _ in range(6)]
    *_, last = aligned = align([GOOD[0], *unread], STUDIO.listen, tiny_model)
    assert_tiled(last)
    assert (last.align_score, codes(last)) == (None, [])
    assert aligned[0].align_score == pytest.approx(0, abs=0.2)


def test_a_chapter_on_a_short_clip_is_rejected_without_a_search(monkeypatch):
    searched, spoken_words = [], batches.spoken_words
    monkeypatch.setattr(batches, "spoken_words", lambda u: searched.append(u) or spoken_words(u))
    *good, chapter = built([*GOOD, row([word("siang1")] * 300, SA_SI)])
    assert codes(chapter) == ["alignment_failed", "implausible_speech_rate"]
    assert [codes(utterance) for utterance in good] == [[]] * 4
    assert max(len(utterance.words) for utterance in searched) == 2


def test_a_batch_of_one_clip_too_short_for_its_tagged_reading_is_trained_on(monkeypatch):
    monkeypatch.setattr(training, "by_voice", lambda rows: [[one] for one in rows])
    shorter = word("siang1", candidates=(Pronunciation(("a1",), 0.5),))
    model = train([*GOOD, row([shorter], vowel(900, 0.06))], STUDIO.listen, here)
    assert model.seconds == pytest.approx(4.06)


@pytest.mark.parametrize(("choose", "reading"), [(True, "si1"), (False, "sa1")])
def test_the_audio_chooses_readings_only_if_it_may(tiny_model, choose, reading):
    either = word("sa1", candidates=(Pronunciation(("sa1",), 0.5), Pronunciation(("si1",), 0.5)))
    rows = [*GOOD, row([word("sa1"), either], SA_SI)]
    result = align(rows, STUDIO.listen, tiny_model, choose_readings=choose)[-1]
    assert result.syllables[1].reading == reading
    assert result.words[1].candidates == either.candidates


@pytest.mark.parametrize(("place", "value"), [(6, 99), (8, 1), (10, 8), (10, 99)])
def test_a_changed_byte_in_the_archive_is_damage(tiny_model, tmp_path, place, value):
    """The first entry then needs a later unzip, a password, inflating, or an unknown method."""
    save_model(tiny_model, tmp_path)
    archive = bytearray((tmp_path / "model.npz").read_bytes())
    archive[archive.index(b"PK\1\2") + place] = value
    (tmp_path / "model.npz").write_bytes(archive)
    with pytest.raises(DataError, match="is damaged"):
        load_model(tmp_path)


@pytest.mark.parametrize("child", [0, 999, -999])
def test_a_tree_with_a_loop_or_a_loose_end_is_damage(tiny_model, tmp_path, child):
    save_model(tiny_model, tmp_path)
    assert load_model(tmp_path).triphones.tree == tiny_model.triphones.tree
    description = json.loads((tmp_path / "model.json").read_bytes())
    description["tree"][0][0][1] = child
    (tmp_path / "model.json").write_text(json.dumps(description))
    with pytest.raises(DataError, match="is damaged"):
        load_model(tmp_path)
