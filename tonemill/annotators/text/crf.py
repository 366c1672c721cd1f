"""Linear-chain CRFs: trained by crfsuite, and stored and run as tables of weights.

Running them here is faster than a call into crfsuite, and it lets a path be constrained.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import chain
from pathlib import Path
from struct import Struct as Layout
from tempfile import TemporaryDirectory
from typing import Annotated

from msgspec import Meta, Struct

UNIT = 50
"""Weights are whole numbers, in fiftieths."""

_LANE_BITS = 16
_HALF, _FULL = 0x8000, 0xFFFF
_SMALLEST_WEIGHT = 2
_LARGEST_WEIGHT = 10 * UNIT  # So that 65 attributes cannot overflow a lane.

Features = list[list[str]]
"""The attributes of each item of a sequence. An attribute's first letter names its template."""
Sequences = Iterable[tuple[Features, Sequence[str]]]
"""Training examples, each with the label of each item."""
Weight = Annotated[int, Meta(ge=-_LARGEST_WEIGHT, le=_LARGEST_WEIGHT)]


class CrfWeights(Struct, frozen=True):
    states: dict[str, dict[str, Weight]]
    """By label, the weight of each attribute."""
    transitions: dict[str, dict[str, Weight]]
    """By label, the weight of each label after it."""


class Crf:
    """An attribute's weights for all labels are packed into one integer, 16 bits to a label.

    So one `sum` scores every label at once, and sums can be cached and added.
    """

    def __init__(self, weights: CrfWeights, labels: Sequence[str]) -> None:
        self.transitions = [
            [weights.transitions.get(label, {}).get(following, 0) for following in labels]
            for label in labels
        ]
        packed: dict[str, int] = {}
        for lane, label in enumerate(labels):
            for attribute, weight in weights.states.get(label, {}).items():
                packed[attribute] = packed.get(attribute, 0) + (weight << lane * _LANE_BITS)
        self._weights_of = packed.get
        self._layout = Layout(f"<{len(labels)}H")
        self._ones = sum(1 << lane * _LANE_BITS for lane in range(len(labels)))
        # Starting each lane halfway keeps a negative sum from borrowing from the next.
        self._halfway = _HALF * self._ones

    def weigh(self, attributes: Iterable[str]) -> int:
        return sum(filter(None, map(self._weights_of, attributes)))

    def scores(self, weighed: int) -> tuple[int, ...]:
        """Each label's score, up to a constant."""
        return self._layout.unpack((weighed + self._halfway).to_bytes(self._layout.size, "little"))

    def near_best(self, weighed: int, margin: int, guess: int) -> dict[int, int]:
        """The scores of the lanes that come within `margin` of the best.

        Few do, so rather than unpack all, one subtraction finds those near the lane `guess`:
        only their top bits stay set. A poor guess costs time and changes nothing.
        """
        lanes = weighed + self._halfway
        best = lanes >> guess * _LANE_BITS & _FULL
        flags = (lanes - (best - margin + 1 - _HALF) * self._ones) & self._halfway
        near, guessed = {}, best
        while flags:
            shift = flags.bit_length() - _LANE_BITS
            flags ^= _HALF << shift
            score = near[shift // _LANE_BITS] = lanes >> shift & _FULL
            if score > best:
                best = score
        if best == guessed:
            return near
        return {lane: score for lane, score in near.items() if score > best - margin}


def fit_crf(
    sequences: Sequences,
    *,
    l1: float,
    l2: float,
    iterations: int,
    min_count: int = 1,
) -> CrfWeights:
    """L-BFGS with an elastic net. Attributes met fewer than `min_count` times are left out."""
    import pycrfsuite

    held = list(sequences)
    counts = Counter(chain.from_iterable(item for features, _ in held for item in features))
    # crfsuite reports its weights as text, so it is given numbers in place of the attributes.
    attributes = [attribute for attribute, count in counts.items() if count >= min_count]
    numbers = {attribute: str(number) for number, attribute in enumerate(attributes)}
    trainer = pycrfsuite.Trainer(verbose=False)
    trainer.set_params(
        {"c1": l1, "c2": l2, "max_iterations": iterations, "feature.possible_transitions": True}
    )
    for features, labels in held:
        trainer.append([list(filter(None, map(numbers.get, item))) for item in features], labels)
    with TemporaryDirectory() as folder:
        path = Path(folder) / "model.crfsuite"
        trainer.train(str(path))
        with pycrfsuite.Tagger().open(str(path)) as tagger:
            trained = tagger.info()
    states = ((label, attributes[int(n)], w) for (n, label), w in trained.state_features.items())
    transitions = ((*pair, weight) for pair, weight in trained.transitions.items())
    return CrfWeights(_table(states), _table(transitions))


def _table(weights: Iterable[tuple[str, str, float]]) -> dict[str, dict[str, int]]:
    table: dict[str, dict[str, int]] = {}
    for row, column, weight in sorted(weights):
        whole = max(-_LARGEST_WEIGHT, min(round(UNIT * weight), _LARGEST_WEIGHT))
        if abs(whole) >= _SMALLEST_WEIGHT:
            table.setdefault(row, {})[column] = whole
    return table
