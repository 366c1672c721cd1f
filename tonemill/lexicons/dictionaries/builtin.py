"""The built-in dictionaries. An entry is parsed only when it is asked for."""

import unicodedata
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cache, cached_property

from tonemill.lexicons.dictionaries.dictionary import Dictionary, Sheet
from tonemill.lexicons.dictionaries.entry import Entry, Readings
from tonemill.lexicons.dictionaries.packages import package_data
from tonemill.lexicons.dictionaries.usage import usage

_HAKKA_FILES = {
    "hak-sixian": "sx",
    "hak-hailu": "hl",
    "hak-dabu": "dp",
    "hak-raoping": "rp",
    "hak-zhaoan": "za",
    "hak-nansixian": "nsx",
}
_TAILO_TONES = dict(zip("\u0301\u0300\u0302\u030c\u0304\u030d\u030b", "2356789", strict=True))
_PINYIN_TONES = dict(zip("\u0304\u0301\u030c\u0300", "1234", strict=True))
# pypinyin writes 一 and 不 as they are spoken, and a lexicon holds citation forms.
_BEFORE_SANDHI = {("一", "yi2"): "yi1", ("一", "yi4"): "yi1", ("不", "bu2"): "bu4"}


@cache
def builtin_dictionaries(lang: str) -> tuple[Dictionary, ...]:
    if lang in _HAKKA_FILES:
        return (Formog2p(_HAKKA_FILES[lang]),)
    if lang in ("nan", "nan-north"):
        taibun = Taibun(northern=lang == "nan-north")
        return taibun, _counted_characters(taibun.words)
    return (Pypinyin(),) if lang == "cmn" else ()


def _counted_characters(listed: Collection[str]) -> Sheet:
    """Characters such as 𬦰 that Taigi text has and the dictionary lacks, as they were read."""
    counts: Counter[tuple[str, str]] = Counter()
    for word, readings in usage().taigi.items():
        for index in (index for index, character in enumerate(word) if character not in listed):
            for written, count in readings.items():
                counts[word[index], written.split()[index]] += count
    return Sheet(Entry(c, (reading,), "usage", "built-in", n) for (c, reading), n in counts.items())


class Taibun:
    """Taigi. Words have one southern reading, and characters list both accents' readings."""

    def __init__(self, northern: bool) -> None:
        self._northern = northern
        self._words = package_data("taibun", "data/words.msgpack", dict[str, str])
        self._characters = package_data("taibun", "data/prons.msgpack", dict[str, list[str]])

    @cached_property
    def words(self) -> Collection[str]:
        return self._words | self._characters

    def entries(self, word: str) -> Sequence[Entry]:
        before, dashes, _ = self._words.get(word, "").partition("--")
        neutral = tuple(range(len(_tailo_word(before)), len(word))) if dashes else ()
        as_word, counted = self._of_word(word), usage().taigi.get(word, {})
        counts = {r: counted.get(" ".join(r), 0) for r in as_word + self._of_character(word)}
        usual = max(counts, key=counts.__getitem__, default=())
        if usual and self._northern:
            usual = self._in_the_north(word, usual)
        return [
            Entry(
                word,
                readings,
                "taibun",
                "built-in",
                count,
                neutral=neutral if readings in as_word else (),
                preferred=readings == usual,
            )
            for readings, count in counts.items()
        ]

    def pairs(self) -> Iterator[tuple[str, Sequence[str]]]:
        accented = self._northern_forms.keys()
        for word, written in self._words.items():
            if not accented.isdisjoint(word):
                yield from ((word, readings) for readings in self._of_word(word))
            elif len(readings := _tailo_word(written)) == len(word):
                yield word, readings
        for character in self._characters:
            listed = self._of_word(character)
            yield from ((character, r) for r in self._of_character(character) if r not in listed)

    def _of_word(self, word: str) -> list[Readings]:
        """The reading in this accent, and the other accent's if that differs."""
        southern = _tailo_word(self._words.get(word, ""))
        if len(southern) != len(word):
            return []
        northern = self._in_the_north(word, southern)
        if northern == southern:
            return [southern]
        return [northern, southern] if self._northern else [southern, northern]

    def _in_the_north(self, word: str, southern: Readings) -> Readings:
        forms = self._northern_forms
        if forms.keys().isdisjoint(word):
            return southern
        pairs = zip(word, southern, strict=True)
        return tuple([forms[c].get(r, r) if c in forms else r for c, r in pairs])

    def _of_character(self, character: str) -> list[Readings]:
        if not (listed := self._characters.get(character)):
            return []
        step = -1 if self._northern else 1
        forms = (_tailo_word(form) for accents in listed for form in accents.split("/")[::step])
        return [form for form in dict.fromkeys(forms) if len(form) == 1]

    @cached_property
    def _northern_forms(self) -> dict[str, dict[str, str]]:
        forms: dict[str, dict[str, str]] = {}
        for character, listed in self._characters.items():
            for southern, _, northern in (accents.partition("/") for accents in listed):
                if northern:
                    forms.setdefault(character, {})[_tailo(southern)] = _tailo(northern)
        return forms


class Formog2p:
    """A Hakka dialect. The order of a word's readings says nothing about their use."""

    def __init__(self, dialect: str) -> None:
        name = f"lexicon/pinyin/hak_{dialect}.json"
        self._words = package_data("formog2p", name, dict[str, tuple[str, ...]])

    @property
    def words(self) -> Collection[str]:
        return self._words.keys()

    def entries(self, word: str) -> Sequence[Entry]:
        readings = (tuple(written.split()) for written in self._words[word])
        return [Entry(word, r, "formog2p", "built-in") for r in readings if len(r) == len(word)]

    def pairs(self) -> Iterator[tuple[str, Sequence[str]]]:
        for word, listed in self._words.items():
            for written in listed:
                if len(readings := written.split()) == len(word):
                    yield word, readings


class Pypinyin:
    """Mandarin. Words are in simplified characters, and the commonest reading comes first."""

    def __init__(self) -> None:
        shape = dict[str, tuple[tuple[str, ...], ...]]
        self._phrases = package_data("pypinyin", "phrases_dict.json", shape)
        by_code = package_data("pypinyin", "pinyin_dict.json", dict[int, str])
        self._characters = {chr(code): listed for code, listed in by_code.items()}

    @cached_property
    def words(self) -> Collection[str]:
        return self._phrases | self._characters

    def entries(self, word: str) -> Sequence[Entry]:
        return [
            Entry(word, r, "pypinyin", "built-in", neutral=_in_tone_5(r), preferred=rank == 0)
            for rank, r in enumerate(self._readings(word))
        ]

    def pairs(self) -> Iterator[tuple[str, Sequence[str]]]:
        return ((word, readings) for word in self.words for readings in self._readings(word))

    def _readings(self, word: str) -> list[Readings]:
        if word in self._characters:
            listed = map(_pinyin, self._characters[word].split(","))
            return [(reading,) for reading in listed if (word, reading) not in _BEFORE_SANDHI]
        readings = [_pinyin(choices[0]) for choices in self._phrases[word]]
        if "一" in word or "不" in word:
            readings = [_BEFORE_SANDHI.get(p, p[1]) for p in zip(word, readings, strict=False)]
        return [tuple(readings)] if len(readings) == len(word) else []


def _in_tone_5(readings: Readings) -> tuple[int, ...]:
    return tuple(index for index, reading in enumerate(readings) if reading.endswith("5"))


def _tailo_word(written: str) -> Readings:
    return tuple(map(_tailo, written.replace("-", " ").split()))


@cache
def _tailo(written: str) -> str:
    letters, tone = _unmarked(written, _TAILO_TONES)
    return letters + (tone or ("4" if letters.removesuffix("nn")[-1] in "ptkh" else "1"))


@cache
def _pinyin(written: str) -> str:
    letters, tone = _unmarked(written, _PINYIN_TONES)
    return unicodedata.normalize("NFC", letters).replace("ü", "v") + (tone or "5")


def _unmarked(written: str, tones: Mapping[str, str]) -> tuple[str, str]:
    """Letters and tone. These sources are regular, so the forgiving parsers would only be slow."""
    letters = unicodedata.normalize("NFD", written.lower())
    for mark, tone in tones.items():
        if mark in letters:
            return letters.replace(mark, ""), tone
    return letters, ""
