"""Giving tones to syllables that were typed without any, from the words that they spell."""

from collections.abc import Iterator, Sequence

from tonemill.annotators.text.normalization.lattice import (
    LONGEST_WORD,
    Edge,
    cheapest_path,
    stretches,
)
from tonemill.annotators.text.normalization.pieces import Piece
from tonemill.annotators.text.normalization.toneless import TonelessWords
from tonemill.lexicons.dictionaries.lexicon import Lexicon
from tonemill.lexicons.syllable import letters_of

_AS_WRITTEN, _OTHER_TONES, _UNLISTED = 1.0, 1.1, 1.2  # The cost of a word.
_LONGEST_UNMARKED = 6
"""About a third of Taigi and Hakka syllables have no mark, so a longer line hardly lacks all."""


class ToneRestorer:
    def __init__(self, lexicon: Lexicon, words: TonelessWords) -> None:
        self._lexicon = lexicon
        self._words = words

    def restore(self, pieces: Sequence[Piece], *, unmarked_line: bool) -> None:
        """A line without marks may still mean its tones, as `i kap in` does.

        It does not if it is long, or if it has a word that is listed only with other tones.
        """
        spelled = [piece for piece in pieces if piece.source == "spelling" and unmarked_line]
        if spelled and (len(spelled) > _LONGEST_UNMARKED or self._lacks_tones(pieces)):
            for piece in spelled:
                piece.source = "guess"
        for word, readings in self._retoned(pieces, "guess"):
            for piece, reading in zip(word, readings, strict=True):
                piece.reading = reading

    def _lacks_tones(self, pieces: Sequence[Piece]) -> bool:
        # A Mandarin syllable without a mark is neutral, which no whole line is.
        return self._lexicon.lang == "cmn" or any(self._retoned(pieces, "spelling"))

    def _retoned(
        self, pieces: Sequence[Piece], source: str
    ) -> Iterator[tuple[list[Piece], list[str]]]:
        """The words among the pieces of this source that take the dictionary's readings."""
        for wanted, run in stretches(pieces, lambda piece: piece.source == source):
            for edge in cheapest_path(run, self._words_from) if wanted else ():
                if edge.spelling:
                    yield run[edge.start : edge.end], edge.spelling.split()

    def _words_from(self, run: Sequence[Piece], start: int) -> Iterator[Edge]:
        yield Edge(start, start + 1, _UNLISTED)
        for end in range(start + 1, min(start + LONGEST_WORD, len(run)) + 1):
            written = tuple(piece.reading or "" for piece in run[start:end])
            listed = self._words.readings([letters_of(reading) for reading in written])
            if run[start].source == "spelling" and (written in listed or end == start + 1):
                yield Edge(start, end, _AS_WRITTEN)
            elif listed:
                yield Edge(start, end, _OTHER_TONES, " ".join(max(listed, key=self._use)))

    def _use(self, readings: Sequence[str]) -> float:
        return sum(self._lexicon.spellings(readings).values())
