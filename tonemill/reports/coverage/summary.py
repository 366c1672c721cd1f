"""From counts to what a corpus builder wants to know. `Coverage` is the JSON that is printed."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from itertools import product

from msgspec import Struct

from tonemill.annotators.text.normalization.characters import ONLY_HAN
from tonemill.lexicons.dictionaries.lexicon import Lexicon
from tonemill.lexicons.languages import get_language
from tonemill.lexicons.syllable import Syllable
from tonemill.reports.coverage.tally import Tally, Use

FORMAT = 1

_NUMERAL = re.compile("第?[〇零空一二兩两三四五六七八九十百千萬万億亿]+")
_LEAST_SHARE = 0.05  # Of a character's words, for a reading to count as a real alternative.
_LEAST_TONE_SHARE = 0.002  # Of the lexicon's syllables: rarer tones are regional or spoken forms.

Key = tuple[str, str]
"""A language and a word."""


class UnknownWord(Struct, frozen=True):
    word: str
    lang: str
    count: int
    example: str
    proposed: str | None
    """The reading that it got most often; None if some syllable has none."""


class AmbiguousWord(Struct, frozen=True):
    word: str
    lang: str
    count: int
    """Its uses whose reading was left to tonemill."""
    example: str
    readings: dict[str, int]
    """Each listed reading, with how often it was chosen."""


class Inventory(Struct, frozen=True):
    """Units that the lexicon's words have."""

    total: int
    missing: list[str]
    """Those that the corpus lacks, the commonest in the lexicon first."""


class Sounds(Struct, frozen=True):
    syllables: Inventory
    """Without their tones."""
    initials: Inventory
    finals: Inventory
    tone_pairs: Inventory


class Coverage(Struct, frozen=True, kw_only=True):
    """Shares are from 0 to 1, and None for a text without words."""

    format: int = FORMAT
    tokens: int
    types: int
    token_coverage: float | None
    type_coverage: float | None
    unknown: list[UnknownWord]
    ambiguous: list[AmbiguousWord]
    sounds: dict[str, Sounds]
    """By language."""


def summarize(tally: Tally, lexicon_of: Callable[[str], Lexicon]) -> Coverage:
    """Phones are no words of any lexicon, and are left out."""
    langs = sorted({use.lang for use in tally.uses} - {"phones"})
    lexicons = {lang: lexicon_of(lang) for lang in langs}
    uses = Counter({use: n for use, n in tally.uses.items() if use.lang in lexicons})
    unknown = _by_word({u: n for u, n in uses.items() if not _is_known(u, lexicons[u.lang])})
    open_choices = _by_word({use: n for use, n in uses.items() if not use.settled})
    tokens, types = uses.total(), len({(use.lang, use.text) for use in uses})
    unknown_tokens = sum(readings.total() for readings in unknown.values())
    return Coverage(
        tokens=tokens,
        types=types,
        token_coverage=1 - unknown_tokens / tokens if tokens else None,
        type_coverage=1 - len(unknown) / types if types else None,
        unknown=[
            UnknownWord(word, lang, seen.total(), tally.examples[lang, word], _commonest(seen))
            for (lang, word), seen in unknown.items()
        ],
        ambiguous=list(_ambiguous(open_choices, lexicons, tally.examples)),
        sounds={lang: _sounds(tally, lexicon) for lang, lexicon in lexicons.items()},
    )


def _is_known(use: Use, lexicon: Lexicon) -> bool:
    if use.listed or use.text in lexicon or _NUMERAL.fullmatch(use.text):
        return True
    # The Mandarin dictionary lists few of the words whose characters leave no choice.
    if use.lang == "cmn" and all(len(_alternatives(c, lexicon, Counter())) == 1 for c in use.text):
        return True
    # A romanized word, or one with the suffix 兒, is known by its sounds or by its stem.
    in_letters = not ONLY_HAN.fullmatch(use.text)
    if in_letters and all(use.readings):
        return bool(lexicon.words_read([reading or "" for reading in use.readings]))
    return len(use.readings) < len(use.text) and use.text.rstrip("兒儿") in lexicon


def _by_word(uses: Mapping[Use, int]) -> dict[Key, Counter[str]]:
    """How often each word got each reading, the commonest word first. No reading is ""."""
    words: dict[Key, Counter[str]] = {}
    for use, count in uses.items():
        reading = "-".join(filter(None, use.readings)) if all(use.readings) else ""
        words.setdefault((use.lang, use.text), Counter())[reading] += count
    return dict(sorted(words.items(), key=lambda item: (-item[1].total(), item[0])))


def _commonest(readings: Counter[str]) -> str | None:
    return max(sorted(filter(None, readings)), key=readings.__getitem__, default=None)


def _ambiguous(
    words: Mapping[Key, Counter[str]], lexicons: Mapping[str, Lexicon], examples: Mapping[Key, str]
) -> Iterator[AmbiguousWord]:
    for (lang, word), chosen in words.items():
        readings = {r: chosen[r] for r in _alternatives(word, lexicons[lang], chosen)}
        if len(readings) > 1:
            yield AmbiguousWord(word, lang, chosen.total(), examples[lang, word], readings)


def _alternatives(word: str, lexicon: Lexicon, chosen: Counter[str]) -> list[str]:
    """Once the user's own lexicon has a word, only its readings are in question."""
    entries = lexicon.entries(word)
    own = [entry for entry in entries if entry.layer == "own"]
    listed = list(dict.fromkeys("-".join(entry.readings) for entry in own or entries))
    if own or len(word) > 1:
        return listed
    in_words = Counter(dict(lexicon.character_readings(word)))
    least = max(_LEAST_SHARE * in_words.total(), 2)
    return [r for rank, r in enumerate(listed) if not rank or chosen[r] or in_words[r] >= least]


def _sounds(tally: Tally, lexicon: Lexicon) -> Sounds:
    language = get_language(lexicon.lang)
    listed = {language.split(reading): n for reading, n in lexicon.syllables().items()}
    uses = (use for use in tally.uses if use.lang == lexicon.lang)
    heard = {language.split(reading) for use in uses for reading in use.readings if reading}

    def inventory(unit: Callable[[Syllable], str]) -> Inventory:
        units: Counter[str] = Counter()
        for syllable, count in listed.items():
            units[unit(syllable)] += count
        del units[""]
        missing = units.keys() - set(map(unit, heard))
        return Inventory(len(units), sorted(missing, key=lambda name: (-units[name], name)))

    return Sounds(
        syllables=inventory(lambda syllable: syllable.initial + syllable.final),
        initials=inventory(lambda syllable: syllable.initial),
        finals=inventory(lambda syllable: syllable.final),
        tone_pairs=_tone_pairs(tally, lexicon.lang, listed),
    )


def _tone_pairs(tally: Tally, lang: str, listed: Mapping[Syllable, int]) -> Inventory:
    counts: Counter[str] = Counter()
    for syllable, count in listed.items():
        counts[syllable.tone] += count
    tones = [tone for tone, n in counts.most_common() if n >= _LEAST_TONE_SHARE * counts.total()]
    missing = [f"{a}+{b}" for a, b in product(tones, tones) if not tally.tone_pairs[lang, a, b]]
    return Inventory(len(tones) ** 2, missing)
