"""Small log-linear classifiers, one for each word or character that leaves a choice."""

import math
import random
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

Weights = dict[str, dict[str, float]]
"""For each feature, what it adds to the log odds of each option."""

_NOISE = 0.004
_EPOCHS = 6
_STEP = 0.5
_PRIOR = 0.3
_NEGLIGIBLE_ERROR = 0.002
_SMALLEST_WEIGHT = 0.05


class Choice(NamedTuple):
    """A training example: of the options in `priors`, `taken` was right."""

    subject: str
    features: Sequence[str]
    priors: Mapping[str, float]
    taken: str


def posteriors(
    priors: Mapping[str, float], weights: Weights, features: Iterable[str]
) -> dict[str, float]:
    scores = dict.fromkeys(priors, 0.0)
    for row in filter(None, map(weights.get, features)):
        for option, weight in row.items():
            if option in scores:
                scores[option] += weight
    return normalized({option: priors[option] * math.exp(s) for option, s in scores.items()})


def log_odds(
    option: str, other: str, priors: Mapping[str, float], weights: Weights, features: Iterable[str]
) -> float:
    """Of one option against another, which is quicker to find than all `posteriors`."""
    odds = math.log(priors[option] / priors[other])
    for row in filter(None, map(weights.get, features)):
        odds += row.get(option, 0.0) - row.get(other, 0.0)
    return odds


def normalized(votes: Mapping[str, float]) -> dict[str, float]:
    total = sum(votes.values())
    return {option: vote / total for option, vote in votes.items()}


def fit_choices(choices: Iterable[Choice], base: Mapping[str, Weights]) -> dict[str, Weights]:
    """New weights for each subject that `base` gets wrong more often than by a slip."""
    by_subject: dict[str, list[Choice]] = {}
    for choice in choices:
        if choice.taken in choice.priors:
            priors = posteriors(choice.priors, base.get(choice.subject, {}), choice.features)
            by_subject.setdefault(choice.subject, []).append(choice._replace(priors=priors))
    return {
        subject: _sum(base.get(subject, {}), _fit(examples))
        for subject, examples in sorted(by_subject.items())
        if sum(e.priors[e.taken] < max(e.priors.values()) for e in examples)
        > _NOISE * len(examples)
    }


def _fit(examples: list[Choice]) -> Weights:
    """AdaGrad, with a Gaussian prior that keeps a feature seen once from deciding alone."""
    weights: Weights = {}
    squares: dict[tuple[str, str], float] = {}
    uses = Counter(feature for example in examples for feature in example.features)
    shuffle = random.Random(0).shuffle
    for _ in range(_EPOCHS):
        shuffle(examples)
        for _, features, priors, taken in examples:
            for option, probability in posteriors(priors, weights, features).items():
                error = (option == taken) - probability
                if abs(error) < _NEGLIGIBLE_ERROR:
                    continue
                for feature in features:
                    row = weights.setdefault(feature, {})
                    weight = row.get(option, 0.0)
                    gradient = error - _PRIOR * weight / uses[feature]
                    square = squares[feature, option] = (
                        squares.get((feature, option), 1) + gradient**2
                    )
                    row[option] = weight + _STEP * gradient / math.sqrt(square)
    return weights


def _sum(*terms: Weights) -> Weights:
    """Rounded, and without the weights that are too small to matter."""
    total: dict[str, defaultdict[str, float]] = {}
    for term in terms:
        for feature, row in term.items():
            for option, weight in row.items():
                total.setdefault(feature, defaultdict(float))[option] += weight
    kept = (
        (feature, {o: round(w, 2) for o, w in row.items() if abs(w) >= _SMALLEST_WEIGHT})
        for feature, row in total.items()
    )
    return {feature: row for feature, row in kept if row}
