"""Cells are read as the sheet shows them, unless that would round a number or a time."""

import zipfile
from datetime import date, time, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.sources.made import ods, rows_of, write, xlsx, zipped
from tonemill.pipelines.readers.number_formats import cell_text, formatted
from tonemill.pipelines.readers.sheets import read_rows
from tonemill.pipelines.readers.times import parse_seconds
from tonemill.schemas.errors import DataError

SECOND = 1 / 86400
MARCH_5 = 45356


def cells(tmp_path, content):
    return [row.cells for row in read_rows(write(tmp_path / "book", content))]


def number(shown, value, more=""):
    return shown, f'office:value-type="float" office:value="{value}" {more}'


@pytest.mark.parametrize(
    ("value", "code", "text"),
    [
        (1, "000", "001"),
        (1234, "000", "1234"),
        (7, '"S"00', "S07"),
        (1002, r"000\-000", "001-002"),
        (3, "000_);[Red](000)", "003"),
        (1.1, 2, "1.10"),
        (1.2345, "0.00", "1.2345"),
        (1500, "#,##0", "1500"),
        (1, "0%", "1"),
        (2024030512345670, 0, "2024030512345670"),
        (0.1 + 0.2, 0, "0.3"),
        (1.5 * SECOND, "mm:ss.0", "00:01.5"),
        (1.5 * SECOND, "h:mm:ss", "00:00:01.5"),
        (5400 * SECOND, 20, "1:30"),
        (3700.5 * SECOND, 47, "01:01:40.5"),
        (3700.5 * SECOND, "[mm]:ss.0", "61:40.5"),
        (MARCH_5, "yyyymmdd", "20240305"),
        (MARCH_5, 'm"月"d"日"', "3月5日"),
        (MARCH_5 + 0.5, "yy/m/d h:mm", "24/3/5 12:00"),
        (MARCH_5, 14, "2024-03-05"),
        (MARCH_5, "d-mmm", "2024-03-05"),
    ],
)
def test_excel_formats(tmp_path, value, code, text):
    assert cells(tmp_path, xlsx({"A1": "x", "C2": (value, code)}))[1] == ["", "", text]


def test_opendocument_formats(tmp_path):
    row = [number("001", 1), number("1,23", 1.2345), number("1,500", 1500), number("1,5", 1.5)]
    row.append(("1:30", 'office:value-type="time" office:time-value="PT01H30M00S"'))
    row.append(("3月5日", 'office:value-type="date" office:date-value="2024-03-05"'))
    assert cells(tmp_path, ods([row])) == [["001", "1.2345", "1500", "1,5", "1:30", "3月5日"]]


def test_opendocument_cells_that_are_repeated_or_merged(tmp_path):
    assert cells(tmp_path, ods([[number("01", 1)]], repeat=2)) == [["01", "01"]] * 2
    merged = number("05", 5, 'table:number-rows-spanned="2"')
    rows = [[merged, "一"], [("", ""), "二"]]
    assert cells(tmp_path, ods(rows)) == [["05", "一"], ["05", "二"]]


def test_a_numbered_row_finds_its_recording_on_any_worksheet(tmp_path):
    write(tmp_path / "001.wav")
    sheet = {"A1": "音檔", "B1": "漢字", "A2": (1, "000"), "B2": "食"}
    (row,) = rows_of(write(tmp_path / "list.xlsx", xlsx({"A1": "Notes", "A2": 1}, sheet)))
    assert (row.id, row.audio, row.findings) == ("001", "001.wav", ())


@pytest.mark.parametrize(("xml", "cause"), [("<a>" * 1000, "nested past"), ("<a><b></a>", "tag")])
def test_bad_xml_in_a_workbook_is_refused(tmp_path, xml, cause):
    with zipfile.ZipFile(write(tmp_path / "good", ods([["x"]]))) as good:
        parts = {name: good.read(name) for name in good.namelist()}
    with pytest.raises(DataError, match=f"cannot be opened.*{cause}"):
        cells(tmp_path, zipped({**parts, "content.xml": xml}))


codes = st.text('0#?.,;-"\\[]_hmsdy:%', max_size=10)


@given(st.integers(0, 10**7), st.integers(0, 3), st.text("0#?.,;_%", max_size=10))
def test_no_format_changes_a_numbers_value(digits, decimals, code):
    value = digits / 10**decimals
    assert float(cell_text(value, formatted(value, code)).rstrip("._")) == value


@given(st.sampled_from([1.5, -2.0, date(2024, 3, 5), time(0, 1, 2), timedelta(hours=30)]), codes)
def test_any_format_gives_some_text(value, code):
    assert cell_text(value, formatted(value, code))


@given(st.integers(0, 24 * 3600 * 1000), st.sampled_from(["mm:ss", "[h]:mm:ss.0", "[s].000", ""]))
def test_a_time_is_never_rounded(ms, code):
    value = timedelta(milliseconds=ms)
    assert parse_seconds(cell_text(value, formatted(value, code))) == ms / 1000
