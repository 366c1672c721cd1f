import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace

from tonemill.annotators.text.sandhi.apply import apply_sandhi
from tonemill.annotators.text.tags import TAGS
from tonemill.schemas.words import SpokenSyllable, Word

CHARACTERS = {"yi1": "一", "bu4": "不", "di4": "第", "shi2": "十", "kan4": "看", "yue4": "月"}


def words(notation):
    """`lau7-su1/Na e5/DE !ah4/T,`: a `!` marks a neutral tone, and a comma is punctuation."""
    parsed = []
    for written in notation.split():
        readings, _, tag = written.rstrip(",").partition("/")
        syllables = tuple(
            SpokenSyllable(CHARACTERS.get(r, "字"), r.lstrip("!"), "lexicon", neutral=r[0] == "!")
            for r in readings.split("-")
        )
        mark = "，" if written.endswith(",") else None
        parsed.append(Word("字", 0, 0, syllables, tag or None, punctuation_after=mark))
    return parsed


def syllables(notation, lang="nan"):
    return [s for word in apply_sandhi(words(notation), lang) for s in word.syllables]


def spoken(notation, lang="nan"):
    return " ".join(syllable.surface for syllable in syllables(notation, lang))


@pytest.mark.parametrize(
    ("citation", "general", "before_a"),
    [
        ("kam1", "kam7", "kam7"),
        ("kau2", "kau1", "kau1"),
        ("tiam3", "tiam2", "tiam1"),
        ("tik4", "tik8", "tik8"),
        ("ah4", "ah2", "ah1"),
        ("hi5", "hi7", "hi7"),
        ("bo7", "bo3", "bo7"),
        ("tshat8", "tshat4", "tshat4"),
        ("hioh8", "hioh3", "hioh7"),
    ],
)
def test_each_taigi_tone(citation, general, before_a):
    assert spoken(f"{citation}-thau5/Na") == f"{general} thau5"
    assert spoken(f"{citation}-a2/Na") == f"{before_a} a2"


@pytest.mark.parametrize(
    ("notation", "expected"),
    [
        ("gua2/Nh e5/DE tsheh4/Na", "gua1 e7 tsheh4"),
        ("a1-bu2/Na e5/DE tsheh4/Na", "a7 bu2 e7 tsheh4"),
        ("tsit8/Neu e5/Nf lang5/Na", "tsit4 e7 lang5"),
        ("tse1/Nep si7/SHI te5/Na", "tse1 si3 te5"),
        ("tsa1-hng1/Nd gua2/Nh lai5/VA", "tsa7 hng1 gua1 lai5"),
        ("i1/Nh beh4/D khi3/VCL tai5-pak4/Nc", "i7 beh1 khi1 tai7 pak4"),
        ("khi3-tshia1/Na", "khi2 tshia1"),
        ("tsau2/VA !khi3/VA", "tsau2 khi0"),
        ("ho2/VH, lai5/VA", "ho2 lai5"),
        ("ang5-ang5-ang5/VH", "ang9 ang7 ang5"),
        ("kiu2-kiu2-kiu2-kiu2/Neu", "kiu1 kiu1 kiu1 kiu2"),
    ],
)
def test_taigi_tone_groups(notation, expected):
    assert spoken(notation) == expected


def test_the_accents_differ_in_tone_5_and_each_allows_the_other():
    south, north = (syllables("tai5-pak4/Nc", lang)[0] for lang in ("nan", "nan-north"))
    assert (south.surface, south.other_surfaces) == ("tai7", ("tai3",))
    assert (north.surface, north.other_surfaces) == ("tai3", ("tai7",))


def test_only_doubtful_syllables_have_other_surfaces():
    found = syllables("ka1-ting5/Na kau3-iok8/Na tsin1/Dfa ho2/VH")
    assert [s.other_surfaces for s in found] == [(), ("ting3", "ting5"), (), (), (), ()]


@pytest.mark.parametrize(
    ("lang", "notation", "expected"),
    [
        ("hak-sixian", "mai24/VC xin24-sam24/Na", "mai11 xin11 sam24"),
        ("hak-sixian", "tang24/VE im24-ngog5/Na", "tang11 im11 ngog5"),
        ("hak-sixian", "a24-me24/Na hi55/VCL", "a11 me24 hi55"),
        ("hak-sixian", "gieu31-e31/Na", "gieu31 e11"),
        ("hak-nansixian", "ziim24-xien55/Na", "ziim11 xien55"),
        ("hak-hailu", "zhug5-shi53/Na", "zhug2 shi53"),
        ("hak-raoping", "ca55-mi53/Na", "ca53 mi53"),
        ("hak-zhaoan", "shui31-goo31/Na", "shui55 goo31"),
        ("cmn", "zhan3-lan3-guan3/Nc", "zhan2 lan2 guan3"),
        ("cmn", "xiao3/VH lao3-shu3/Na", "xiao3 lao2 shu3"),
        ("cmn", "hen3/Dfa hao3/VH de5/DE", "hen2 hao3 de0"),
        ("cmn", "bu4/D shi4/SHI bu4/D lai2/VA", "bu2 shi4 bu4 lai2"),
        ("cmn", "yi1/Neu ge4/Nf yi1/Neu tian1/Nf", "yi2 ge4 yi4 tian1"),
        ("cmn", "di4-yi1/Neu ci4/Nf yi1-yue4/Nd", "di4 yi1 ci4 yi1 yue4"),
        ("cmn", "kan4/VC yi1/Di kan4/VC", "kan4 yi0 kan4"),
        ("phones", "aa1 aa1", "aa1 aa1"),
    ],
)
def test_the_other_languages(lang, notation, expected):
    assert spoken(notation, lang) == expected


@pytest.mark.parametrize("source", ["given", "corrected"])
def test_a_settled_tone_is_kept(source):
    (word,) = words("lau7-su1/Na")
    settled = replace(word.syllables[0], surface="lau7", tone_source=source)
    (result,) = apply_sandhi([replace(word, syllables=(settled, word.syllables[1]))], "nan")
    assert result.syllables[0] == settled


def test_a_word_of_another_language_follows_its_own_rules():
    hakka, mandarin = words("mai24/VC shui3-guo3/Na")
    result = apply_sandhi([hakka, replace(mandarin, lang="cmn")], "hak-sixian")
    assert [s.surface for word in result for s in word.syllables] == ["mai24", "shui2", "guo3"]


ANY_SYLLABLE = st.builds(
    SpokenSyllable,
    text=st.sampled_from("一不字"),
    reading=st.sampled_from([None, "e5", "a2", "ah4", "gua2", "yi1", "bu4", "ma3", "sam24", "e31"]),
    neutral=st.booleans(),
)
ANY_WORD = st.builds(
    Word,
    text=st.just("字"),
    syllables=st.lists(ANY_SYLLABLE, min_size=1, max_size=3).map(tuple),
    pos=st.sampled_from([None, *sorted(TAGS)]),
    punctuation_after=st.sampled_from([None, None, "」", "。"]),
)


@given(st.lists(ANY_WORD, max_size=5), st.sampled_from(["nan", "hak-sixian", "cmn"]))
def test_sandhi_changes_only_tones_and_only_once(clause, lang):
    once = apply_sandhi(clause, lang)
    assert apply_sandhi(once, lang) == once
    for syllable in (s for word in once for s in word.syllables):
        letters = {
            form and form.rstrip("0123456789") for form in (syllable.reading, syllable.surface)
        }
        assert len(letters) == 1
        assert syllable.surface not in syllable.other_surfaces
