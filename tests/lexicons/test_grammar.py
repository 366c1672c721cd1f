from pathlib import Path

import pytest

from tonemill.lexicons.languages import LANGUAGES, get_language
from tonemill.lexicons.phonetics import FinalClass, InitialClass
from tonemill.lexicons.romanized import diagnose, read_syllable

SPOKEN = [language for language in LANGUAGES.values() if language.schemes]


@pytest.mark.parametrize(
    ("lang", "scheme", "tone", "size"),
    [("nan", "poj", "", 877), ("hak-sixian", "tongyong", "", 673), ("cmn", "pinyin", "1", 411)],
)
def test_the_published_inventories_are_legal(lang, scheme, tone, size):
    listed = (Path(__file__).parent / f"data/{lang}-syllables.txt").read_text().split()
    assert len(listed) == size
    assert [s for s in listed if not read_syllable(s + tone, get_language(lang), scheme)] == []


@pytest.mark.parametrize("lang", ["nan", "hak-sixian", "cmn"])
def test_english_words_and_typos_are_not(lang):
    words = "weekend phone job shop with them from stop bike tsiahh kongg nnga".split()
    assert [word for word in words if read_syllable(word, get_language(lang))] == []


@pytest.mark.parametrize(
    ("lang", "written", "part", "nearest"),
    [
        ("nan", "thsinn", "initial", "tshinn1"),
        ("nan", "kogn2", "final", "kong2"),
        ("nan", "bím", "combination", "bin2"),
        ("nan", "chiáh", "tone", "tsiah4"),
        ("nan", "tâi2", "tone", "tai2"),
        ("hak-sixian", "shui31", "initial", "sui31"),
        ("hak-sixian", "id31", "tone", "id5"),
        ("hak-hailu", "tien35", "tone", "tien55"),
        ("cmn", "zhogn1", "final", "zhong1"),
    ],
)
def test_a_fault_names_the_part_and_the_nearest_syllable(lang, written, part, nearest):
    fault = diagnose(written, get_language(lang))
    assert (fault.part, str(fault.nearest)) == (part, nearest)


def test_a_legal_syllable_has_no_fault():
    taigi = get_language("nan")
    assert diagnose("chhiūⁿ", taigi) is None
    assert diagnose("AI", taigi) is None
    assert diagnose("zzz", taigi) is None
    assert taigi.grammar.fault(taigi.split("tshiunn7")) is None


@pytest.mark.parametrize(
    ("lang", "reading", "parts"),
    [
        ("nan", "nng7", ("n", "ng", "7")),
        ("nan", "ng5", ("", "ng", "5")),
        ("nan", "tsiah3", ("ts", "iah", "3")),
        ("nan", "xyq", ("", "xyq", "")),
        ("hak-dabu", "ngied21", ("ng", "ied", "21")),
        ("cmn", "yuanr2", ("", "yuanr", "2")),
        ("phones", "ah0", ("", "ah0", "")),
    ],
)
def test_split(lang, reading, parts):
    assert get_language(lang).split(reading) == parts


@pytest.mark.parametrize(
    ("lang", "final", "expected"),
    [
        ("nan", "iaunnh", FinalClass("i", "a", "h", nasal=True, checked=True)),
        ("nan", "ong", FinalClass("oo", "oo", "ng", nasal=True, checked=False)),
        ("nan", "uai", FinalClass("u", "a", "i", nasal=False, checked=False)),
        ("hak-sixian", "iid", FinalClass("ii", "ii", "t", nasal=False, checked=True)),
        ("cmn", "yuan", FinalClass("v", "a", "n", nasal=True, checked=False)),
        ("cmn", "ir", FinalClass("i", "i", "r", nasal=False, checked=False)),
        ("cmn", "ui", FinalClass("u", "e", "i", nasal=False, checked=False)),
    ],
)
def test_classes_of_finals(lang, final, expected):
    assert get_language(lang).phonetics.finals[final] == expected


def test_classes_of_initials():
    phonetics = get_language("nan").phonetics
    assert phonetics.initials["kh"] == InitialClass("stop", "velar", voiced=False, aspirated=True)
    assert phonetics.initial_sets()["place=velar"] == {"k", "kh", "g", "ng"}


@pytest.mark.parametrize("language", SPOKEN, ids=repr)
def test_classes_agree_with_the_grammar(language):
    grammar = language.grammar
    checked = language.phonetics.final_sets().get("checked", set())
    assert checked == set(filter(grammar.is_checked, grammar.finals))


def test_sounds():
    assert get_language("nan").sounds("tshiann2") == ("tɕʰ", "ĩ", "ã")
    assert get_language("hak-sixian").sounds("bag2") == ("p", "a", "k")
