"""From the priors of a word's readings to the best one, and the candidates for the aligner."""

from collections import defaultdict
from collections.abc import Sequence

from msgspec import Struct

from tonemill.annotators.text.readings.choices import normalized
from tonemill.annotators.text.readings.options import UNREADABLE
from tonemill.schemas.words import Pronunciation

_RAREST_CANDIDATE = 0.005
_MOST_CANDIDATES = 4


class Ranking(Struct, frozen=True, gc=False):
    priors: dict[str, float]
    best: tuple[str, ...]
    candidates: tuple[Pronunciation, ...] = ()


def ranked(priors: dict[str, float]) -> Ranking:
    best, *others = sorted(priors, key=priors.__getitem__, reverse=True)[:_MOST_CANDIDATES]
    while others and priors[others[-1]] < _RAREST_CANDIDATE:
        others.pop()
    if not others or UNREADABLE in best:
        return Ranking(priors, tuple(best.split(" ")))
    kept = [best, *others]
    total = sum(map(priors.__getitem__, kept))
    candidates = [Pronunciation(tuple(r.split(" ")), round(priors[r] / total, 4)) for r in kept]
    return Ranking(priors, candidates[0].readings, tuple(candidates))


def overridden(ranking: Ranking, settled: Sequence[str | None]) -> Ranking:
    """With the settled syllables put in. Readings that agree with them push out the rest."""
    if not any(settled):
        return ranking
    votes: dict[str, float] = defaultdict(float)
    for reading, prior in ranking.priors.items():
        votes[" ".join(s or r for s, r in zip(settled, reading.split(" "), strict=True))] += prior
    agreeing = {reading: votes[reading] for reading in ranking.priors if reading in votes}
    return ranked(normalized(agreeing or votes))
