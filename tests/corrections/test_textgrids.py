"""The sample is 阿 .3-.5, 母 .5-.7, a pause, 食 .8-1.0 and 飯 1.0-1.2, in 1.6 seconds."""

from itertools import pairwise

import pytest
from msgspec.structs import replace

from tests.exports.samples import SENTENCE, sound, spoken
from tonemill.pipelines.readers.audio import Audio
from tonemill.schemas.findings.alignment import ALIGNMENT_FAILED
from tonemill.schemas.findings.finding import Finding
from tonemill.schemas.utterance import Phone

TIMES = {"a": 0.3, "b": 0.5, "u": 0.55, "ts": 0.8, "iah": 0.85, "p": 1.0, "ng": 1.05}


def starts(utterance):
    phones = utterance.phones
    assert (phones[0].start, phones[-1].end) == (0, utterance.duration)
    assert all(a.start < a.end == b.start for a, b in pairwise(phones))
    return {phone.label: phone.start for phone in phones if phone.syllable_index is not None}


def marks(items):
    return {item.text: set(item.corrected) for item in items if item.corrected}


def codes(utterance):
    return [(finding.code, finding.severity) for finding in utterance.findings]


def later(utterance, seconds=0.02):
    """The model's alignment, with every boundary moved."""
    edges = [0, *(round(p.start + seconds, 6) for p in utterance.phones[1:]), utterance.duration]
    spans = zip(utterance.phones, pairwise(edges), strict=True)
    return replace(utterance, phones=tuple(replace(p, start=s, end=e) for p, (s, e) in spans))


@pytest.mark.parametrize("tier", ["words", "pos", "syllables", "surface", "phones", "breaks"])
def test_a_boundary_moved_on_one_tier_moves_on_all(desk, tier):
    praat = desk.start()
    praat.move(tier, 1.0, 0.97)
    result = desk.resolve(praat)
    assert starts(result) == TIMES | {"p": 0.97}
    assert marks(result.syllables) == marks(result.words) == {"食": {"end"}, "飯": {"start"}}
    assert [(p.label, p.score) for p in result.phones if p.corrected] == [
        ("iah", None),
        ("p", None),
    ]
    assert result.status == "ok"


def test_boundaries_that_are_overtaken_make_room_and_are_not_marked(desk):
    praat = desk.start()
    praat.move("words", 0.3, 0.6)
    result = desk.resolve(praat)
    assert starts(result) == TIMES | {"a": 0.6, "b": 0.65, "u": 0.6625}
    assert marks(result.syllables) == {"阿": {"start"}}


def test_the_finest_tier_wins_when_two_were_dragged_apart(desk):
    praat = desk.start()
    praat.move("words", 1.0, 0.972)
    praat.move("phones", 1.0, 0.97)
    praat.move("phones", 0.85, 0.87)
    result = desk.resolve(praat)
    assert starts(result) == TIMES | {"p": 0.97, "iah": 0.87}
    assert marks(result.syllables)["食"] == {"end", "initial_duration", "final_duration"}


def test_pauses_come_and_go(desk):
    praat = desk.start()
    praat.join("phones", 0.7)
    praat.divide("syllables", 0.95, "tsiah8", "")
    phones = desk.resolve(praat).phones
    pauses = [(p.start, p.end) for p in phones if p.label == "sil"]
    assert pauses == [(0, 0.3), (0.95, 1.0), (1.2, 1.6)]


def test_only_the_persons_edits_are_marked_after_the_model_has_moved(desk):
    praat = desk.start()
    praat.move("syllables", 0.5, 0.48)
    retagged = (*SENTENCE[:2], ("飯", "Nb", "huan7", "7", "。"))
    result = desk.resolve(praat, later(spoken(sentence=retagged)))
    assert marks(result.syllables) == {"阿": {"end"}, "母": {"start"}}
    assert starts(result)["ts"] == 0.8
    assert (result.words[2].pos, result.syllables[3].reading) == ("Nb", "huan7")
    assert starts(result)["uan"] == 1.05


def test_an_unedited_file_changes_nothing(desk):
    model = later(spoken(text_raw="another"))
    result = desk.resolve(desk.start(), model)
    assert result.phones == model.phones
    assert not marks(result.syllables)
    assert "nothing was edited" in result.findings[0].message


@pytest.mark.parametrize("typed", ["sit8", "si̍t", "SIT8 "])
def test_a_new_reading_brings_its_phones_and_its_sandhi(desk, typed):
    praat = desk.start()
    praat.type("syllables", 0.9, typed)
    result = desk.resolve(praat)
    syllable = result.syllables[2]
    assert (syllable.reading, syllable.surface) == ("sit8", "sit4")
    assert syllable.reading_source == "corrected"
    assert (starts(result)["s"], starts(result)["it"]) == (0.8, 0.85)
    assert marks(result.syllables) == marks(result.words) == {"食": {"reading"}}
    assert result.corrected == ("romanization",)


def test_a_reading_may_gain_or_lose_an_initial_on_either_tier(desk):
    praat = desk.start()
    praat.divide("phones", 0.34, "k", "a")
    praat.type("syllables", 0.6, "u2")
    result = desk.resolve(praat)
    assert [s.reading for s in result.syllables[:2]] == ["ka1", "u2"]
    assert [(p.label, p.start) for p in result.phones[1:4]] == [("k", 0.3), ("a", 0.34), ("u", 0.5)]


def test_tags_tones_and_breaks(desk):
    praat = desk.start()
    praat.type("pos", 0.9, "va")
    praat.type("surface", 0.4, "1")
    praat.type("surface", 1.1, "png0")
    praat.type("breaks", 0.6, "B3")
    result = desk.resolve(praat)
    assert result.words[1].pos == "VA"
    assert marks(result.words) == {"食": {"pos"}}
    assert [s.surface for s in result.syllables] == ["a1", "bu2", "tsiah8", "png0"]
    assert result.syllables[1].prosody.break_after == "B3"
    assert marks(result.syllables) == {"阿": {"surface"}, "母": {"break_after"}, "飯": {"surface"}}


def test_words_are_joined_and_divided_without_moving_a_syllable(desk):
    praat = desk.start()
    praat.join("words", 1.0)
    praat.join("pos", 1.0)
    praat.divide("words", 0.487, "阿", "母")
    result = desk.resolve(praat)
    words = [(w.text, w.pos, w.char_start, w.char_end, w.punctuation_after) for w in result.words]
    assert words == [("阿", "Na", 0, 1, None), ("母", "Na", 1, 2, "，"), ("食飯", "VC", 3, 5, "。")]
    assert result.words[2].in_lexicon
    assert starts(result) == TIMES
    assert not marks(result.syllables)
    assert marks(result.words) == {"阿": {"text"}, "母": {"text"}, "食飯": {"text"}}


def test_syllables_are_respelled_removed_and_added(desk):
    praat = desk.start()
    praat.type("words", 0.9, "呷")
    praat.type("words", 0.4, "母")
    praat.type("syllables", 0.4, "")
    praat.divide("words", 1.35, "啦", "")
    praat.divide("syllables", 1.35, "lah4", "")
    result = desk.resolve(praat)
    assert (result.text, result.text_raw) == ("母，呷飯啦。", "阿母，食飯。")
    assert [s.reading for s in result.syllables] == ["bu2", "tsiah8", "png7", "lah4"]
    assert list(starts(result).items())[::3] == [("b", 0.5), ("iah", 0.85), ("l", 1.2)]
    assert "text" in result.corrected


def test_edits_outlive_a_second_round_of_export_and_editing(desk):
    praat = desk.start()
    praat.type("words", 0.4, "母")
    praat.type("syllables", 0.4, "")
    praat.type("syllables", 0.9, "sit8")
    praat.move("words", 1.2, 1.25)
    first = desk.resolve(praat)
    desk.publish(first)
    praat = desk.export()
    assert replace(desk.resolve(praat), findings=()) == replace(first, findings=())
    praat.type("pos", 1.1, "Nb")
    second = desk.resolve(praat, later(desk.model))
    assert starts(second) == starts(first)
    assert marks(second.syllables) == marks(first.syllables)
    assert second.words[2].pos == "Nb"


def test_untranscribed_speech_is_marked_and_unmarked(desk):
    model = spoken()
    noise = Phone("spn", 0, 0.2), Phone("sil", 0.2, 0.3)
    praat = desk.start(replace(model, phones=(*noise, *model.phones[1:])))
    praat.type("phones", 0.1, "sil")
    praat.divide("phones", 1.4, "sil", "spn")
    phones = desk.resolve(praat).phones
    assert phones[0] == Phone("sil", 0, 0.3, corrected=True)
    assert phones[-1] == Phone("spn", 1.4, 1.6, corrected=True)


def test_an_unaligned_utterance_is_rescued_by_its_word_boundaries(desk):
    praat = desk.start(spoken(phones=(), findings=(ALIGNMENT_FAILED.found("No path."),)))
    praat.type("pos", 0.4, "Nb")
    assert codes(desk.resolve(praat))[-1] == ("bad_correction", "warning")
    praat.move("words", 0.266667, 0.4)
    result = desk.resolve(praat)
    assert result.status == "ok"
    assert (starts(result)["a"], starts(result)["b"]) == (0.4, 0.6)
    assert "status" in result.corrected


def test_an_edit_answers_the_aligners_doubts_and_no_others(desk):
    doubts = Finding("poor", "align", "warning", "."), Finding("clip", "acoustics", "warning", ".")
    praat = desk.start(spoken(findings=doubts))
    praat.type("pos", 0.9, "VA")
    assert codes(desk.resolve(praat))[0] == ("poor", "warning")
    praat.move("words", 0.3, 0.28)
    assert codes(desk.resolve(praat))[:2] == [("poor", "info"), ("clip", "warning")]


def test_times_follow_a_piece_that_is_cut_anew(desk):
    piece = spoken("talk#0002", source_id="talk", offset=2.0)
    praat = desk.start(piece)
    praat.move("words", 1.0, 0.97)
    result = desk.resolve(praat, replace(piece, offset=2.1))
    assert starts(result)["p"] == 0.87
    assert codes(desk.resolve(praat, replace(piece, offset=2.4))) == [
        ("stale_correction", "warning")
    ]


@pytest.mark.parametrize("command", ["Save as short text file", "Save as binary file"])
def test_any_of_praats_forms_will_do_without_the_tiers_that_were_left_alone(desk, command):
    praat = desk.start()
    praat.move("phones", 1.0, 0.97)
    for tier in ("tonemill", "pos", "syllables", "surface", "breaks"):
        praat.do("Remove tier", tier)
    desk.save(praat, command)
    result = desk.resolve()
    assert starts(result) == TIMES | {"p": 0.97}
    assert marks(result.syllables) == {"食": {"end"}, "飯": {"start"}}


def test_a_file_goes_stale_with_its_transcript_or_audio_but_not_with_their_polish(desk):
    praat = desk.start()
    praat.move("words", 1.0, 0.97)
    desk.record(Audio(sound().samples / 3, sound().rate))
    assert starts(desk.resolve(praat, replace(desk.model, text_raw="阿母、食飯！")))["p"] == 0.97
    retold = desk.resolve(model=replace(desk.model, text_raw="阿爸，食飯。"))
    desk.record(sound(seed=1))
    for result, cause in ((retold, "transcript"), (desk.resolve(), "audio")):
        assert codes(result) == [("stale_correction", "warning")]
        assert f"corrections/u1.TextGrid: the {cause} has changed" in result.findings[0].message
        assert result.phones == desk.model.phones


@pytest.mark.parametrize(
    ("tier", "time", "typed", "message"),
    [
        ("syllables", 0.9, "tsiah2", "'tsiah2' at 0.800 s is not one syllable"),
        ("syllables", 0.9, "--tsia̍h", "type 0 on the `surface` tier"),
        ("syllables", 0.9, "", "spells 4 syllables and the `syllables` tier has 3"),
        ("surface", 0.9, "sit4", "in more than its tone"),
        ("surface", 0.9, "33", "has no tone of"),
        ("pos", 0.9, "<script>", "'<script>' at 0.800 s is no tag"),
        ("words", 0.9, "!", "has no syllable"),
        ("phones", 0.4, "", "nothing on the `phones` tier"),
        ("tonemill", 0.0005, "v1:AAAA", "is damaged"),
        ("tonemill", 0.0005, "v2:AAAA", "Upgrade tonemill"),
    ],
)
def test_a_mistake_is_a_finding_and_nothing_is_applied(desk, tier, time, typed, message):
    praat = desk.start()
    praat.move("words", 1.2, 1.25)
    praat.type(tier, time, typed)
    result = desk.resolve(praat)
    assert codes(result) == [("bad_correction", "warning")]
    assert message in result.findings[0].message
    assert result.phones == desk.model.phones


def test_files_that_reach_no_utterance_are_reported_and_kept(desk):
    desk.save(desk.start(spoken("a/01")))
    names = ["a/01.TextGrid", "other.TextGrid", "u1.TextGrid.txt", "x.wav", "._x.csv", "README.md"]
    (desk.project.corrections / "a").mkdir()
    for name in names:
        (desk.project.corrections / name).write_text("?")
    assert "correct the same utterance" in desk.resolve().findings[0].message
    assert [(f.code, f.message.split()[0]) for f in desk.corpus_findings()] == [
        ("unmatched_correction", "corrections/other.TextGrid"),
        ("bad_correction", "corrections/u1.TextGrid.txt"),
    ]
    (desk.project.corrections / desk.file.name).unlink()
    assert "corrections/a/01.TextGrid is not a TextGrid" in desk.resolve().findings[0].message
    assert all((desk.project.corrections / name).exists() for name in names)
