"""Cut an unbroken run of letters into syllables, where its tone signs show how."""

import re
import unicodedata
from collections.abc import Callable
from itertools import pairwise

from tonemill.lexicons.spelling.scheme import Reading
from tonemill.lexicons.spelling.written import (
    BOPOMOFO,
    LONGEST_SYLLABLE,
    LOOK_ALIKES,
    SUPERSCRIPTS,
    TRAILING_MARKS,
)

Reader = Callable[[str], Reading | None]

_SIGN = re.compile(rf"[\d{SUPERSCRIPTS}{TRAILING_MARKS}{''.join(LOOK_ALIKES.values())}]")
_BOPOMOFO = re.compile(f"[{BOPOMOFO}]")


def ends_with_sign(spelling: str) -> bool:
    """Whether a digit or a tone mark closes this syllable, so that another may follow at once."""
    return _SIGN.match(spelling[-1:]) is not None


def starts_with_vowel(spelling: str) -> bool:
    return unicodedata.normalize("NFD", spelling[:1]).lower()[:1] in set("aeiou")


def cut_run(run: str, read: Reader, *, solid_words: bool) -> list[int] | None:
    """The offsets that bound the syllables of `tsiah8png7` or `nǐhǎo`, 0 and the end included.

    `solid_words` says that the orthography writes words unbroken, as Hanyu pinyin does, and so has
    a rule for `fāngàn`. Elsewhere a cut that could as well be moved is left to the lexicon.
    """
    bounds = _fewest_syllables(run, read)
    if bounds is None or _BOPOMOFO.search(run):
        return bounds
    readings = [read(run[start:end]) for start, end in pairwise(bounds)]
    # Without this, `café` and `ipad2` would be two syllables each.
    if not (readings[0] and readings[0].toned):
        return None
    for start, cut, end, after in zip(bounds, bounds[1:], bounds[2:], readings[1:], strict=False):
        assert after is not None
        if ends_with_sign(run[start:cut]):
            continue
        if not after.toned and not re.search("[aeiouv]", after.syllable.final):
            return None
        if solid_words:
            continue
        movable = any(
            read(run[start:other]) and read(run[other:end])
            for other in range(start + 1, end)
            if other != cut
        )
        if movable or starts_with_vowel(run[cut]):
            return None
    return bounds


def _fewest_syllables(run: str, read: Reader) -> list[int] | None:
    """Of cuts that are as few, those before a consonant win, and then the earliest."""
    best = {0: (0, 0, 0)}  # By end: syllables, cuts before a vowel, start of the last syllable.
    for start in range(len(run)):
        if start not in best or unicodedata.combining(run[start]):
            continue
        count, hiatuses, _ = best[start]
        hiatuses += starts_with_vowel(run[start]) and not ends_with_sign(run[start - 1])
        for end in range(start + 1, min(start + LONGEST_SYLLABLE, len(run)) + 1):
            cost = (count + 1, hiatuses, start)
            if (end not in best or cost < best[end]) and read(run[start:end]):
                best[end] = cost
    if len(run) not in best:
        return None
    bounds = [len(run)]
    while bounds[-1]:
        bounds.append(best[bounds[-1]][2])
    return bounds[::-1]
