import json
import os
import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.sources.made import codes_of, rows_of, tree, write, xlsx
from tonemill.schemas.errors import DataError


@pytest.fixture
def manifest(tmp_path):
    tree(tmp_path, {"wav/a.wav": b"", "wav/b.wav": b"", "other/a.wav": b""})

    def read(content, name="list.tsv", **settings):
        return rows_of(write(tmp_path / name, content), **settings)

    return read


def test_chinese_headers_backslashes_and_clock_times(manifest):
    header = "編號,音檔,漢字,羅馬字,語者,語言,開始,結束,地點"
    (row,) = manifest(f'{header}\n001,wav\\a.wav,食,tsia̍h,007,nan,0:01.5,"2,5",台南', lang="")
    assert (row.id, row.audio, row.text_raw) == ("001", "wav/a.wav", "食")
    assert (row.given_romanization, row.speaker, row.lang) == ("tsia̍h", "007", "nan")
    assert (row.offset, row.duration, row.extras, row.findings) == (1.5, 1, {"地點": "台南"}, ())


def test_a_bom_and_spaces_round_the_separator_leave_ids_and_paths_clean(manifest):
    (row,) = manifest("\ufeffid , audio , text\n u1 , wav/a.wav , 食 \n")
    assert (row.id, row.audio, row.text_raw, row.findings) == ("u1", "wav/a.wav", "食", ())


def test_utf8_is_read_under_a_locale_that_is_not(tmp_path):
    path = write(tmp_path / "list.tsv", "text\n食飯\n")
    code = "from tests.sources.made import *; from pathlib import Path; import sys; "
    code += "print(ascii(rows_of(Path(sys.argv[1]))[0].text_raw))"
    locale = {**os.environ, "LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    printed = subprocess.check_output([sys.executable, "-c", code, path], env=locale, text=True)
    assert printed.strip() == ascii("食飯")


def test_a_spreadsheet_with_times_in_milliseconds(manifest):
    cells = {
        "A1": "File",
        "B1": "Text",
        "C1": "Start (ms)",
        "A2": "wav/a.wav",
        "B2": "食",
        "C2": 250,
    }
    (row,) = manifest(xlsx(cells), "list.xlsx")
    assert (row.id, row.offset, row.findings) == ("a-00000250", 0.25, ())


def test_json_lines_as_nemo_writes_them(manifest):
    line = {"audio_filepath": "wav/a.wav", "text": "食", "offset": 1, "duration": 0.5, "id": 7}
    good, bad, deep = manifest(f"{json.dumps(line)},\n# note\n{{oops\n{'[' * 10**5}", "list.jsonl")
    assert (good.id, good.offset, good.duration, good.findings) == ("7", 1, 0.5, ())
    assert bad.findings[0].message.startswith("list.jsonl, line 3: this is not a row of JSON")
    assert codes_of(deep) == ["bad_row"]


def test_a_json_array(manifest):
    rows = manifest(json.dumps([{"wav": "wav/b.wav", "漢字": "食"}], indent=1), "list.json")
    assert [(row.id, row.text_raw) for row in rows] == [("b", "食")]


def test_an_audio_column_is_known_by_its_suffix(manifest):
    assert manifest("klank\ttext\n\t好\nwav/a.wav\t食")[1].audio == "wav/a.wav"


@pytest.mark.parametrize(
    "times",
    [
        {"start_ms": 500, "end_ms": 1500},
        {"StartSec": 0.5, "duration_ms": 1000},
        {"tmin": 0.5, "tmax": 1.5},
    ],
)
def test_times_under_other_headers_keep_their_unit(manifest, times):
    row = {"audio": "wav/a.wav", "text": "食", **times}
    sheet = "\n".join(",".join(map(str, cells)) for cells in (row, row.values()))
    for (read,) in (manifest(sheet, "list.csv"), manifest(json.dumps(row), "list.jsonl")):
        assert (read.offset, read.duration, read.findings) == (0.5, 1, ())


def test_a_missing_text_column_is_named_as_the_cause(manifest):
    (row,) = manifest("audio\t話\nwav/a.wav\t食")
    assert codes_of(row) == ["missing_transcript"]
    assert "no column is named `text`. The others are: 話" in row.findings[0].message


def test_later_worksheets_with_the_same_columns_are_read_too(manifest):
    first = {"A1": "audio", "B1": "text", "A2": "wav/a.wav", "B2": "一"}
    other = {"A1": "text", "A2": "a note"}
    second = {"A1": "text", "B1": "audio", "A2": "二", "B2": "gone.wav"}
    good, bad = manifest(xlsx(first, other, second), "list.xlsx")
    assert (good.text_raw, bad.text_raw) == ("一", "二")
    assert bad.findings[0].message.startswith("list.xlsx, worksheet 's3', line 2: ")


def test_a_cell_merged_down_a_column_holds_for_each_of_its_rows(manifest):
    cells = {"A1": "speaker", "B1": "text", "A2": "mei", "B2": "一", "B3": "二", "B5": "三"}
    rows = manifest(xlsx(cells, merged="A2:A4"), "list.xlsx")
    assert [(row.speaker, row.text_raw) for row in rows] == [
        ("mei", "一"),
        ("mei", "二"),
        (None, "三"),
    ]


@pytest.mark.parametrize(("name", "advice"), [("a.tar.gz", "Unpack"), ("a.parquet", "as CSV")])
def test_a_format_that_is_not_read_says_what_to_do(manifest, name, advice):
    with pytest.raises(DataError, match=advice):
        manifest(b"\xff\x00", name)


def test_a_list_without_a_header_may_give_the_reading_after_the_han(manifest):
    (row,) = manifest("a|食飯|tsia̍h-pn̄g", "metadata.csv")
    assert (row.text_raw, row.given_romanization) == ("食飯", "tsia̍h-pn̄g")


def test_paths_are_forgiven_what_windows_forgives(manifest, tmp_path):
    rows = manifest(f"audio\ttext\nWAV\\A.WAV\t一\nwav/b\t二\n{tmp_path}/other/A.wav\t三")
    assert [row.audio for row in rows] == [
        "wav/a.wav",
        "wav/b.wav",
        f"{tmp_path.as_posix()}/other/a.wav",
    ]


def test_files_of_one_name_get_ids_that_do_not_depend_on_the_order(manifest):
    lines = ["wav/a.wav\t一", "other/a.wav\t二", "wav/b.wav\t三"]
    for order in (lines, lines[::-1]):
        rows = manifest("\n".join(["audio\ttext", *order]))
        assert {row.text_raw: row.id for row in rows} == {"一": "wav/a", "二": "other/a", "三": "b"}


def test_a_repeated_id_is_flagged_and_made_unique(manifest):
    first, second = manifest("id\ttext\nu\t一\nu\t二")
    assert (first.id, second.id, first.findings) == ("u", "u~2", ())
    assert "line 3: the id u was first used in list.tsv, line 2" in second.findings[0].message


@pytest.mark.parametrize(
    ("cells", "code", "cause"),
    [
        ("gone.wav,食,,", "missing_audio", "gone.wav does not exist"),
        (",食,,", "missing_audio", "no recording is named"),
        ("wav,食,,", "missing_audio", "is a folder"),
        ("http://example.invalid/a.wav,食,,", "missing_audio", "is a URL"),
        ("cat wav/a.wav |,食,,", "missing_audio", "is a command"),
        (f"{'x' * 5000}.wav,食,,", "missing_audio", "xxx"),
        ("wav/a.wav,,,", "empty_transcript", "is empty"),
        ("wav/a.wav,食,soon,", "bad_row", "'soon' is not a time"),
        ("wav/a.wav,食,2,1", "bad_row", "not after its start"),
        ("wav/a.wav,食,1,900000", "bad_row", "Times are in seconds"),
        ("wav/a.wav,食,1,2,3", "bad_row", "more cells than the header"),
    ],
    ids=lambda value: value[:20],
)
def test_a_bad_row_stays_with_a_finding_that_names_its_line(manifest, cells, code, cause):
    good, bad = manifest(f"audio,text,start,end\nwav/b.wav,好,,\n{cells}\n", "list.csv")
    assert (good.status, bad.status, codes_of(bad)) == ("ok", "rejected", [code])
    assert bad.findings[0].message.startswith("list.csv, line 3: ")
    assert cause in bad.findings[0].message


def test_a_garbled_row_does_not_take_a_good_rows_id(manifest):
    rows = manifest("audio,text,start,end\nwav/b.wav,一,x,2\nwav/b.wav,二,0,2")
    assert [row.id for row in rows] == ["row-000001", "b-00000000"]


def test_a_bad_byte_costs_only_its_row(manifest):
    good, bad = manifest("text\n今仔日天氣真好咱來去散步\n食".encode() + b"\xff\n")
    assert (codes_of(good), codes_of(bad)) == ([], ["undecodable_text"])


def test_languages_are_checked_and_known_by_common_names(manifest):
    rows = manifest("text\tlang\n一\tklingon\n二\tHAK_Hailu\n三\t台語\n四\t", lang="")
    assert [row.lang for row in rows] == ["hak-hailu", "hak-hailu", "nan", "hak-hailu"]
    assert [codes_of(row) for row in rows] == [["unknown_language"], [], [], ["unknown_language"]]


def test_text_alone_from_a_plain_file(manifest):
    rows = manifest("text\n\n食飯, 好\n", "story.txt")
    assert [(row.id, row.text_raw) for row in rows] == [
        ("row-000001", "text"),
        ("row-000002", "食飯, 好"),
    ]
    assert all(row.audio is None and not row.findings for row in rows)


def test_a_sheet_with_no_header_is_a_clear_error(manifest):
    with pytest.raises(DataError, match="header that names `audio` or `text`"):
        manifest("foo\tbar\n1\t2\n")


@pytest.mark.parametrize(
    ("lines", "wanted"),
    [
        ('a|"有3个|"有三个\nb|好|', [(None, '"有三个'), (None, "好")]),
        ("a.wav|s1|食\nb.wav|s2|好", [("s1", "食"), ("s2", "好")]),
        ("wav/a.wav 食 飯\nwav/b.wav 好", [(None, "食 飯"), (None, "好")]),
        ('"wav/a.wav","食, 飯"\nwav/b.wav,好,好', [(None, "食, 飯"), (None, "好,好")]),
        ("a.wav,mei,食\nb.wav,mei,好, 好", [("mei", "食"), ("mei", "好, 好")]),
        ("a;有3个;有三个\nb;好;好", [(None, "有三个"), (None, "好")]),
        ("a,你好,你好嗎\nb,好,OK", [(None, "你好,你好嗎"), (None, "好,OK")]),
        ('"a"|"食"|"食"|\nb|"講""好"""||\n|||\n||', [(None, "食"), (None, '講"好"')]),
    ],
    ids=["ljspeech", "piper", "spaces", "csv", "csv-speakers", "semicolons", "clauses", "resaved"],
)
def test_lists_without_a_header(manifest, tmp_path, lines, wanted):
    rows = manifest(lines, "metadata.csv")
    assert [(row.speaker, row.text_raw) for row in rows] == wanted
    assert [row.audio for row in rows] == ["wav/a.wav", "wav/b.wav"]
    assert rows_of(tmp_path) == rows


def test_common_voice(tmp_path):
    header = "client_id\tpath\tsentence\tlocale\n"
    first, second = (
        'c1\ta.mp3\t"食飯（tsia̍h-pn̄g | chia̍h-pn̄g）\tnan-tw\n',
        'c2\tb.mp3\t好"\tnan-tw\n',
    )
    sheets = {"validated.tsv": header + first + second, "test.tsv": header + first}
    tree(tmp_path, {**sheets, "clips/a.mp3": b"", "clips/b.mp3": b""})
    a, b = rows_of(tmp_path, lang="")
    assert (a.audio, a.text_raw, a.given_romanization) == ("clips/a.mp3", '"食飯', "tsia̍h-pn̄g")
    assert (a.speaker, a.lang, a.split, b.split, b.text_raw) == ("c1", "nan", "test", None, '好"')
    assert [row.audio for row in rows_of(tmp_path / "test.tsv")] == ["clips/a.mp3"]


def test_a_common_voice_sheet_that_a_spreadsheet_saved_again(tmp_path):
    sheet = '"Client ID","Path","Sentence"\nc1,a.mp3,"好, ""好"""\nc1,a.mp3,食,飯\n'
    good, bad = rows_of(
        tree(tmp_path, {"validated.tsv": sheet, "clips/a.mp3": ""}) / "validated.tsv"
    )
    assert (good.audio, good.text_raw, good.findings) == ("clips/a.mp3", '好, "好"', ())
    assert codes_of(bad) == ["bad_row"]


def test_kaldi(tmp_path):
    files = {
        "wav.scp": f"r1 wav/a b.wav\nr2 touch {tmp_path}/ran |\n",
        "segments": "u1 r1 0.5 1.5\nu2 r1 2 -1\nu3 r2 0 1\nu5 r1 3 4\n",
        "text": "u1 食 飯\nu2\t好\nu3 三\nu4 四\n",
        "utt2spk": "u1 s1\n",
    }
    write(tmp_path / "wav" / "a b.wav")
    u1, u2, *bad = rows_of(tree(tmp_path / "data" / "train", files))
    assert (u1.id, u1.audio, u1.text_raw, u1.speaker) == ("u1", "../../wav/a b.wav", "食 飯", "s1")
    assert (u1.offset, u1.duration, u2.offset, u2.duration) == (0.5, 1, 2, None)
    assert [codes_of(row) for row in bad] == [
        ["missing_audio"],
        ["bad_row"],
        ["missing_transcript"],
    ]
    assert not (tmp_path / "ran").exists()
    whole = rows_of(tmp_path / "data")[0]
    assert (whole.audio, whole.split) == ("train/../../wav/a b.wav", "train")


def test_split_folders_under_their_usual_names(tmp_path):
    for folder in ("train", "valid", "eval"):
        tree(tmp_path / folder, {"a.wav": "", "metadata.csv": "file_name,text\na.wav,食"})
    assert [row.split for row in rows_of(tmp_path)] == ["train", "dev", "test"]


INDEXES = {
    "metadata.csv": "a|食飯|食飯\nb|好|好\n",
    "list.csv": 'audio,text,start,end\na.wav,"食, 飯",0.5,1\nb.wav,好,0:01.5,2\n',
    "list.jsonl": '{"audio": "a.wav", "text": "食飯", "offset": 1, "duration": 0.5}\n' * 2,
    "list.json": '[{"audio": {"path": "a.wav"}, "text": "食飯"}]',
    "segments": "u1 a 0.5 1\nu2 a 1 -1\n",
}


@given(
    st.sampled_from(list(INDEXES)),
    st.floats(0, 1),
    st.integers(0, 12),
    st.text('|",:{[\\ -9\n', max_size=3),
)
def test_a_damaged_index_gives_sound_rows_or_a_clear_error(tmp_path_factory, name, at, cut, put):
    folder = tmp_path_factory.getbasetemp() / f"damaged-{name}"
    tree(folder, {"a.wav": "", "b.wav": "", "wav.scp": "a a.wav", "text": "u1 食\nu2 好"})
    text = INDEXES[name]
    start = int(at * len(text))
    try:
        rows = rows_of(write(folder / name, text[:start] + put + text[start + cut :]))
    except DataError as error:
        assert name in str(error)
    else:
        assert len({row.id for row in rows}) == len(rows)
        usable = [row for row in rows if row.status != "rejected"]
        assert all(row.text_raw and row.offset >= 0 and (row.duration or 1) > 0 for row in usable)


@settings(max_examples=40)
@given(st.lists(st.text("u~2", min_size=1, max_size=4), max_size=8))
def test_ids_are_unique_whatever_is_given(tmp_path_factory, ids):
    path = tmp_path_factory.getbasetemp() / "ids.tsv"
    rows = rows_of(write(path, "id\ttext\n" + "".join(f"{name}\t食\n" for name in ids)))
    assert len({row.id for row in rows}) == len(ids)
