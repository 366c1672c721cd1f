"""Matching a text with its romanization, syllable by syllable, when the two may differ."""

from collections.abc import Iterator, Sequence
from heapq import nsmallest
from itertools import chain
from typing import NamedTuple

from tonemill.annotators.text.normalization.erhua import ERHUA, is_rhotic
from tonemill.annotators.text.normalization.pieces import Piece
from tonemill.lexicons.dictionaries.lexicon import Lexicon
from tonemill.lexicons.syllable import letters_of

_NUMERALS = "一二兩三四五六七八九十百千萬億空零點分之年月號日到箍元加減乘除等於"

# The cost of a syllable, where one that is a listed reading of its character costs nothing.
_IN_NUMBER, _OTHER_TONE, _NO_EVIDENCE, _OTHER_SOUND, _UNPAIRED = 0.1, 0.3, 0.7, 1.2, 1.5
_LONGEST_READING = 24  # In syllables, of a number or a foreign word.
_BEAM = 40


class Pair(NamedTuple):
    """Either side may be empty, and a number may take many syllables."""

    written: Piece | None
    said: Sequence[Piece]


class _Path(NamedTuple):
    cost: float
    pair: Pair | None = None
    before: "_Path | None" = None


class Pairer:
    """Edit distance in a beam, so that time grows linearly with the text."""

    def __init__(self, lexicon: Lexicon) -> None:
        self._lexicon = lexicon
        self._sounds: dict[str, tuple[frozenset[str], frozenset[str]]] = {}

    def pair(self, written: Sequence[Piece], said: Sequence[Piece]) -> list[Pair]:
        if len(written) == len(said):
            direct = list(zip(written, said, strict=True))
            costs = (self._cost(a, b) if a.is_syllable else _UNPAIRED * 2 for a, b in direct)
            if sum(costs) < _UNPAIRED * 2:  # No other way could be cheaper.
                return [Pair(a, [b]) for a, b in direct]
        paths = {0: _Path(0.0)}
        for index, piece in enumerate(written):
            reached: dict[int, _Path] = {}
            for used, path in _with_extras(paths, said, _BEAM // 4).items():
                for taken, cost in self._moves(piece, said, used):
                    pair = Pair(piece, said[used : used + taken])
                    _keep(reached, used + taken, _Path(path.cost + cost, pair, path))
            paths = _likeliest(reached, len(said) - (len(written) - index - 1))
        return _pairs(_with_extras(paths, said, len(said))[len(said)])

    def agrees(self, piece: Piece, said: Piece) -> bool:
        """Whether some dictionary reads the piece with these letters, in whatever tone."""
        return self._cost(piece, said) < _OTHER_SOUND

    def numeral(self, said: Piece) -> str | None:
        """The character of a syllable that is part of a number."""
        reading = said.reading or ""
        exact = (c for c in _NUMERALS if reading in self._sounds_of(c)[0])
        toneless = (c for c in _NUMERALS if letters_of(reading) in self._sounds_of(c)[1])
        return next(chain(exact, toneless), None)

    def _moves(self, piece: Piece, said: Sequence[Piece], used: int) -> Iterator[tuple[int, float]]:
        """How many syllables the piece may take, and at what cost."""
        is_suffix = piece.text in ERHUA and used > 0 and is_rhotic(said[used - 1].reading)
        yield 0, 0.0 if is_suffix else _UNPAIRED
        following = said[used : used + (1 if piece.is_syllable else _LONGEST_READING)]
        if piece.is_syllable:
            yield from ((1, self._cost(piece, syllable)) for syllable in following)
            return
        if following and following[0].text.casefold() == piece.text.casefold():
            yield 1, 0.0
        cost = 0.0
        for taken, syllable in enumerate(following[: 2 * len(piece.text) + 3], 1):
            if piece.kind == "foreign":
                cost += _NO_EVIDENCE
            else:
                cost += _IN_NUMBER if self.numeral(syllable) else _OTHER_SOUND
            yield taken, cost

    def _cost(self, piece: Piece, said: Piece) -> float:
        if piece.lang:
            return _NO_EVIDENCE
        if said.reading is None:
            return _NO_EVIDENCE if said.is_syllable else _OTHER_SOUND
        if piece.reading:
            readings, letters = frozenset([piece.reading]), frozenset([letters_of(piece.reading)])
        else:
            readings, letters = self._sounds_of(piece.text)
        if said.reading in readings:
            return 0.0
        sound = letters_of(said.reading)
        # Erhua adds an r, and Taigi sandhi drops a final h.
        if not letters.isdisjoint((sound, sound.removesuffix("r"), f"{sound}h")):
            return _OTHER_TONE
        return _OTHER_SOUND if readings else _NO_EVIDENCE

    def _sounds_of(self, character: str) -> tuple[frozenset[str], frozenset[str]]:
        if character not in self._sounds:
            readings = frozenset(r for r, _ in self._lexicon.character_readings(character))
            self._sounds[character] = readings, frozenset(map(letters_of, readings))
        return self._sounds[character]


def _with_extras(paths: dict[int, _Path], said: Sequence[Piece], most: int) -> dict[int, _Path]:
    """The paths, and those that go on to pass over syllables that the text lacks."""
    paths = dict(paths)
    for used in range(min(paths), min(max(paths) + most, len(said))):
        if path := paths.get(used):
            _keep(paths, used + 1, _Path(path.cost + _UNPAIRED, Pair(None, [said[used]]), path))
    return paths


def _likeliest(paths: dict[int, _Path], on_course: int) -> dict[int, _Path]:
    """Prune by cost so far, plus an estimate for the syllables that will be left unpaired."""

    def outlook(used: int) -> float:
        return paths[used].cost + abs(on_course - used) * _UNPAIRED / 2

    best = min(paths, key=outlook)
    near = (used for used in paths if abs(used - best) <= _BEAM)
    return {used: paths[used] for used in nsmallest(_BEAM, near, key=outlook)}


def _keep(paths: dict[int, _Path], used: int, path: _Path) -> None:
    if used not in paths or path.cost < paths[used].cost:
        paths[used] = path


def _pairs(last: _Path) -> list[Pair]:
    pairs = []
    path: _Path | None = last
    while path and path.pair:
        pairs.append(path.pair)
        path = path.before
    return pairs[::-1]
