"""Taigi numbers in Han characters, whose readings depend on their place in the number."""

import re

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
_NUMBER = re.compile(f"[{''.join(_COLLOQUIAL)}]{{2,}}|(?<=[第初])[一二]")


def numeral_readings(key: str) -> dict[int, str]:
    """The reading at each index of a clause that lies in a number of several characters."""
    readings = {}
    for match in _NUMBER.finditer(key):
        number = match[0]
        digit_by_digit = len(number) > 2 and _LITERARY.keys() >= set(number)
        for offset, character in enumerate(number):
            counts_a_unit = number[offset + 1 : offset + 2] in _LARGE_UNITS
            ordinal = character in "一二" and not counts_a_unit and number[offset:] != "一兩"
            table = _LITERARY if digit_by_digit or ordinal else _COLLOQUIAL
            readings[match.start() + offset] = table[character]
    return readings
