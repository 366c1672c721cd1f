import io
import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tonemill.pipelines.readers import limits
from tonemill.pipelines.readers.decoding import decode_batches, decode_lines, read_lines
from tonemill.schemas.errors import DataError, TonemillError, UsageError

LINES = ["id,text", "", "1,今仔日天氣真好，咱來去散步。", "2,許功蓋"]  # Big5 puts `\` inside these.


class Trickle(io.RawIOBase):
    """A pipe that hands over one piece at each read."""

    def __init__(self, pieces):
        self.pieces = list(pieces)

    def read(self, size=-1):
        return self.pieces.pop(0) if self.pieces else b""


def decoded(data, encoding=None, **options):
    return list(decode_lines(io.BytesIO(data), "x.txt", encoding, **options))


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp950", "gb18030"],
)
def test_every_way_of_saving_gives_the_same_lines(encoding, end):
    assert decoded(end.join(LINES).encode(encoding)) == LINES


def test_simplified_han_is_not_taken_for_big5():
    assert decoded("今天天气很好，我们去散步。".encode("gbk")) == ["今天天气很好，我们去散步。"]


def test_the_encoding_is_found_after_a_long_stretch_of_ascii():
    lines = ["plain"] * 40_000 + LINES
    assert decoded("\n".join(lines).encode("cp950")) == lines


def test_an_ambiguous_file_names_the_flags_that_settle_it():
    data = "能".encode("gb18030") + b"\n"
    with pytest.raises(DataError, match=r"x.txt.*--encoding .*--set ingest.encoding="):
        decoded(data)
    assert decoded(data, "gbk") == ["能"]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        *((text, "cp950") for text in ("翻", "聽", "穩", "OK啥", "id,text\n1,禮", "靚。")),
        *((text, "gb18030") for text in ("同", "没", "id,text\n1,山路")),
    ],
)
def test_a_few_characters_that_are_also_valid_utf8_are_ambiguous(text, encoding):
    with pytest.raises(DataError, match=r"could be UTF-8 .* --encoding "):
        decoded(text.encode(encoding))
    assert decoded(text.encode(encoding), encoding) == text.split("\n")


@pytest.mark.parametrize(
    ("text", "encoding"),
    [("胮", "gb18030"), ("媠", "gb18030"), ("進步忒", "cp950"), ("u1 黃蚻\n" * 50, "cp950")],
    ids=["rare", "like-utf16", "short", "repeated"],
)
def test_rare_characters_do_not_decide_for_the_wrong_encoding(text, encoding):
    with pytest.raises(DataError, match="could be"):
        decoded(text.encode(encoding))


@pytest.mark.parametrize(
    "text",
    ["Lí", "ū ê", "I ê", "ô͘", "ê-á", "m̄", "3 × 4 cm", "𠊎", "媠", "恁tau", "a" * 50 + "\tê"],
)
def test_a_short_text_in_utf8_needs_no_flag(text):
    assert decoded(text.encode()) == [text]


def test_a_lone_vowel_in_a_file_is_settled_by_naming_utf8():
    with pytest.raises(DataError, match=r"\(utf-8\) or Big5 \(cp950\)\. Say which"):
        decoded("ê".encode())
    assert decoded("ê".encode(), "utf-8") == ["ê"]


def test_a_lone_vowel_is_utf8_if_it_is_typed_or_piped():
    assert list(decode_lines(Trickle(["ê\n".encode()]), "standard input")) == ["ê"]


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("text", ["我是做", "一支\r\n", "實在有夠冤枉"])
def test_han_alone_in_utf16_needs_no_mark(text, encoding):
    assert decoded(text.encode(encoding)) == [text.strip()]


def test_utf16_that_could_be_another_encoding_says_so():
    with pytest.raises(DataError, match=r"could be UTF-16 .* --encoding utf-16-le"):
        decoded("今仔日天氣無".encode("utf-16-le"))


def test_a_stray_zero_in_a_short_file_does_not_make_it_utf16():
    with pytest.raises(DataError, match=r"line 2: .* zero byte"):
        decoded("word\treading\n天氣\0\tthinn1-khi3\n".encode())


def test_a_western_code_page_is_never_guessed():
    data = "Tâi-gí bô àn-ne".encode("cp1252")
    with pytest.raises(DataError, match="--encoding cp1252"):
        decoded(data)
    assert decoded(data, "cp1252") == ["Tâi-gí bô àn-ne"]


def test_a_given_encoding_leaves_unicode_files_alone():
    assert decoded("𠊎講客話".encode(), "big5") == ["𠊎講客話"]


@pytest.mark.parametrize("name", ["klingon", "zlib", "hex"])
def test_an_unknown_encoding_is_a_usage_error(name):
    with pytest.raises(UsageError, match=name):
        decoded(b"a", name)


def test_a_bad_byte_is_named_by_its_line_or_marked():
    data = "今仔日天氣真好咱來去散步\n食".encode() + b"\xff\tx\n"
    with pytest.raises(DataError, match=r"x\.txt, line 2: character 2"):
        decoded(data)
    assert decoded(data, lenient=True)[1] == "食\ufffd\tx"


def test_a_line_is_yielded_before_the_pipe_is_read_further():
    pipe = Trickle([b"a\n", "食飯\n".encode(), b"b\n"])
    lines = decode_lines(pipe, "standard input")
    assert (next(lines), len(pipe.pieces)) == ("a", 2)
    assert (next(lines), len(pipe.pieces)) == ("食飯", 1)


def test_batches_are_the_lines_that_have_arrived_up_to_a_bad_one():
    batches = decode_batches(Trickle([b"a\nb\nc", b"d\ne\0\n"]), "x")
    assert (next(batches), next(batches)) == (["a", "b"], ["cd"])
    with pytest.raises(DataError, match="line 4"):
        next(batches)


def test_an_endless_line_is_refused_without_reading_all_of_it():
    pipe = Trickle([b"a" * 2**16] * 1000)
    with pytest.raises(DataError, match=f"line 1.*{limits.LINE_CHARACTERS:,}"):
        list(decode_lines(pipe, "x"))
    assert len(pipe.pieces) > 900


def test_a_missing_file_is_a_data_error(tmp_path):
    with pytest.raises(DataError, match="cannot be read"):
        list(read_lines(tmp_path / "gone.txt"))


def test_decoding_imports_nothing_heavy():
    code = "import sys, tonemill.pipelines.readers.sheets; print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"numpy", "av", "python_calamine"} & set(modules)


@given(
    st.lists(st.text("ab 食𠊎â\t\u2028", max_size=8), max_size=6),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
    st.sampled_from(["\n", "\r\n", "\r"]),
    st.integers(1, 7),
)
def test_lines_do_not_depend_on_how_the_bytes_arrive(lines, encoding, end, size):
    data = "".join(line + end for line in lines).encode(encoding)
    pipe = Trickle(data[i : i + size] for i in range(0, len(data), size))
    assert list(decode_lines(pipe, "x")) == lines


@given(st.binary(max_size=60))
def test_any_bytes_give_text_or_a_clear_error(data):
    try:
        "".join(decoded(data)).encode()
    except TonemillError as error:
        assert "x.txt" in str(error)
