"""Which syllables a language has, and what is wrong with one that it lacks."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from functools import cached_property
from typing import Literal, NamedTuple

from tonemill.lexicons.syllable import Syllable

NO_INITIAL = "-"
"""Stands for the empty initial in a table of combinations."""


class Fault(NamedTuple):
    """Why a syllable is illegal. `reason` is a clause, to be put in a message."""

    part: Literal["initial", "final", "combination", "tone"]
    reason: str
    nearest: Syllable


@dataclass(frozen=True, eq=False)
class Grammar:
    """Each row of `combinations` pairs some finals with the initials that they all take."""

    combinations: Sequence[tuple[str, str]]
    open_tones: tuple[str, ...]
    checked_tones: tuple[str, ...] = ()
    checked_coda: str = "(?!)"
    """A pattern for the end of a final that takes the checked tones."""

    @cached_property
    def bases(self) -> Mapping[str, tuple[str, str]]:
        """The initial and final of every toneless syllable, by its letters, in table order."""
        pairs = (
            (initial.strip(NO_INITIAL), final)
            for finals, initials in self.combinations
            for final in finals.split()
            for initial in initials.split()
        )
        return {initial + final: (initial, final) for initial, final in pairs}

    @cached_property
    def initials(self) -> tuple[str, ...]:
        """Without the empty one."""
        return tuple(sorted({initial for initial, _ in self.bases.values() if initial}))

    @cached_property
    def finals(self) -> tuple[str, ...]:
        return tuple(sorted({final for _, final in self.bases.values()}))

    @cached_property
    def tones(self) -> tuple[str, ...]:
        return tuple(sorted({*self.open_tones, *self.checked_tones}))

    def is_checked(self, final: str) -> bool:
        return re.search(self.checked_coda, final) is not None

    def tones_of(self, final: str) -> tuple[str, ...]:
        return self.checked_tones if self.is_checked(final) else self.open_tones

    def syllables(self) -> Iterator[Syllable]:
        """Every legal syllable, in every tone that it can have."""
        for initial, final in self.bases.values():
            for tone in self.tones_of(final):
                yield Syllable(initial, final, tone)

    def split(self, letters: str) -> tuple[str, str]:
        """The initial and final of toneless letters, legal or not."""
        if letters in self.bases:
            return self.bases[letters]
        onset = re.match(r"[^aeiou]*?(?=[aeiou]|ngh?$|mh?$)|", letters)
        assert onset is not None
        return onset[0], letters[onset.end() :]

    def is_legal(self, syllable: Syllable) -> bool:
        initial, final, tone = syllable
        return self.bases.get(initial + final) == (initial, final) and tone in self.tones_of(final)

    def fault(self, syllable: Syllable) -> Fault | None:
        """Which part of an illegal syllable is wrong, and the nearest legal one."""
        if self.is_legal(syllable):
            return None
        initial, final, tone = syllable
        nearest = self.nearest(syllable)
        if initial and initial not in self.initials:
            return Fault("initial", f"there is no initial {initial!r}", nearest)
        if final not in self.finals:
            return Fault("final", f"there is no final {final!r}", nearest)
        if self.bases.get(initial + final) != (initial, final):
            place = f"follow {initial!r}" if initial else "stand without an initial"
            return Fault("combination", f"the final {final!r} does not {place}", nearest)
        allowed = ", ".join(self.tones_of(final))
        found = f"not {tone}" if tone else "and none is given"
        return Fault("tone", f"the final {final!r} takes the tones {allowed}, {found}", nearest)

    def nearest(self, syllable: Syllable) -> Syllable:
        """The legal syllable most like this one: by its letters first, and then by its tone."""
        letters = syllable.initial + syllable.final
        if letters not in self.bases:
            letters = self._nearest_base(syllable)
        initial, final = self.bases[letters]
        return Syllable(initial, final, _most_like(syllable.tone, self.tones_of(final)))

    def _nearest_base(self, syllable: Syllable) -> str:
        letters = syllable.initial + syllable.final

        def distance(base: str) -> tuple[int, ...]:
            _, final = self.bases[base]
            return (
                _edits(letters, base),
                syllable.tone not in self.tones_of(final),
                sorted(base) != sorted(letters),
                base[0] != letters[:1],
                _vowels(base) != _vowels(letters),
                len(base) != len(letters),
            )

        # Counting shared letters is cheap, and leaves few bases to compare in full.
        wanted = set(letters)
        return min(sorted(self.bases, key=lambda base: len(wanted ^ set(base)))[:200], key=distance)


def _vowels(letters: str) -> str:
    return re.sub("[^aeiou]", "", letters)


def _most_like(tone: str, tones: Iterable[str]) -> str:
    return max(tones, key=lambda other: SequenceMatcher(None, tone, other).ratio())


def _edits(typed: str, meant: str) -> int:
    """How many letters were added, dropped, changed, or swapped with their neighbour."""
    rows = [list(range(len(meant) + 1))]
    for i, letter in enumerate(typed, 1):
        above, row = rows[-1], [i]
        for j, other in enumerate(meant, 1):
            cost = min(above[j] + 1, row[-1] + 1, above[j - 1] + (letter != other))
            if i > 1 and j > 1 and letter == meant[j - 2] and other == typed[i - 2]:
                cost = min(cost, rows[-2][j - 2] + 1)
            row.append(cost)
        rows.append(row)
    return rows[-1][-1]
