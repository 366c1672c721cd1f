"""The best path through the six labels of word segmentation."""

from collections.abc import Sequence

from tonemill.annotators.text.segmentation.words import LABELS

_LEGAL_STEPS = [
    tuple(map(LABELS.index, step.split(">")))
    for step in "S>S S>B1 E>S E>B1 B1>B2 B1>E B2>B3 B2>E B3>M B3>E M>M M>E".split()
]
_IMPOSSIBLE = -(1 << 24)


def best_starts(scores: Sequence[Sequence[int]], transitions: list[list[int]]) -> list[bool]:
    """Whether a word begins at each character, given each one's score for each label.

    A path is one number: its score, and below that a bit for each start, the first one highest.
    The steps are written out, and without `max`, since this runs on every character.
    """
    size = len(scores)
    s_s, s_b1, e_s, e_b1, b1_b2, b1_e, b2_b3, b2_e, b3_m, b3_e, m_m, m_e = [
        transitions[label][following] << size for label, following in _LEGAL_STEPS
    ]
    s = b1 = b2 = b3 = m = e = _IMPOSSIBLE << size
    before_s = before_b1 = 0
    start = 1 << size
    for at_s, at_b1, at_b2, at_b3, at_m, at_e in scores:
        start >>= 1
        short = x if (x := b1 + b1_e) > (y := b2 + b2_e) else y
        long = x if (x := b3 + b3_e) > (y := m + m_e) else y
        e = (short if short > long else long) + (at_e << size)
        m = (x if (x := b3 + b3_m) > (y := m + m_m) else y) + (at_m << size)
        b3 = b2 + b2_b3 + (at_b3 << size)
        b2 = b1 + b1_b2 + (at_b2 << size)
        b1 = before_b1 + (at_b1 << size) + start
        s = before_s + (at_s << size) + start
        before_s = x if (x := s + s_s) > (y := e + e_s) else y
        before_b1 = x if (x := s + s_b1) > (y := e + e_b1) else y
    return [bit == "1" for bit in f"{max(s, e) % (1 << size):b}"]
