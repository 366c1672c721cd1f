import numpy as np
import pytest
from msgspec.structs import replace

from tests.alignment.speech import assert_tiled, codes, here, room, word
from tonemill.annotators.alignment.aligner import align
from tonemill.annotators.alignment.pieces import pieces_of
from tonemill.annotators.alignment.training import train
from tonemill.annotators.alignment.word_search import WordSpan
from tonemill.schemas.findings.source import CLIPPING, LOW_SNR
from tonemill.schemas.findings.text import UNREADABLE_CHARACTER
from tonemill.schemas.utterance import Utterance


def starts(utterances, offsets):
    pairs = zip(utterances, offsets, strict=True)
    return np.array([offset + p[0].start for u, offset in pairs for p in u.syllable_phones()])


def test_a_corpus_of_one_long_file_trains_from_a_flat_start(studio, model):
    said = studio.utterances[:32]
    talk = studio.talk(said, said)
    pieces = align([talk], studio.listen, train([talk], studio.listen, here))
    assert [piece.id for piece in pieces] == [f"talk#{n:04d}" for n in range(1, 33)]
    assert [piece.text_raw for piece in pieces] == [utterance.text_raw for utterance in said]
    assert [piece.text for piece in pieces] == [utterance.text for utterance in said]
    for piece, utterance in zip(pieces, said, strict=True):
        assert_tiled(piece)
        assert [w.char_start for w in piece.words] == [w.char_start for w in utterance.words]
    offsets = np.cumsum([0] + [utterance.duration for utterance in said[:-1]])
    expected = starts(align(said, studio.listen, model), offsets)
    assert np.mean(np.abs(starts(pieces, [p.offset for p in pieces]) - expected) < 0.03) > 0.85


def test_untranscribed_and_unspoken_passages_spare_the_rest(studio, model):
    own = studio.utterances
    said, written = own[:26] + own[54:], own[14:]
    pieces = align([studio.talk(said, written)], studio.listen, model)
    kept = [piece.text_raw for piece in pieces if piece.status == "ok"]
    assert kept == [utterance.text_raw for utterance in own[14:26] + own[54:]]
    stretch, unspoken = (piece for piece in pieces if piece.status != "ok")
    assert (stretch.id, codes(stretch)) == ("talk#0001x", ["untranscribed_stretch"])
    assert stretch.duration == pytest.approx(sum(u.duration for u in own[:14]), abs=0.5)
    assert (unspoken.id, codes(unspoken)) == ("talk#0013", ["unspoken_text"])
    assert unspoken.text_raw == "".join(utterance.text_raw for utterance in own[26:54])


def test_ten_minutes_with_a_one_line_transcript(studio, model):
    line, other = studio.utterances[:2]
    clips = room(200), studio.listen(line), room(300), studio.listen(other), room(100)
    found, stretch = align([studio.recorded(line, *clips)], studio.listen, model)
    assert (found.text_raw, found.status) == (line.text_raw, "ok")
    assert found.offset == pytest.approx(200, abs=0.5)
    assert codes(stretch) == ["untranscribed_stretch"]


def test_a_long_recording_of_another_text_is_rejected_whole(studio, model):
    [row] = align(
        [studio.talk(studio.utterances[:12], studio.utterances[40:])], studio.listen, model
    )
    assert (row.id, codes(row)) == ("talk", ["transcript_mismatch", "alignment_failed"])


def row_of(text, **fields):
    words = (
        replace(word(None if c == "□" else c), char_start=n, char_end=n + 1, punctuation_after=mark)
        for n, c in enumerate(text)
        if c.isalpha() or c == "□"
        for mark in ["。" if text[n + 1 : n + 2] == "。" else None]
    )
    fields |= {"text_raw": text, "words": tuple(words), "duration": 60.0, "offset": 100.0}
    return Utterance(id="t", source_id="t", lang="nan", **fields)


def test_marks_go_with_their_sentence_and_a_line_break_ends_one():
    spans = [WordSpan(n, 2 * n + 1, 2 * n + 2) for n in range(4)]
    pieces = pieces_of(row_of("a。「b。」c\n d"), spans)
    assert [piece.text_raw for piece in pieces] == ["a。", "「b。」", "c", "d"]
    assert [p.text_raw[p.words[0].char_start] for p in pieces] == list("abcd")
    assert [(p.offset, p.duration) for p in pieces[:2]] == [(100.5, 2), (102.5, 2)]


def test_a_sentence_without_end_is_cut_at_its_longest_pauses_and_renames_no_other():
    spans = [WordSpan(n, n, n + (0.5 if n == 8 else 0.9)) for n in range(21)]
    pieces = pieces_of(row_of("a" * 20 + "。b"), spans)
    assert [(p.id, len(p.words)) for p in pieces] == [
        ("t#0001", 9),
        ("t#0001-2", 11),
        ("t#0002", 1),
    ]


def test_a_finding_of_the_row_goes_to_the_pieces_that_it_is_about():
    findings = (
        CLIPPING.found("Clipped.", 3.25, 3.5),
        LOW_SNR.found("Noisy."),
        UNREADABLE_CHARACTER.found("No reading is known for □."),
    )
    spans = [WordSpan(n, 2 * n + 1, 2 * n + 2) for n in range(3)]
    pieces = pieces_of(row_of("a。b。□。", findings=findings), spans)
    assert [codes(piece) for piece in pieces] == [
        ["low_snr"],
        ["clipping", "low_snr"],
        ["low_snr", "unreadable_character"],
    ]
    assert (pieces[1].findings[0].start, pieces[1].findings[0].end) == (0.75, 1.0)


def test_a_short_stretch_joins_its_neighbour_and_a_lone_noise_is_dropped():
    spans = [
        WordSpan(None, 1, 2),
        WordSpan(0, 2.5, 3),
        WordSpan(None, 20, 20.2),
        WordSpan(None, 20.2, 20.3),
    ]
    pieces = pieces_of(row_of("a。b。"), [*spans, WordSpan(1, 40, 41)])
    assert [(p.id, p.offset, p.duration) for p in pieces] == [
        ("t#0001", 100.5, 3),
        ("t#0002", 139.5, 2),
    ]
