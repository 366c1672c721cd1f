"""Find the stretches of a text that may be syllables, by their characters alone."""

import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from tonemill.lexicons.language import Language
from tonemill.lexicons.spelling.written import BOPOMOFO, DOTS, LOOK_ALIKES, SUPERSCRIPTS

HYPHENS = "\u2010\u2011\uff0d-"
"""For `in`, or for the end of a character class."""

_LETTER = "A-Za-zÀ-ÖØ-öø-ɏɑɡḀ-ỿＡ-Ｚａ-ｚ"
_DIGIT = f"0-9０-９{SUPERSCRIPTS}₀-₉"
_MARK = "\u0300-\u036f"
_AFTER_O = f"(?:(?<=[oOóòôōǒŏőÓÒÔŌǑŎŐｏＯ])|(?<=[oO][{_MARK}]))"
_VERTICAL_LINE = "[ˈ|｜](?<=[^\\W\\d].)(?=[aiuAIU]?(?:ⁿ|nn)?[ptkhPTKH](?![a-mo-z]))"

_WITHIN_A_SYLLABLE = {
    # A full stop is the dot of o͘ only where no sentence could end.
    "nan": f"[ⁿᴺ]|{_VERTICAL_LINE}|{_AFTER_O}(?:[{DOTS}]"
    f"|\\.(?=[{HYPHENS}]+[{_LETTER}]|[hN]{{0,2}}[1-9](?![0-9])|[hNⁿ]+(?![{_LETTER}])|[,;!?]))",
    "hak": _VERTICAL_LINE,
    "cmn": "(?<=[nlNL][uU]):(?=[1-5]|[eE]|a?n[1-5])",
}

# Each alternative starts only where its stretch starts, which keeps the search linear.
_NEVER_SYLLABLES = (
    r"(?<![A-Za-z0-9])(?:[A-Za-z][A-Za-z0-9]*+://|www\.)[!-~]++"
    r"|(?<![A-Za-z0-9._+-])[A-Za-z0-9._+-]++@[A-Za-z0-9-]++(?:\.[A-Za-z0-9-]++)+"
    r"|(?<![A-Za-z0-9._-])(?:[A-Za-z0-9_-]++\.)+"
    r"(?:com|org|net|edu|gov|tw|txt|csv|tsv|pdf|docx?|xlsx?|html?|jpg|png(?![0-9])|wav|mp[34])"
    rf"(?![{_LETTER}{_MARK}0-9-])(?:/[!-~]*+)?"
    rf"|[A-Za-z]++['’](?:[stmd]|re|ve|ll)(?![{_LETTER}{_MARK}0-9])"
    r"|(?<![A-Za-z.])(?>(?:[A-Za-z]\.){2,})"
    r"|(?<!\S)`[!-_a-~]++`"
    r"|(?<![A-Za-z])(?:No\.(?=[0-9])|(?:v|[A-Z]++)[0-9]++(?:\.[0-9]++)+)"  # No.1, v1.2, PM2.5
    rf"|(?:[0-9]++m[²³]|CO2|[A-Z]{{1,2}}[₂₃])(?![{_LETTER}{HYPHENS}])"
    rf"|A[345](?![{_LETTER}{_DIGIT}{HYPHENS}])(?<![{HYPHENS}]..)"
)


class Run(NamedTuple):
    start: int
    end: int
    protected: bool
    """An address, a file name, an abbreviation, an English contraction or a code like A4."""


def find_runs(text: str, language: Language) -> Iterator[Run]:
    """Unbroken runs of letters, with their digits and tone marks. A bare number is none."""
    for match in _pattern(language).finditer(text):
        if match.lastgroup != "number":
            yield Run(*match.span(), protected=match.lastgroup == "protected")


@cache
def _pattern(language: Language) -> re.Pattern[str]:
    # Another Hakka dialect's mark belongs to its syllable too, which must not pass as unmarked.
    signs = LOOK_ALIKES if language.family == "hak" else language.usual[0].tones_by_sign
    trailing = "".join(mark + others for mark, others in LOOK_ALIKES.items() if mark in signs)
    inner = _WITHIN_A_SYLLABLE[language.family]
    if trailing:
        inner += f"|(?<=[{_LETTER}])(?:[{re.escape(trailing)}]| [ˊˇˋ])"
    # Groups are atomic, not possessive: early releases of Python 3.11 mismatch the latter.
    return re.compile(
        f"(?P<protected>{_NEVER_SYLLABLES})"
        f"|[{_DIGIT}]*+[{_LETTER}](?>(?:[{_LETTER}{_DIGIT}{_MARK}]|{inner})*)"
        f"|˙?[{BOPOMOFO}](?>(?:[{BOPOMOFO}{_MARK}ˊˇˋ˪˫˙ˉ]|[069](?![0-9]))*)"
        f"|(?P<number>[{_DIGIT}]++)"
    )
