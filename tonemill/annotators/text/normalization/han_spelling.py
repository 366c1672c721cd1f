"""Writing romanized syllables in Han characters, where the dictionary leaves little doubt."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import chain, islice, pairwise, product

from tonemill.annotators.text.normalization.characters import ONLY_HAN
from tonemill.annotators.text.normalization.lattice import LONGEST_WORD, Edge, cheapest_path
from tonemill.annotators.text.normalization.pieces import Piece
from tonemill.lexicons.dictionaries.entry import Readings
from tonemill.lexicons.dictionaries.lexicon import Lexicon

_LEAST_SHARE = 0.8
"""Of the uses of all the words that sound alike, the chosen one must have this share."""

_LEAST_USE_ALONE = 3  # A syllable has so many characters that a rare one proves nothing.
_MOST_COMBINATIONS = 64
_CACHED = 20_000
_PER_WORD = 8.0  # A word costs this less the log of its count, so that fewer words win.


class HanSpeller:
    def __init__(self, lexicon: Lexicon) -> None:
        self._lexicon = lexicon
        self._spellings = lru_cache(_CACHED)(lexicon.spellings)
        self._sounds = lru_cache(_CACHED)(self._sounds_of)
        self._weigh_written = lru_cache(_CACHED)(
            lambda word: _weigh({word: lexicon.use_of(word) or 1})
        )

    def spell(self, pieces: list[Piece], *, amid_han: bool) -> None:
        """Amid Han characters a romanized syllable alone is the writer's choice, and stays."""
        # New characters may make a word with the letters beside them, so this is repeated.
        while _has_letters(pieces):
            changed: set[int] = set()
            may_stand_alone = set() if amid_han else _not_hyphenated(pieces)
            for run in _runs(pieces, amid_han):
                for edge in _whole_words(run, self._path(run, may_stand_alone), may_stand_alone):
                    changed.update(_rewrite(run[edge.start : edge.end], edge.spelling or ""))
            if not changed:
                return
            _close_gaps(pieces, changed)
            amid_han = True

    def _path(self, run: Sequence[Piece], may_stand_alone: set[int]) -> list[Edge]:
        """The likeliest words of a run, or none if no letters could become characters."""
        if len(run) == 1 and id(run[0]) not in may_stand_alone:
            return []
        sounds = [(piece.reading,) if piece.reading else self._sounds(piece.text) for piece in run]
        spelled = [list(self._words_with_letters(run, sounds, start)) for start in range(len(run))]
        if not any(_may_rewrite(run, edge, may_stand_alone) for edge in chain(*spelled)):
            return []
        return cheapest_path(run, lambda _, start: (*self._han_words(run, start), *spelled[start]))

    def _han_words(self, run: Sequence[Piece], start: int) -> Iterator[Edge]:
        yield Edge(start, start + 1, _PER_WORD + 1)
        written = ""
        for end, piece in enumerate(run[start : start + LONGEST_WORD], start + 1):
            if piece.kind == "letters":
                return
            written += piece.text
            if written in self._lexicon:
                yield Edge(start, end, *self._weigh_written(written))

    def _words_with_letters(
        self, run: Sequence[Piece], sounds: Sequence[tuple[str, ...]], start: int
    ) -> Iterator[Edge]:
        has_letters = False
        for end, piece in enumerate(run[start : start + LONGEST_WORD], start + 1):
            has_letters = has_letters or piece.kind == "letters"
            if not has_letters:
                continue
            choices = self._lexicon.openings(
                islice(product(*sounds[start:end]), _MOST_COMBINATIONS)
            )
            if not choices:
                return
            if uses := self._candidates(run[start:end], choices):
                yield Edge(start, end, *_weigh(uses))

    def _candidates(self, word: Sequence[Piece], choices: list[Readings]) -> dict[str, float]:
        """The listed words that have these characters and sounds, each with its use."""
        uses: dict[str, float] = {}
        for readings in choices:
            for listed, use in self._spellings(readings).items():
                if len(listed) == len(word) and ONLY_HAN.fullmatch(listed):
                    pairs = zip(word, listed, strict=True)
                    ours = "".join([p.text if p.kind == "han" else c for p, c in pairs])
                    if ours == listed or self._lexicon.key(ours) == self._lexicon.key(listed):
                        uses[ours] = uses.get(ours, 0) + use
        return uses

    def _sounds_of(self, character: str) -> tuple[str, ...]:
        return tuple(reading for reading, _ in self._lexicon.character_readings(character))


def _runs(pieces: Sequence[Piece], amid_han: bool) -> Iterator[list[Piece]]:
    """The stretches with letters in them that a word may lie in.

    Amid Han a space parts words, but for the one that typists put after letters: 作sit 人.
    """
    run: list[Piece] = []
    runs = [run]
    letters_follow_han = False
    for piece in pieces:
        habitual = letters_follow_han and piece.kind == "han" and run and run[-1].kind == "letters"
        spaced = amid_han and piece.gap == " " and not habitual
        usable = piece.is_syllable and not piece.fault and not piece.lang
        if spaced or piece.juncture == "split" or not usable:
            runs.append(run := [])
        if piece.kind == "letters" and not (run and run[-1].kind == "letters"):
            letters_follow_han = bool(run)
        if usable:
            run.append(piece)
    return filter(_has_letters, runs)


def _has_letters(pieces: Sequence[Piece]) -> bool:
    return "letters" in [piece.kind for piece in pieces]


def _weigh(uses: dict[str, float]) -> tuple[float, str | None]:
    """The cost and the spelling of an edge that may be any of these words."""
    return _PER_WORD - math.log(sum(uses.values())), _clear_winner(uses)


def _clear_winner(uses: dict[str, float]) -> str | None:
    word = max(uses, key=uses.__getitem__)
    too_rare = len(word) == 1 and uses[word] < _LEAST_USE_ALONE
    return None if too_rare or uses[word] < _LEAST_SHARE * sum(uses.values()) else word


def _not_hyphenated(pieces: Sequence[Piece]) -> set[int]:
    """The ids of the pieces that no hyphen joins to a syllable, a mistake or a foreign word."""
    joined = (pair for pair in pairwise(pieces) if pair[1].gap == "-")
    return set(map(id, pieces)) - {id(piece) for pair in joined for piece in pair}


def _may_rewrite(run: Sequence[Piece], edge: Edge, may_stand_alone: set[int]) -> bool:
    """Whether `_whole_words` could choose a word that begins with this edge."""
    is_longer = edge.end - edge.start > 1 or (edge.end < len(run) and run[edge.end].gap == "-")
    return bool(edge.spelling) and (is_longer or id(run[edge.start]) in may_stand_alone)


def _whole_words(
    run: Sequence[Piece], path: Sequence[Edge], may_stand_alone: set[int]
) -> Iterator[Edge]:
    """The edges to rewrite. A hyphenated word gets all its characters or none."""
    groups: list[list[Edge]] = []
    for edge in path:
        if edge.start and run[edge.start].gap == "-" and run[edge.start - 1].kind == "letters":
            groups[-1].append(edge)
        else:
            groups.append([edge])
    for group in groups:
        # One syllable of a word that no dictionary lists, such as a name, could be any character.
        anchored = any(edge.end - edge.start > 1 for edge in group)
        alone = id(run[group[0].start]) in may_stand_alone
        if all(edge.spelling for edge in group) and (anchored or alone):
            yield from group


def _close_gaps(pieces: Sequence[Piece], changed: set[int]) -> None:
    for previous, piece in pairwise(pieces):
        is_new = id(previous) in changed or id(piece) in changed
        if is_new and piece.gap != "--" and previous.kind == piece.kind == "han":
            piece.gap = ""


def _rewrite(word: Sequence[Piece], spelling: str) -> Iterator[int]:
    """Yields the ids of the pieces that change."""
    for piece, character in zip(word, spelling, strict=False):
        if piece.kind == "letters":
            piece.kind, piece.text = "han", character
            yield id(piece)
