"""Prosodic words tend to last two or three syllables, whatever the words of the grammar do."""

import numpy as np

from tonemill.schemas.arrays import Floats

CERTAIN = 12.0
"""Log odds of a boundary that nothing may remove, such as a pause."""

SIZES = np.log([0.25, 2.0, 1.5, 0.5, 0.2, 0.1])
"""The weight of a prosodic word of one syllable, of two, and so on."""


def with_rhythm(odds: Floats) -> Floats:
    """The log odds of a boundary after each syllable, over all ways of grouping the syllables.

    `odds` is the evidence at each juncture by itself. The last syllable always ends a group.
    """
    count, reach = len(odds), len(SIZES)
    before, after = np.full((2, count + 1), -np.inf)
    before[0] = after[count] = 0.0
    for end in range(1, count + 1):
        starts = before[max(end - reach, 0) : end][::-1]
        before[end] = odds[end - 1] + np.logaddexp.reduce(starts + SIZES[: len(starts)])
    for start in range(count - 1, -1, -1):
        ends = after[start + 1 : start + reach + 1] + odds[start : start + reach]
        after[start] = np.logaddexp.reduce(ends + SIZES[: len(ends)])
    chance = np.clip(np.exp(before + after - before[count])[1:], 1e-4, 1 - 1e-4)
    result: Floats = np.log(chance / (1 - chance))
    return result
