"""A table of means by tone and unit: what the prosody generator has to beat."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from tonemill.baselines.synthesizer.prosody import ENERGY, F0, INITIAL, Plan, measured
from tonemill.baselines.synthesizer.sentence import Sentence
from tonemill.lexicons.syllable import Syllable
from tonemill.schemas.utterance import Utterance

_SMOOTHING = 10  # A mean is drawn to the broader one as by so many more syllables.


@dataclass(frozen=True)
class MeanTable:
    """A tone with a unit backs off to the tone for pitch, and to the unit for the rest."""

    cells: dict[str, tuple[float, int]]
    """A sum and a count."""

    @classmethod
    def train(cls, utterances: Sequence[Utterance]) -> Self:
        values = defaultdict(list)
        for utterance in utterances:
            syllables, plan = Sentence.as_spoken(utterance).syllables, measured(utterance)
            for row, column in np.argwhere(~np.isnan(plan)).tolist():
                for key in _keys(syllables[row], column):
                    values[key].append(plan[row, column])
        return cls({key: (float(sum(seen)), len(seen)) for key, seen in values.items()})

    def plan(self, sentence: Sentence) -> Plan:
        columns = range(ENERGY + 1)
        return np.array([[self._mean(s, column) for column in columns] for s in sentence.syllables])

    def _mean(self, syllable: Syllable, column: int) -> float:
        (total, count), *narrower = (self.cells.get(key, (0, 0)) for key in _keys(syllable, column))
        mean = total / max(count, 1)
        for total, count in narrower:
            mean = (total + _SMOOTHING * mean) / (count + _SMOOTHING)
        return mean


def _keys(syllable: Syllable, column: int) -> tuple[str, str, str]:
    """From the broadest cell to the narrowest."""
    unit = syllable.initial if column == INITIAL else syllable.final
    broad = syllable.tone if column < F0.stop else unit
    return f"{column}", f"{column} {broad}", f"{column} {unit} {syllable.tone}"
