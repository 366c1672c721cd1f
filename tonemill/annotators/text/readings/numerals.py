"""Taigi numbers in Han characters, whose readings depend on their place in the number."""

import re
from collections.abc import Iterator

from tonemill.annotators.text.characters import LIST_COMMA

_COLLOQUIAL = dict(
    zip(
        "〇零一二兩三四五六七八九十百千萬億",
        "khong3 khong3 tsit8 nng7 nng7 sann1 si3 goo7 lak8 tshit4 peh4 kau2 tsap8 pah4 tshing1"
        " ban7 ik4".split(),
        strict=True,
    )
)
_LITERARY = dict(
    zip(
        "〇零一二三四五六七八九",
        "khong3 khong3 it4 ji7 sam1 su3 ngoo2 liok8 tshit4 pat4 kiu2".split(),
        strict=True,
    )
)
_LARGE_UNITS = ("百", "千", "萬", "億")
_NUMERAL = f"[{''.join(_COLLOQUIAL)}]"
_NUMBERS = re.compile(f"{_NUMERAL}(?:{LIST_COMMA}?{_NUMERAL})+|(?<=[第初])[一二]")


def numeral_readings(text: str) -> dict[int, str]:
    """The reading of each syllable of a clause that lies in a longer number or a list of them.

    `text` is the clause's key with the commas of its lists, which the indices do not count.
    """
    readings: dict[int, str] = {}
    for match in _NUMBERS.finditer(text):
        start = match.start() - text.count(LIST_COMMA, 0, match.start())
        readings.update(enumerate(_read(match[0]), start))
    return readings


def _read(numbers: str) -> Iterator[str]:
    for item in re.finditer(f"{_NUMERAL}+", numbers):
        digit_by_digit = len(item[0]) > 2 and _LITERARY.keys() >= set(item[0])
        for index, character in enumerate(item[0], item.start()):
            literary = digit_by_digit or (character in "一二" and not _counts(numbers, index))
            yield (_LITERARY if literary else _COLLOQUIAL)[character]


def _counts(numbers: str, index: int) -> bool:
    """一 and 二 count in 二百 and in 一兩 ("one or two"), but are the last digit in 四十二萬."""
    if numbers[index:].replace(LIST_COMMA, "") == "一兩":
        return True
    return numbers[index + 1 : index + 2] in _LARGE_UNITS and numbers[index - 1 : index] != "十"
