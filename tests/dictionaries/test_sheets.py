import pytest

from tonemill.annotators.text.normalization.normalizer import Normalizer
from tonemill.lexicons.dictionaries.entry import Entry
from tonemill.pipelines.user_lexicons.loading import load_lexicon
from tonemill.pipelines.user_lexicons.sheets import read_lexicon, write_lexicon
from tonemill.schemas.errors import DataError


@pytest.fixture
def sheet(tmp_path):
    def write(text, name="words.tsv", encoding="utf-8"):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return tmp_path / name

    return write


def read(path, lang="nan", unnamed="nan"):
    return read_lexicon(path, lang, unnamed_lang=unnamed)


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("水果\tchúi-kó\n", "utf-8"),
        ("# Mine\ntsui2 ko2,水果\r\n", "utf-16"),
        ("My words\n水果 tsuí-kó\n", "utf-8"),
        ("My 詞表\ntsuí kó  水果\n", "utf-8"),
        ("My words\t\t\n水果\ttsui2 ko2\tripe\n弓蕉\t\t\n", "utf-8"),
        ("My words\n\nReading;Word;Note\nchui2-ko2;水 果;ripe\n;弓蕉;later\n", "utf-8-sig"),
        ("漢字,台羅\n水果,tsui2-ko2\n", "cp950"),
    ],
)
def test_a_sheet_is_read_however_it_was_typed(sheet, text, encoding):
    assert list(read(sheet(text, encoding=encoding)).pairs()) == [("水果", ("tsui2", "ko2"))]


@pytest.mark.parametrize("count", ["1200", "1,200", "1\xa0200", "1200.0", "1.200E+03", "１２００"])
def test_a_count_is_read_as_a_spreadsheet_saves_it(sheet, count):
    assert read(sheet(f"word\treading\tcount\n水\ttsui2\t{count}\n")).entries("水")[0].count == 1200


def test_a_named_encoding_settles_what_detection_cannot(sheet):
    path = sheet("水果\ttsui2-ko2\n", encoding="euc-kr")
    assert list(load_lexicon("nan", [path], encoding="euc-kr").sheets[0].words) == ["水果"]


def test_what_is_written_is_read_back(tmp_path):
    entry = Entry(
        "走出去啦",
        ("tsau2", "tshut4", "khi3", "lah4"),
        "moe",
        "imported",
        3,
        ("VA",),
        ("跑", "逃"),
        (1, 2),
    )
    particle = Entry("矣", ("ah4",), "=mine", neutral=(0,))
    write_lexicon(tmp_path / "out.csv", "nan", [entry, particle], {"\ue000": "𪜶"})
    found = read(tmp_path / "out.csv", "nan-north", unnamed="cmn")
    assert [found.entries(word)[0] for word in found.words] == [entry, particle]
    assert found.respellings == {"\ue000": "𪜶"}


def test_rows_of_other_languages_are_passed_over(sheet):
    path = sheet("word\treading\tlang\n人\tngin11\thak-sixian\n儂\tlang5\t\n")
    assert list(read(path).words) == ["儂"]
    assert list(read(path, "hak-sixian").words) == ["人"]
    assert list(read(path, "hak-hailu").words) == []


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("水\ttsui2\n果\tkox2\n", "line 2: 'kox2' is no nan syllable: there is no final 'ox'"),
        ("word\treading\n水果\ttsui2\n", "line 2: 水果 and its reading tsui2 differ in length"),
        ("word\treading\n\ttsui2\n", "line 2: the word is missing"),
        ("word\treading\n水\t水\n", "line 2: the reading '水' is no romanization"),
        ("word\treading\n水\ttsui 2\n", "line 2: '2' is no part of a syllable"),
        ("word\treading\tpos\n水\ttsui2\tnoun\n", "line 2: 'noun' is no tag"),
        ("word\treading\tlang\n水\ttsui2\ttw\n", "line 2: 'tw' is no language"),
        ("word\treading\tcount\n水\ttsui2\tmany\n", "line 2: the count 'many' is no whole number"),
        ("word\treading\tformat\n水\ttsui2\t2\n", "is in format 2"),
        ("水\n果\n", "has no word with a reading"),
        ("", "has no word with a reading"),
    ],
)
def test_a_bad_row_is_named(sheet, text, said):
    with pytest.raises(DataError, match=r"words\.tsv") as error:
        read(sheet(text))
    assert said in str(error.value)


@pytest.mark.parametrize(
    ("word", "reading", "written"),
    [
        ("face", "hue1 su1", "Face"),
        ("Wi-Fi", "uai1 huai1", "WiFi"),
        ("e-mail", "i1 me2", "e-mail"),
        ("A", "e1", "A"),
        ("New York", "niu2 iok4", "New York"),
        ("卡拉OK", "kha1 la1 oo1 khe1", "卡拉ＯＫ"),
        ("COVID-19", "khoo1 bit4", "COVID-19"),
        ("3D", "su1 li1 ti1", "3D"),
    ],
)
def test_a_foreign_word_takes_the_sheets_reading(sheet, word, reading, written):
    lexicon = load_lexicon("nan", [sheet(f"{word}\t{reading}\n")])
    result = Normalizer(lexicon).normalize(f"用{written}啦")
    assert [token.reading for token in result.tokens] == [None, *reading.split(), None]
    assert result.findings == ()


def test_a_corpus_of_several_languages_is_told_to_name_the_sheets(sheet):
    with pytest.raises(DataError, match=r"no cmn syllable.* with --lang or in a `lang` column"):
        load_lexicon("cmn", [sheet("金\tkim1\n")], main_lang="")


def test_a_row_without_han_is_in_the_order_of_the_others(sheet):
    found = read(sheet("tsui2\t水\ngu1-go1\tGoogle\n"))
    assert list(found.pairs()) == [("水", ("tsui2",)), ("Google", ("gu1", "go1"))]


@pytest.mark.parametrize("reading", ["to-siā!", "(to-siā)", "to-siā*", "to∥siā?"])
def test_punctuation_in_a_reading_is_passed_over(sheet, reading):
    [entry] = read(sheet(f"word\treading\n多謝\t{reading}\n")).entries("多謝")
    assert entry.readings == ("to1", "sia7")


@pytest.mark.parametrize("text", ["噎\ted21\n", "ed21\t噎\nshid54\t食\n"])
def test_a_syllable_that_looks_like_a_code_point_is_a_reading(sheet, text):
    [entry] = read(sheet(text), "hak-dabu", "hak-dabu").entries("噎")
    assert entry.readings == ("ed21",)


def test_a_hakka_neutral_tone_is_written_and_read_back(tmp_path):
    entry = Entry("走出去", ("zeu31", "cud2", "hi55"), "mine", neutral=(1, 2))
    write_lexicon(tmp_path / "out.csv", "hak-sixian", [entry])
    assert read(tmp_path / "out.csv", "hak-sixian").entries("走出去") == [entry]


def test_the_users_sheet_steers_normalization(sheet):
    rows = ["U+E000\t\t𪜶", "蕃茄仔\t\t柑仔蜜", "Google\tgu1-go1\t", "\ue001\tphah4\t", "汝\tlu2\t"]
    path = sheet("\n".join(["word\treading\tstandard", *rows]))
    result = Normalizer(load_lexicon("nan", [path])).normalize("\ue000用google\ue001蕃茄仔，汝")
    assert result.text == "𪜶用google\ue001柑仔蜜，汝"
    assert [token.reading for token in result.tokens if token.reading] == ["gu1", "go1"]
    assert result.findings == ()
