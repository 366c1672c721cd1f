import numpy as np
import pytest
from msgspec.structs import replace

from tests.alignment.speech import assert_tiled, codes, room, spelled, word
from tonemill.annotators.alignment.aligner import align
from tonemill.pipelines.demo.corpus import MISTRANSCRIBED
from tonemill.schemas.findings.source import MISSING_AUDIO
from tonemill.schemas.recording import ANALYSIS_RATE
from tonemill.schemas.words import Pronunciation


@pytest.fixture(scope="module")
def aligned(studio, model):
    return lambda utterance: align([utterance], studio.listen, model)[0]


@pytest.fixture(scope="module")
def truth(studio, aligned):
    return aligned(next(u for u in studio.utterances if u.text_raw == "佢買三本書分𠊎。"))


@pytest.fixture
def readings(truth):
    return [syllable.reading for syllable in truth.syllables]


def covers(finding, phones):
    return finding.start < phones[-1].end + 0.05 and finding.end > phones[0].start - 0.05


def test_the_demo_is_tiled_and_only_its_wrong_transcript_is_flagged(demo_context):
    utterances = [u for s in demo_context.shards("align") for u in demo_context.read("align", s)]
    for utterance in utterances:
        assert_tiled(utterance)
    found = [(u.id, f.code) for u in utterances for f in u.findings if f.stage == "align"]
    assert found == [(MISTRANSCRIBED, "transcript_mismatch")]
    assert min(utterances, key=lambda utterance: utterance.align_score).id == MISTRANSCRIBED


def test_boundaries_follow_a_shift_of_less_than_a_frame(studio, aligned, truth):
    later = aligned(studio.recorded(truth, room(0.0025), studio.listen(truth)))
    shifts = [b.start - a.start for a, b in zip(truth.phones[1:], later.phones[1:], strict=True)]
    assert np.median(shifts) == pytest.approx(0.0025, abs=0.001)


def test_speech_without_a_pause_or_a_margin_gets_no_silence(studio, aligned, truth):
    """A pause of no length is not written at all."""
    first, last = (round(t * ANALYSIS_RATE) for t in (truth.phones[1].end, truth.phones[-1].start))
    tight = aligned(studio.recorded(truth, studio.listen(truth)[first - 400 : last - 400]))
    assert_tiled(tight)
    assert "sil" not in [phone.label for phone in tight.phones]


def test_the_audio_overrules_a_likelier_reading(aligned, truth, readings):
    said, wrong = readings[2], "kiu24"
    candidates = Pronunciation((wrong,), 0.9), Pronunciation((said,), 0.1)
    words = [*map(word, readings)]
    words[2] = word(wrong, candidates=candidates)
    result = aligned(replace(truth, words=tuple(words)))
    assert [syllable.reading for syllable in result.syllables] == readings
    assert [n for n, s in enumerate(result.syllables) if s.reading_source == "audio"] == [2]
    assert [phone.label for phone in result.syllable_phones()[2]] == ["s", "am"]
    assert codes(result) == []


@pytest.mark.parametrize(
    ("written", "code"),
    [
        ([], "extra_syllable"),
        (["kiu24"], "misread_syllable"),
        (["sam24", "cog5"], "missing_syllable"),
    ],
)
def test_one_wrong_syllable_is_found_in_its_place(aligned, truth, readings, written, code):
    result = aligned(spelled(truth, readings[:2] + written + readings[3:]))
    assert_tiled(result)
    assert codes(result) == [code]
    assert covers(result.findings[0], truth.syllable_phones()[2])


def test_untranscribed_speech_at_each_end_is_left_out_of_the_words(studio, aligned, truth):
    other = studio.listen(studio.utterances[1])[8000:18000]
    result = aligned(studio.recorded(truth, other, studio.listen(truth), other))
    assert_tiled(result)
    assert codes(result) == ["untranscribed_speech"] * 2
    starts = [[phones[0].start for phones in u.syllable_phones()] for u in (truth, result)]
    np.testing.assert_allclose(np.diff(starts, axis=0), len(other) / ANALYSIS_RATE, atol=0.02)


def test_extra_speech_beside_another_fault_is_reported_where_it_is_labelled(
    aligned, truth, readings
):
    result = aligned(spelled(truth, ["kiu24", "cog5", *readings[:2], *readings[3:]]))
    labelled = [(p.start, p.end) for p in result.phones if p.label == "spn"]
    about_extras = ("extra_syllable", "untranscribed_speech")
    reported = [(f.start, f.end) for f in result.findings if f.code in about_extras]
    assert labelled and len(reported) < len(result.findings)
    np.testing.assert_allclose(reported, labelled, atol=0.05)


def test_a_breath_is_a_pause(studio, aligned, truth):
    breath = 100 * room(0.3) * np.hanning(4800).astype("f")
    result = aligned(studio.recorded(truth, room(0.1), breath, studio.listen(truth)))
    assert codes(result) == []
    assert result.phones[0].label == "sil"
    assert result.phones[0].end == pytest.approx(truth.phones[0].end + 0.4, abs=0.03)


def test_each_syllable_without_a_reading_is_its_own_unknown_speech(aligned, truth, readings):
    result = aligned(spelled(truth, [*readings[:2], None, None, *readings[4:]]))
    assert_tiled(result)
    assert [(p.syllable_index, p.score) for p in result.phones if p.label == "spn"] == [
        (2, None),
        (3, None),
    ]
    assert codes(result) == []


def test_a_word_of_another_language_is_spelled_in_that_language(aligned, truth, readings):
    words = [*map(word, readings)]
    words[3] = word("pun2", lang="nan")  # Hakka spells the same sounds `bun`.
    result = aligned(replace(truth, words=tuple(words)))
    assert [phone.label for phone in result.syllable_phones()[3]] == ["p", "un"]
    assert codes(result) == []


def test_a_transcript_too_long_for_its_audio_is_rejected_but_kept(aligned, truth, readings):
    result = aligned(spelled(replace(truth, phones=()), readings * 20))
    assert codes(result) == ["alignment_failed", "implausible_speech_rate"]
    assert (result.phones, result.recording) == ((), truth.recording)


@pytest.mark.parametrize("seconds", [0.001, 0.02, 0.06, 0.3])
def test_a_tiny_silent_clip_is_tiled_or_rejected(studio, aligned, truth, seconds):
    silence = np.zeros(round(seconds * ANALYSIS_RATE), "f")
    result = aligned(studio.recorded(spelled(replace(truth, phones=()), ["a24"]), silence))
    if seconds < 0.03:
        assert codes(result) == ["alignment_failed"]
    else:
        assert_tiled(result)


def test_rows_that_cannot_be_aligned_pass_through_in_order(studio, model):
    good = studio.utterances[0]
    rows = [replace(good, recording=None), good, good.with_findings(MISSING_AUDIO.found("Gone."))]
    first, second, third = align(rows, studio.listen, model)
    assert (first, third) == (rows[0], rows[2])
    assert_tiled(second)
    assert [codes(u) for u in align(rows[:2], studio.listen, None)] == [[], ["alignment_failed"]]
