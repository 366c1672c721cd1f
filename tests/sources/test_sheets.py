import csv
import gzip
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.sources.made import ods, write, xlsx, zipped
from tonemill.pipelines.readers import limits
from tonemill.pipelines.readers.delimited import split_rows
from tonemill.pipelines.readers.sheets import NoHeaderError, read_rows, read_sheet
from tonemill.pipelines.readers.times import parse_seconds
from tonemill.schemas.errors import DataError

ALIASES = {"id": (), "text": ("sentence", "漢字")}
WANTED = [{"id": "001", "text": "食飯, 好"}, {"id": "2", "text": "nan"}]
TSV = "id\ttext\n001\t食飯, 好\n2\tnan\n"
CELLS = {"A2": "ID", "B2": "漢字", "A3": "001", "B3": "食飯, 好", "A5": 2, "B5": "nan"}


def fields(tmp_path, content):
    sheet = read_sheet(write(tmp_path / "sheet.csv", content), ALIASES, ["text"])
    return [record.fields for record in sheet.records]


@pytest.mark.parametrize(
    "content",
    [
        TSV,
        'id,text\n001,"食飯, 好"\n2,nan',
        "id;text\n001;食飯, 好\n2;nan\n",
        "id | text\n001 | 食飯, 好\n2 | nan\n",
        'sep=;\n"id";"text"\n="001";"食飯, 好"\n2;nan\n',
        "Field trip, May, day 2\n\nID\tSentence (Han)\n\t\n001\t食飯, 好\t\n\n2\tnan\n",
        "id\ttext\n001\t食飯, 好\nid\ttext\n2\tnan\n",
        gzip.compress(TSV.encode("utf-16")),
        xlsx({"A1": "Notes"}, {"A1": "Field trip", **CELLS}),
        ods([["id", "text"], ["001", "食飯, 好"], ["2", "nan"]]),
    ],
    ids="tabs commas semicolons pipes excel-hints title joined gzip xlsx ods".split(),
)
def test_every_way_of_saving_gives_the_same_records(tmp_path, content):
    assert fields(tmp_path, content) == WANTED


@pytest.mark.parametrize("delimiter", "\t,")
def test_stray_quotes_swallow_no_rows(tmp_path, delimiter):
    texts = ['"open', "plain", 'shut"', '"a" and "b"', '5" disc']
    rows = ["id,text", *(f"{n},{text}" for n, text in enumerate(texts))]
    content = "\n".join(rows).replace(",", delimiter)
    assert [row["text"] for row in fields(tmp_path, content)] == texts


def test_a_row_is_numbered_by_the_line_on_which_it_starts(tmp_path):
    rows = list(read_rows(write(tmp_path / "x.csv", 'a,b\n1,"two\nlines"\n\n3,4\n')))
    assert rows == [(1, ["a", "b"]), (2, ["1", "two\nlines"]), (5, ["3", "4"])]


def test_a_single_column_keeps_its_commas(tmp_path):
    assert fields(tmp_path, "text\na, b\nc, d\n") == [{"text": "a, b"}, {"text": "c, d"}]


def test_the_columns_own_name_beats_an_alias_and_nothing_is_lost(tmp_path):
    rows = fields(tmp_path, "sentence,text,note,note,\na,b,c,d,e\n")
    assert rows == [{"sentence": "a", "text": "b", "note": "c", "note_4": "d", "column_5": "e"}]


def test_a_missing_header_says_what_is_wanted_and_what_is_there(tmp_path):
    with pytest.raises(NoHeaderError, match=r"names `text`.*foo, bar"):
        fields(tmp_path, "foo,bar\n1,2\n")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (xlsx({"A1": "text", "XFD1048576": "x"}), "over the limit"),
        (ods([["text"]], repeat=16000), "over the limit"),
        (zipped({"a.txt": "x"}), "cannot be opened as a spreadsheet"),
        (xlsx(CELLS)[:200], "cannot be opened as a spreadsheet"),
        (gzip.compress(TSV.encode())[:-12], "damaged gzip"),
        (gzip.compress(b"text\n" + b"\n" * 5 * 10**7), "expands more than"),
        ("text\n" + "x" * (limits.CELL_CHARACTERS + 1), "line 2: a cell is over the limit"),
    ],
    ids="far-cell repeated-cells other-zip cut-xlsx cut-gzip gzip-bomb long-cell".split(),
)
def test_damaged_and_oversized_sheets_are_refused(tmp_path, content, cause):
    with pytest.raises(DataError, match=cause):
        fields(tmp_path, content)


def test_a_workbook_that_unzips_past_the_limit_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "WORKBOOK_BYTES", 100)
    with pytest.raises(DataError, match="unzips to more than"):
        fields(tmp_path, xlsx(CELLS))


@given(st.lists(st.lists(st.text('a食" ,;\n', max_size=5), min_size=3, max_size=3), max_size=4))
def test_what_the_csv_module_writes_is_read_back(rows):
    text = io.StringIO()
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(rows)
    assert [row.cells for row in split_rows(text.getvalue().splitlines(), "\t")] == rows


@given(st.lists(st.text('ab",', max_size=8), max_size=6))
def test_no_letter_is_lost_whatever_the_quotes(lines):
    read = "".join(cell for row in split_rows(lines, ",") for cell in row.cells)
    assert [c for c in read if c in "ab"] == [c for c in "".join(lines) if c in "ab"]


@pytest.mark.parametrize(
    "text",
    "1.5|1,5|00:00:01.500|0:01,5|1500 ms|1,500 ms|1.5s|1.5 seconds|１．５|1.5E+00".split("|"),
)
def test_times_as_people_write_them(text):
    assert parse_seconds(text) == 1.5


@pytest.mark.parametrize("text", ["1,250.25", "1.250,25", "1\u202f250,25", "1'250.25"])
def test_times_with_thousands_set_apart(text):
    assert parse_seconds(text) == 1250.25


@pytest.mark.parametrize("text", ["", "nan", "inf", "-1", "1:75", "1e99", "soon"])
def test_what_is_no_time_is_refused(text):
    with pytest.raises(ValueError, match="is not a time"):
        parse_seconds(text)


@given(st.integers(0, 24 * 3600 * 1000))
def test_a_clock_time_equals_its_seconds(ms):
    clock = f"{ms // 3600000:02d}:{ms // 60000 % 60:02d}:{ms // 1000 % 60:02d},{ms % 1000:03d}"
    assert parse_seconds(clock) == ms / 1000
