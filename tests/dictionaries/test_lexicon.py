import pytest

from tonemill.lexicons.dictionaries.dictionary import Sheet
from tonemill.lexicons.dictionaries.entry import Entry
from tonemill.lexicons.dictionaries.lexicon import Lexicon, builtin_lexicon
from tonemill.lexicons.languages import get_language


@pytest.mark.parametrize(
    ("lang", "word", "best"),
    [
        ("nan", "臺北", "tai5 pak4"),
        ("nan", "四", "si3"),
        ("nan", "𬦰", "peh4"),
        ("nan", "銀行", "gin5 hang5"),
        ("nan-north", "銀行", "gun5 hang5"),
        ("hak-sixian", "人", "ngin11"),
        ("hak-sixian", "台北", "toi11 bed2"),
        ("cmn", "銀行", "yin2 hang2"),
        ("cmn", "什麼", "shen2 me5"),
        ("cmn", "一定", "yi1 ding4"),
    ],
)
def test_the_usual_reading_comes_first_in_any_shape(lang, word, best):
    assert " ".join(builtin_lexicon(lang).readings(word)[0]) == best


def test_mistyped_readings_of_the_sources_are_left_out():
    lexicon, language = builtin_lexicon("hak-sixian"), get_language("hak-sixian")
    assert ("id31",) not in lexicon.readings("一")
    assert all(map(language.is_legal, lexicon.syllables()))


def test_layers_outrank_each_other_and_keep_their_sources():
    def sheet(reading, layer, **more):
        return Sheet([Entry("銀行", (reading, "hang5"), reading, layer, **more)])

    imported = sheet("gun5", "imported", tags=("Nc",), glosses=("銀行",))
    lexicon = Lexicon("nan", [sheet("gan5", "own"), sheet("gian5", "own"), imported])
    sources = [entry.source for entry in lexicon.entries("銀行")]
    assert sources == ["gian5", "gan5", "gun5", "taibun", "taibun"]
    assert (lexicon.tags("銀行"), lexicon.glosses("銀行")) == (("Nc",), ("銀行",))


def test_an_imported_list_without_counts_is_ranked_by_use():
    entries = [Entry("人", (reading,), layer="imported") for reading in ("jin5", "lang5")]
    assert Lexicon("nan", [Sheet(entries)]).readings("人")[0] == ("lang5",)


def test_matches_are_the_ends_of_the_words_at_a_place():
    lexicon = Lexicon("phones", [Sheet(Entry(w, tuple(w)) for w in ("b", "bcde", "bc", "cd"))])
    assert list(lexicon.matches("abcdef", 1)) == [2, 3, 5]


def test_lookups_from_readings():
    lexicon = builtin_lexicon("nan")
    assert lexicon.characters("lang5")[0][0] == "人"
    assert "銀行" in lexicon.words_read(["gun5", "hang5"])
    positions = lexicon.positions("仔", "a2")
    assert positions["last"] > positions["middle"] > positions["first"]
    assert builtin_lexicon("nan").entries("矣")[0].neutral == (0,)
