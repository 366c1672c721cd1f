"""Fitting a CRF with crfsuite."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import chain
from pathlib import Path
from tempfile import TemporaryDirectory

import pycrfsuite

from tonemill.annotators.text.crf.model import LARGEST_WEIGHT, UNIT, CrfWeights
from tonemill.annotators.text.crf.templates import Features

_SMALLEST_WEIGHT = 2

Sequences = Iterable[tuple[Features, Sequence[str]]]
"""Training examples, each with the label of each item."""


def fit_crf(
    sequences: Sequences,
    *,
    l1: float,
    l2: float,
    iterations: int,
    min_count: int = 1,
) -> CrfWeights:
    """L-BFGS with an elastic net. Attributes met fewer than `min_count` times are left out."""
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
        whole = max(-LARGEST_WEIGHT, min(round(UNIT * weight), LARGEST_WEIGHT))
        if abs(whole) >= _SMALLEST_WEIGHT:
            table.setdefault(row, {})[column] = whole
    return table
