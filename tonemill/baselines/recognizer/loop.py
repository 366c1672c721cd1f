"""The network in which any syllable may follow any other.

A syllable's inner states lead from its head (its first two sounds) to its tail (its last two).
From a tail, one state leads to a juncture of two sounds, and from there one state to a head. So
cross-syllable contexts cost a chain for each tail and sound, not for each pair of syllables.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from functools import cache
from itertools import count, product

import numpy as np

from tonemill.annotators.alignment.sounds import PAUSE, Sounds
from tonemill.baselines.recognizer.acoustics import Tying
from tonemill.baselines.recognizer.decoder import Chain, Decoder
from tonemill.baselines.recognizer.lattice import NOTHING, break_label
from tonemill.baselines.recognizer.units import (
    BREAKS,
    TIGHT_BREAKS,
    Unit,
    first_unit,
    inner_units,
    last_unit,
    pause_units,
)
from tonemill.schemas.words import BreakClass

# States change at no cost, so without these a long vowel falls into several syllables, and every
# closure before a stop is heard as a coda.
_SYLLABLE_WEIGHT = -35.0
_SOUND_WEIGHT = -22.0
_REST = "rest"


def syllable_loop(syllables: Sequence[Sounds], tying: Tying, *, breaks: bool) -> Decoder:
    """Syllables are labelled by their place. With `breaks`, each juncture has a class too."""
    loop = _Loop(syllables, tying)
    chains = [*loop.bodies(), loop.chain(_REST, _REST, pause_units(None))]
    repeats = np.ones(len(tying), np.bool_)
    if breaks:
        chains += [*loop.tight("BT0"), *loop.tight("BT1"), *loop.paused("BT2"), *loop.paused("BT3")]
        chains += loop.around(_REST, _REST, "BT3")
        repeats[tying.leaf(*pause_units("BT0"))] = False
    else:
        chains += [*loop.tight(None), *loop.around(_REST, _REST, None)]
    return Decoder(chains, loop.nodes[_REST], repeats)


def syllable_weight(sounds: Sounds) -> float:
    return _SYLLABLE_WEIGHT + _SOUND_WEIGHT * len(sounds)


class _Loop:
    def __init__(self, syllables: Sequence[Sounds], tying: Tying) -> None:
        self.nodes: dict[Hashable, int] = defaultdict(count().__next__)
        self._syllables, self._leaf = syllables, cache(tying.leaf)
        self._heads = sorted({sounds[:2] for sounds in syllables})
        self._tails = sorted({sounds[-2:] for sounds in syllables})

    def chain(
        self, source: Hashable, target: Hashable, units: Sequence[Unit], label: int = NOTHING
    ) -> Chain:
        columns = tuple(map(self._leaf, units))
        weight = syllable_weight(self._syllables[label]) if label >= 0 else 0.0
        return Chain(self.nodes[source], self.nodes[target], columns, label, weight)

    def bodies(self) -> Iterator[Chain]:
        for label, own in enumerate(self._syllables):
            yield self.chain(("head", own[:2]), ("tail", own[-2:]), inner_units(own), label)

    def tight(self, kind: BreakClass | None) -> Iterator[Chain]:
        """Junctures at which two syllables hear each other."""
        label = _label(kind)
        for tail, right in product(self._tails, sorted({head[0] for head in self._heads})):
            ends, last = (("tail", tail), (tail[-1], kind, right)), last_unit(tail, right, kind)
            yield self.chain(*ends, [last], label)
            if kind in TIGHT_BREAKS:
                yield self.chain(*ends, [last, *pause_units(kind)], label)
        for left, head in product(sorted({tail[-1] for tail in self._tails}), self._heads):
            yield self.chain((left, kind, head[0]), ("head", head), [first_unit(head, left, kind)])

    def paused(self, kind: BreakClass) -> Iterator[Chain]:
        yield self.chain(("before", kind), ("after", kind), pause_units(kind))
        yield from self.around(("before", kind), ("after", kind), kind)

    def around(self, before: Hashable, after: Hashable, kind: BreakClass | None) -> Iterator[Chain]:
        """From every tail to the node before a pause, and from the one after it to every head."""
        for tail in self._tails:
            yield self.chain(("tail", tail), before, [last_unit(tail, PAUSE, kind)], _label(kind))
        for head in self._heads:
            yield self.chain(after, ("head", head), [first_unit(head, PAUSE, kind)])


def _label(kind: BreakClass | None) -> int:
    return break_label(BREAKS.index(kind)) if kind else NOTHING
