import os
import shutil
import sys
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.sources.made import codes_of, rows_of, short_textgrid, tree, write
from tonemill.pipelines.readers.sources import read_source
from tonemill.schemas.settings.source import IngestSettings

SAMPLES = Path(__file__).parent / "samples"
TIMED = ["talk.eaf", "talk.trs", "talk.srt", "talk.vtt"]
TALK = [("talk-00000500", 0.5, 1.25, "多謝你"), ("talk-00002000", 2, 1.5, "天氣真好， 來去散步。")]
linux = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's file names and pipes")


def timed(rows):
    return [(row.id, row.offset, row.duration, row.text_raw) for row in rows]


def talk(folder, name, content, **settings):
    return rows_of(tree(folder, {"talk.wav": b"", name: content}), **settings)


def test_a_folder_named_for_a_split_is_no_speaker(tmp_path):
    files = {f"{folder}/01.wav": "" for folder in ("Val", "mei/TRAIN", "mei/val")}
    assert [row.speaker for row in rows_of(tree(tmp_path, files))] == ["Val", "mei", "mei"]


def test_sub_folders_are_speakers_and_keep_files_of_one_name_apart(tmp_path):
    files = {"a/01.wav": "", "a/01.txt": "一", "b/wav/01.WAV": "", "b/wav/01.lab": "二\n三\n"}
    assert [(r.id, r.audio, r.speaker, r.text_raw) for r in rows_of(tree(tmp_path, files))] == [
        ("a/01", "a/01.wav", "a", "一"),
        ("b/wav/01", "b/wav/01.WAV", "b", "二\n三"),
    ]


@pytest.mark.parametrize(
    ("audio", "text"),
    [("wav48/mei", "txt/mei"), ("mei/音檔", "mei/逐字稿"), ("mei", "mei/lab"), ("mei/wav", "mei")],
)
def test_transcripts_in_a_parallel_folder_are_paired(tmp_path, audio, text):
    files = {f"{audio}/01.wav": "", f"{text}/01.txt": "一", "txt/ming/01.txt": "二"}
    paired, stray = sorted(rows_of(tree(tmp_path, files)), key=lambda row: row.text_raw)
    assert (paired.id, paired.speaker, paired.findings) == (f"{audio}/01", "mei", ())
    assert (stray.speaker, codes_of(stray)) == ("ming", ["missing_audio"])


def test_parallel_folders_that_each_have_recordings_stay_apart(tmp_path):
    files = {"wav/a.wav": "", "wav/a.txt": "一", "audio/a.wav": "", "audio/a.txt": "二"}
    assert [(r.id, r.text_raw) for r in rows_of(tree(tmp_path, files))] == [
        ("audio/a", "二"),
        ("wav/a", "一"),
    ]


def test_a_project_built_into_its_own_source_does_not_read_itself(tmp_path):
    files = {"a.wav": "", "a.txt": "食", "params.yaml": "tonemill_format: 1"}
    files |= dict.fromkeys(["interim/home.txt", "report/assets/b.mp3", "corrections/c.txt"], "x")
    assert [row.id for row in rows_of(tree(tmp_path, files))] == ["a"]


def test_a_utf16_neighbour_does_not_decide_how_a_short_word_is_read(tmp_path):
    tree(tmp_path, {"a.wav": "", "a.txt": "天氣".encode("utf-16"), "b.wav": "", "b.txt": "食飯"})
    assert [row.text_raw for row in rows_of(tmp_path)] == ["天氣", "食飯"]


def test_files_whose_names_differ_are_both_reported_as_unpaired(tmp_path):
    audio, text = rows_of(tree(tmp_path, {"x1.wav": "", "x_1.txt": "食"}))
    assert (audio.audio, codes_of(audio)) == ("x1.wav", ["missing_transcript"])
    assert (text.text_raw, codes_of(text)) == ("食", ["missing_audio"])
    assert text.findings[0].message.startswith("x_1.txt: ")


def test_hidden_files_paperwork_projects_and_exports_are_passed_over(tmp_path):
    files = dict.fromkeys(["a.wav", "._a.wav", ".git/b.wav", "__MACOSX/c.wav", "README.txt"], "")
    files |= {"a.txt": "食", "out/params.yaml": "tonemill_format: 1", "out/report/d.wav": ""}
    files |= {
        "x/.tonemill-export": '{"files": {"wavs/e.wav": []}}',
        "x/wavs/e.wav": "",
        "x/f.wav": "",
    }
    assert [row.id for row in rows_of(tree(tmp_path, files))] == ["a", "x/f"]


def test_a_recording_in_two_formats_is_one_row(tmp_path):
    (row,) = rows_of(tree(tmp_path, {"a.mp4": "", "a.wav": "", "a.wav.txt": "食"}))
    assert (row.audio, row.text_raw) == ("a.wav", "食")


def test_single_words_in_big5_are_decoded_with_their_neighbours_help(tmp_path):
    words = ["聽", "發燒", "護理師", "天氣", "食飯", "學校", "能力"]
    for number, word in enumerate(words):
        tree(tmp_path, {f"{number}.wav": "", f"{number}.txt": word.encode("cp950")})
    assert [row.text_raw for row in rows_of(tmp_path)] == words


@pytest.mark.parametrize(
    ("word", "neighbour", "encoding"), [("ê", "guá", "utf-8"), ("礙", "今仔日天氣真好", "cp950")]
)
def test_the_same_two_bytes_go_by_their_neighbour(tmp_path, word, neighbour, encoding):
    tree(tmp_path, {"a.wav": "", "a.txt": b"\xc3\xaa", "b.wav": ""})
    write(tmp_path / "b.txt", neighbour, encoding)
    assert [row.text_raw for row in rows_of(tmp_path)] == [word, neighbour]


def test_a_textgrid_of_one_word_goes_by_its_neighbour_too(tmp_path):
    for name, text in (("a", "能"), ("b", "今仔日天氣真好")):
        write(tmp_path / f"{name}.wav")
        write(tmp_path / f"{name}.TextGrid", short_textgrid(("Mei", [(0, 1, text)])), "cp950")
    assert rows_of(tmp_path)[0].text_raw == "能"


def test_a_transcript_that_cannot_be_decoded_is_named(tmp_path):
    (row,) = rows_of(tree(tmp_path, {"a.wav": "", "a.txt": "Tâi-gí bô".encode("cp1252")}))
    assert codes_of(row) == ["bad_row"]
    assert row.findings[0].message.startswith("a.txt is not UTF-8")


def test_a_single_recording_or_its_transcript_is_a_source(tmp_path):
    tree(tmp_path, {"a.wav": "", "a.lab": "0 10 sil\n10 20 ah\n", "b.wav": "", "b.txt": "二"})
    for name in ("a.wav", "a.lab"):
        assert [(r.audio, r.text_raw) for r in rows_of(tmp_path / name)] == [("a.wav", "sil ah")]


def test_a_folder_of_text_alone(tmp_path):
    rows = rows_of(tree(tmp_path, {"story.txt": "一\n\n二\n"}))
    assert [(row.id, row.status) for row in rows] == [
        ("story-000001", "ok"),
        ("story-000002", "ok"),
    ]


def test_recordings_can_be_listed_without_their_transcripts(tmp_path):
    tree(tmp_path, {"talk.wav": "", "talk.srt": (SAMPLES / "talk.srt").read_bytes()})
    rows = read_source(tmp_path, IngestSettings(), transcripts=False)
    assert timed(rows) == [("talk", 0, None, "")]


@linux
def test_pipes_loops_and_names_that_are_not_unicode(tmp_path):
    tree(tmp_path, {"a.txt": "食", os.fsdecode("台.wav".encode("cp950")): ""})
    os.mkfifo(tmp_path / "a.wav")
    (tmp_path / "loop").symlink_to(tmp_path)
    name, pipe = rows_of(tmp_path)
    assert (name.id, codes_of(name)) == ("\\xa5x.wav", ["bad_row"])
    assert "is a pipe or a device" in pipe.findings[0].message


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp950"])
@pytest.mark.parametrize("name", TIMED)
def test_every_timed_format_gives_the_same_rows(tmp_path, name, encoding):
    content = (SAMPLES / name).read_text("utf-8").replace("\n", "\r\n").encode(encoding)
    rows = talk(tmp_path, name, content)
    assert timed(rows) == TALK
    assert [row.speaker for row in rows] == ([None] * 2 if name == "talk.srt" else ["阿美", "阿明"])
    assert not any(row.findings for row in rows)


def test_elan_finds_its_recording_and_carries_dependent_tiers(tmp_path):
    first, second = talk(tmp_path, "session.eaf", (SAMPLES / "talk.eaf").read_bytes())
    assert (first.audio, first.given_romanization) == ("talk.wav", "to1-sia7 li2")
    assert second.extras == {"English": "Fine weather & a walk"}


def test_subtitles_with_a_language_tag_belong_to_their_video(tmp_path):
    shutil.copy(SAMPLES / "talk.srt", tmp_path / "talk.zh-TW.srt")
    write(tmp_path / "talk.mp4")
    assert timed(rows_of(tmp_path)) == TALK


def test_subtitles_with_blank_lines_missing_or_astray(tmp_path):
    text = (
        "1\n0:00:01,0 --> 0:00:02,0\n一\n2\n0:00:02,0 --> 0:00:03,0\n\n二\n\n3\n0:00:0x --> 4\n三"
    )
    *good, bad = talk(tmp_path, "talk.srt", text)[::-1]
    assert [row.text_raw for row in good] == ["二", "一"]
    assert bad.findings[0].message.startswith("talk.srt, line 10: '0:00:0x' is not a time")


def test_textgrid_tiers_are_speakers_unless_their_names_say_otherwise(tmp_path):
    tiers = [("Mei", [(0, 1, "一"), (1, 2, "sil")]), ("Mei", [(2, 3, "二")])]
    tiers += [("notes", [(0, 1, "cough")]), ("Tâi-lô", [(0, 1, "it")]), ("words", [(0, 1, "一")])]
    tiers += [("English", [(2, 3, "two")])]
    first, second = talk(tmp_path, "talk.TextGrid", short_textgrid(*tiers))
    assert (first.speaker, first.given_romanization, first.extras) == (
        "Mei",
        "it",
        {"notes": "cough"},
    )
    assert (second.text_raw, second.offset) == ("二", 2)
    assert [row.text_raw for row in rows_of(tmp_path, tiers="Notes")] == ["cough"]
    assert "It has: Mei, Mei, notes" in rows_of(tmp_path, tiers="x")[0].findings[0].message


def test_an_aligners_textgrid_is_one_utterance_and_yields_to_a_plain_transcript(tmp_path):
    grid = short_textgrid(("words", [(0, 1, "食"), (1, 2, "飯")]), ("phones", [(0, 2, "x")]))
    assert timed(talk(tmp_path, "talk.TextGrid", grid)) == [("talk", 0, None, "食 飯")]
    assert timed(talk(tmp_path, "talk.lab", "食飯。")) == [("talk", 0, None, "食飯。")]
    blank = short_textgrid(("Mei", [(0, 4, "")]))
    assert timed(talk(tmp_path, "talk.TextGrid", blank)) == [("talk", 0, None, "食飯。")]


def test_overlapping_intervals_are_reported_with_tier_and_time(tmp_path):
    _, row = talk(
        tmp_path, "talk.TextGrid", short_textgrid(("Mei", [(0, 2, "一"), (1.5, 3, "二")]))
    )
    assert codes_of(row) == ["overlapping_intervals"]
    assert "talk.TextGrid, tier 'Mei' at 1.500 s" in row.findings[0].message


@pytest.mark.parametrize(
    ("xml", "cause"),
    [
        ('<!DOCTYPE a [<!ENTITY b "bb">]><a>&b;</a>', "line 1: entity declarations"),
        ('<!DOCTYPE a [<!ENTITY b SYSTEM "talk.wav">]><a>&b;</a>', "line 1: entity declarations"),
        ("<a>" * 100_000, "nested past the limit"),
        ("\n<a>\n<b></a>", "line 3: this is not XML"),
        ("<a/>", "is not an ELAN file"),
    ],
    ids=["entity", "external", "deep", "malformed", "other"],
)
def test_bad_xml_rejects_only_its_recording(tmp_path, xml, cause):
    (row,) = talk(tmp_path, "talk.eaf", xml)
    assert (row.audio, codes_of(row)) == ("talk.wav", ["bad_row"])
    assert cause in row.findings[0].message


@settings(max_examples=40)
@given(
    st.sampled_from(TIMED), st.floats(0, 1), st.integers(0, 30), st.text('<>"-:,0\n&x', max_size=3)
)
def test_a_damaged_transcript_gives_sound_rows_or_findings(tmp_path_factory, name, at, cut, put):
    text = (SAMPLES / name).read_text("utf-8")
    start = int(at * len(text))
    folder = tmp_path_factory.getbasetemp() / f"damaged-{name}"
    rows = talk(folder, name, text[:start] + put + text[start + cut :])
    assert len({row.id for row in rows}) == len(rows) > 0
    assert all(row.status == "rejected" or (row.text_raw and row.duration > 0) for row in rows)
