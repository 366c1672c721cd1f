"""How a number is said, as a string of symbols that each stand for one syllable.

Han characters are read as in counting. ASCII digits are read as in a list of digits, which in
Taigi is the literary reading: 21 is `2十1`, jī-tsa̍p-it.
"""

import re
from dataclasses import dataclass
from functools import cache

from tonemill.lexicons.dictionaries.lexicon import builtin_lexicon

COUNTING = "零一二三四五六七八九"
LONGEST_COUNT = 16
_PLACES = ("千", "百", "十", "")
_MYRIADS = ("", "萬", "億", "兆")

# Where a numeral is not read as the dictionary reads its character alone.
_TAIGI = {
    item[0]: item[1:]
    for item in """0khong3 1it4 3sam1 4su3 5ngoo2 6liok8 7tshit4 8pat4 9kiu2
    零khong3 一tsit8 四si3 加ka1 乘sing5""".split()
}
_WORD = re.compile("等於|平方|美金|英鎊|歐元|[公毫].|.")  # A unit is looked up whole.
_SIMPLIFIED = str.maketrans("萬億兩點負號歐鎊減於", "万亿两点负号欧镑减于")


@dataclass(frozen=True)
class Numerals:
    lang: str
    simplified: bool = False

    @property
    def is_taigi(self) -> bool:
        return self.lang.startswith("nan")

    def count(self, digits: str) -> str:
        """A quantity: 2 is 兩, and so is the 2 of 200."""
        if len(digits) > LONGEST_COUNT:
            return digits
        if int(digits) == 2:
            return "兩"
        said, skipped = "", False
        for power in reversed(range(len(_MYRIADS))):
            myriad = int(digits) // 10_000**power % 10_000
            if myriad:
                zero = "零" if said and (skipped or myriad < 1000) else ""
                said += zero + self._myriad(myriad, not said, bool(power)) + _MYRIADS[power]
            skipped = not myriad
        return said or "零"

    def label(self, digits: str) -> str:
        """A place in a series, such as an ordinal or a month: 1 and 2 are no quantities."""
        said = self.count(digits)
        return {"一": "1", "兩": "2"}.get(said, said)

    def syllables(self, said: str) -> list[tuple[str, str | None]]:
        """The character and reading of each symbol."""
        readings = (r for word in _WORD.findall(said) for r in _readings(self.lang, word))
        return list(zip(map(self._character, said), readings, strict=True))

    def _myriad(self, value: int, leading: bool, multiplied: bool) -> str:
        if value < 3 and (multiplied or leading):
            return "一兩"[value - 1]
        said, skipped = "", False
        for digit, place in zip(map(int, f"{value:04d}"), _PLACES, strict=True):
            if digit:
                said += "零" if said and skipped else ""
                short_teen = (leading and not said) or (self.is_taigi and value % 10 > 0)
                if not (digit == 1 and place == "十" and short_teen):
                    said += _digit(digit, place)
                said += place
            skipped = not digit
        return said

    def _character(self, symbol: str) -> str:
        character = _han(symbol)
        if character == "零" and self.is_taigi:
            return "空"
        return character.translate(_SIMPLIFIED) if self.simplified else character


def _digit(digit: int, place: str) -> str:
    if digit > 2:
        return COUNTING[digit]
    return "一兩"[digit - 1] if place in ("千", "百") else str(digit)


def _han(symbol: str) -> str:
    return COUNTING[int(symbol)] if symbol.isdecimal() else symbol


@cache
def _readings(lang: str, word: str) -> tuple[str | None, ...]:
    if lang.startswith("nan") and word in _TAIGI:
        return (_TAIGI[word],)
    if listed := builtin_lexicon(lang).readings(_han(word)):
        return listed[0]
    return tuple(_readings(lang, symbol)[0] for symbol in word) if len(word) > 1 else (None,)
