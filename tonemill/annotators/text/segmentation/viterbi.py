"""The best path through the six labels of word segmentation."""

import math
from collections.abc import Iterable

LABELS = ("S", "B1", "B2", "B3", "M", "E")
"""A word of one character, or the first three, the middle ones and the last of a longer word."""

_S, _B1, _B2, _B3, _M, _E = range(len(LABELS))


def best_starts(scores: Iterable[tuple[int, ...]], transitions: list[list[int]]) -> list[bool]:
    """Whether a word begins at each character. Only the legal transitions are tried.

    A path is (score, starts), and its starts are the bits of a number, the first one highest.
    """
    from_s, from_b1, from_b2, from_b3, from_m, from_e = transitions
    s = b1 = b2 = b3 = m = e = (-math.inf, 0)
    before_s = before_b1 = (0.0, 0)
    for at_s, at_b1, at_b2, at_b3, at_m, at_e in scores:
        before_m = max((b3[0] + from_b3[_M], b3[1]), (m[0] + from_m[_M], m[1]))
        before_e = max(
            (b1[0] + from_b1[_E], b1[1]),
            (b2[0] + from_b2[_E], b2[1]),
            (b3[0] + from_b3[_E], b3[1]),
            (m[0] + from_m[_E], m[1]),
        )
        b3 = b2[0] + from_b2[_B3] + at_b3, 2 * b2[1]
        b2 = b1[0] + from_b1[_B2] + at_b2, 2 * b1[1]
        b1 = before_b1[0] + at_b1, 2 * before_b1[1] + 1
        s = before_s[0] + at_s, 2 * before_s[1] + 1
        m = before_m[0] + at_m, 2 * before_m[1]
        e = before_e[0] + at_e, 2 * before_e[1]
        before_s = max((s[0] + from_s[_S], s[1]), (e[0] + from_e[_S], e[1]))
        before_b1 = max((s[0] + from_s[_B1], s[1]), (e[0] + from_e[_B1], e[1]))
    return [bit == "1" for bit in f"{max(s, e)[1]:b}"]
