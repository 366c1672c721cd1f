"""The best path through the six labels of word segmentation."""

from collections.abc import Sequence

LABELS = ("S", "B1", "B2", "B3", "M", "E")
"""A word of one character, or the first three, the middle ones and the last of a longer word."""

_S, _B1, _B2, _B3, _M, _E = range(len(LABELS))
_IMPOSSIBLE = -(1 << 24)


def best_starts(scores: Sequence[tuple[int, ...]], transitions: list[list[int]]) -> list[bool]:
    """Whether a word begins at each character. Only the legal transitions are tried.

    A path is one number: its score, and below that a bit for each start, the first one highest.
    """
    size = len(scores)
    from_s, from_b1, from_b2, from_b3, from_m, from_e = transitions
    s_s, s_b1, e_s, e_b1 = (row[to] << size for row in (from_s, from_e) for to in (_S, _B1))
    b3_m, b3_e, m_m, m_e = (row[to] << size for row in (from_b3, from_m) for to in (_M, _E))
    b1_b2, b1_e = from_b1[_B2] << size, from_b1[_E] << size
    b2_b3, b2_e = from_b2[_B3] << size, from_b2[_E] << size
    s = b1 = b2 = b3 = m = e = _IMPOSSIBLE << size
    before_s = before_b1 = 0
    start = 1 << size
    for at_s, at_b1, at_b2, at_b3, at_m, at_e in scores:
        start >>= 1
        e = max(b1 + b1_e, b2 + b2_e, b3 + b3_e, m + m_e) + (at_e << size)
        m = max(b3 + b3_m, m + m_m) + (at_m << size)
        b3 = b2 + b2_b3 + (at_b3 << size)
        b2 = b1 + b1_b2 + (at_b2 << size)
        b1 = before_b1 + (at_b1 << size) + start
        s = before_s + (at_s << size) + start
        before_s, before_b1 = max(s + s_s, e + e_s), max(s + s_b1, e + e_b1)
    return [bit == "1" for bit in f"{max(s, e) % (1 << size):b}"]
