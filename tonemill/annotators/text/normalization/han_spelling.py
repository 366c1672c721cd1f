"""Writing romanized syllables in Han characters, where the dictionary leaves little doubt."""

import math
from collections.abc import Iterator, Sequence
from itertools import islice, pairwise, product

from tonemill.annotators.text.normalization.characters import ONLY_HAN
from tonemill.annotators.text.normalization.lattice import Edge, cheapest_path, stretches
from tonemill.annotators.text.normalization.letters import LONGEST_WORD
from tonemill.annotators.text.normalization.pieces import Piece
from tonemill.lexicons.dictionaries.lexicon import Lexicon

LEAST_SHARE = 0.8
"""Of the uses of all the words that sound alike, the chosen one must have this share."""

_LEAST_USE_ALONE = 3  # A syllable has so many characters that a rare one proves nothing.
_MOST_COMBINATIONS = 64
_PER_WORD = 8.0  # About the log of the counted words, less the log of a middling count.


class HanSpeller:
    def __init__(self, lexicon: Lexicon) -> None:
        self._lexicon = lexicon

    def spell(self, pieces: list[Piece], *, amid_han: bool) -> None:
        """Amid Han characters a romanized syllable alone is the writer's choice, and stays."""
        if not any(piece.kind == "letters" for piece in pieces):
            return
        changed: set[int] = set()
        for usable, run in stretches(pieces, _is_usable):
            if usable and any(piece.kind == "letters" for piece in run):
                for edge in cheapest_path(run, self._edges):
                    if edge.spelling and _is_wanted(run, edge, amid_han):
                        changed.update(_rewrite(run[edge.start : edge.end], edge.spelling))
        for previous, piece in pairwise(pieces):
            if changed & {id(previous), id(piece)} and piece.gap != "--":
                between_han = {previous.kind, piece.kind} <= {"han", "number"}
                piece.gap = "" if between_han else piece.gap

    def _edges(self, run: Sequence[Piece], start: int) -> Iterator[Edge]:
        yield Edge(start, start + 1, _PER_WORD + 1)
        for end in range(start + 1, min(start + LONGEST_WORD, len(run)) + 1):
            word = run[start:end]
            if any(piece.kind == "letters" for piece in word):
                uses = self._candidates(word) if _may_be_one_word(run, start, end) else {}
            else:
                written = "".join(piece.text for piece in word)
                uses = {written: self._use_of(written)} if written in self._lexicon else {}
            if uses:
                yield Edge(
                    start, end, _PER_WORD - math.log(sum(uses.values())), _clear_winner(uses)
                )

    def _use_of(self, word: str) -> float:
        return (
            sum(self._lexicon.spellings(r).get(word, 0) for r in self._lexicon.readings(word)) or 1
        )

    def _candidates(self, word: Sequence[Piece]) -> dict[str, float]:
        """The listed words that have these characters and sounds, each with its use."""
        uses: dict[str, float] = {}
        for readings in islice(product(*map(self._sounds, word)), _MOST_COMBINATIONS):
            for listed, use in self._lexicon.spellings(readings).items():
                if len(listed) == len(word) and ONLY_HAN.fullmatch(listed):
                    pairs = list(zip(word, listed, strict=True))
                    ours = "".join(p.text if p.kind == "han" else c for p, c in pairs)
                    if self._lexicon.key(ours) == self._lexicon.key(listed):
                        uses[ours] = uses.get(ours, 0) + use
        return uses

    def _sounds(self, piece: Piece) -> list[str]:
        if piece.reading:
            return [piece.reading]
        return [reading for reading, _ in self._lexicon.character_readings(piece.text)]


def _is_usable(piece: Piece) -> bool:
    return piece.is_syllable and not piece.fault and not piece.lang


def _may_be_one_word(run: Sequence[Piece], start: int, end: int) -> bool:
    """Letters with a space on each side are whole words; Han-Lo often has one only after them."""
    for index in range(start + 1, end):
        left, right = run[index - 1], run[index]
        if right.gap == " " and left.kind != right.kind:
            following = run[index + 1].gap if index + 1 < len(run) else " "
            outer = left.gap if left.kind == "letters" else following
            if right.kind == "letters" or outer == " ":
                return False
    return True


def _clear_winner(uses: dict[str, float]) -> str | None:
    word = max(uses, key=uses.__getitem__)
    too_rare = len(word) == 1 and uses[word] < _LEAST_USE_ALONE
    return None if too_rare or uses[word] < LEAST_SHARE * sum(uses.values()) else word


def _is_wanted(run: Sequence[Piece], edge: Edge, amid_han: bool) -> bool:
    """One syllable of a longer word that no dictionary lists could be any character."""
    if edge.end - edge.start > 1:
        return True
    in_longer_word = any(piece.juncture == "joined" for piece in run[edge.start : edge.end + 1])
    return not amid_han and not in_longer_word


def _rewrite(word: Sequence[Piece], spelling: str) -> Iterator[int]:
    """Yields the ids of the pieces that change."""
    for piece, character in zip(word, spelling, strict=False):
        if piece.kind == "letters":
            piece.kind, piece.text = "han", character
            yield id(piece)
