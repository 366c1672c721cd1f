import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tonemill.lexicons.conversion import convert
from tonemill.lexicons.languages import LANGUAGES, get_language
from tonemill.lexicons.romanized import Spelled, read_syllable, scan
from tonemill.lexicons.spelling.written import take_apart
from tonemill.lexicons.syllable import Syllable

READABLE = [
    (language, scheme)
    for language in LANGUAGES.values()
    for scheme in language.schemes
    if scheme.readable and language.code != "nan-north"
]
SYLLABLES = {language: list(language.grammar.syllables()) for language in LANGUAGES.values()}


def is_merged(syllable, scheme):
    """Whether the scheme spells this syllable as it does another."""
    merged = {
        "tongyong": syllable.final in ("or", "orh", "ior", "iorh"),
        "bopomofo": syllable.final in ("or", "orh", "ior", "iorh", "wong", "wongr"),
    }
    no_palatals = scheme.name in ("pfs", "pfs-number", "tongyong") and syllable[:2] == ("x", "en")
    return merged.get(scheme.name) or no_palatals


@pytest.mark.parametrize(
    ("language", "scheme"), READABLE, ids=[f"{one.code}-{other.name}" for one, other in READABLE]
)
def test_every_syllable_and_tone_comes_back(language, scheme):
    for syllable in SYLLABLES[language]:
        spelling = scheme.spell(syllable)
        if spelling is None:
            assert scheme.name.startswith("pfs")
            assert language.code != "hak-sixian" or syllable.final == "er"
        elif not is_merged(syllable, scheme):
            assert scheme.read(take_apart(spelling)).syllable == syllable, spelling


@given(st.data())
def test_a_sentence_comes_back_with_its_capital_hyphens_and_spaces(data):
    language, scheme = data.draw(st.sampled_from([p for p in READABLE if p[1].has_capitals]))
    held = st.sampled_from(SYLLABLES[language]).filter(
        lambda syllable: (
            syllable.initial and scheme.spell(syllable) and not is_merged(syllable, scheme)
        )
    )
    gaps = st.sampled_from(["-", "--", " ", ", ", " 食 "])
    pairs = data.draw(st.lists(st.tuples(held, gaps), min_size=1, max_size=6))
    text = "".join(f"{syllable}{gap}" for syllable, gap in pairs).capitalize()
    tables = {"nan": "tailo-number", "hak": "pinyin-value", "cmn": "pinyin-number"}[language.family]
    written = convert(text, lang=language.code, source=tables, to=scheme.name)
    for form in ("NFC", "NFD"):
        typed = unicodedata.normalize(form, written)
        assert convert(typed, lang=language.code, source=scheme.name, to=tables) == text
    assert convert(written, lang=language.code, source=scheme.name, to=scheme.name) == written


@pytest.mark.parametrize(
    ("lang", "surface", "scheme", "spelling"),
    [
        ("nan", "tsiah3", "tailo", "tsiàh"),
        ("nan", "ah0", "poj", "ah"),
        ("nan", "ah0", "tailo-number", "ah0"),
        ("nan", "tshiunn", "poj", "chhiuⁿ"),
        ("hak-hailu", "shui33", "pinyin", "shui+"),
        ("hak-zhaoan", "ca33", "pinyin", "ca33"),
        ("hak-hailu", "shui24", "pfs", "shui24"),
        ("cmn", "de0", "bopomofo", "˙ㄉㄜ"),
    ],
)
def test_surface_forms_can_be_spelled(lang, surface, scheme, spelling):
    language = get_language(lang)
    assert language.spell(language.split(surface), scheme) == spelling


def test_scanning_gives_spans_and_flags():
    assert scan("伊Cháu--chhut-khì, Zoom 3 lah0", get_language("nan")) == [
        Spelled(1, 5, Syllable("ts", "au", "2"), toned=True, case="title"),
        Spelled(7, 12, Syllable("tsh", "ut", "4"), neutral=True),
        Spelled(13, 16, Syllable("kh", "i", "3"), neutral=True, toned=True),
        Spelled(18, 22),
        Spelled(25, 29, Syllable("l", "ah", "4"), neutral=True, toned=True, tone_known=False),
    ]


def test_one_syllable_is_read_only_when_it_is_alone():
    taigi = get_language("nan")
    assert read_syllable("--ah", taigi).neutral
    assert [read_syllable(text, taigi) for text in ("", "a-má", "a食", "ah2")] == [None] * 4
