"""Where Taigi tone groups end: as a rule, at the right edge of a phrase that modifies nothing."""

from collections.abc import Sequence
from enum import Enum, auto

from msgspec import Struct

from tonemill.annotators.text.characters import NUMERALS
from tonemill.lexicons.sandhi import taigi
from tonemill.schemas.words import SpokenSyllable, Word


class Edge(Enum):
    """Whether a tone group ends after a word."""

    ENDS = auto()
    LIKELY_ENDS = auto()
    LIKELY_RUNS_ON = auto()
    RUNS_ON = auto()


class _Shape(Struct, frozen=True, gc=False):
    tag: str
    reading: str
    short: bool
    syllables: Sequence[SpokenSyllable]


_NOTHING = _Shape("", "", short=False, syllables=())
_COMMON_NOUNS = frozenset({"Na", "Nb", "Nc", "Nv", "FW"})
_NOUNS = _COMMON_NOUNS | {"Nd", "Ncd", "Ng", "Nh"}
_MODIFIERS = _COMMON_NOUNS | {"DE", "Nf", "Neqa", "Neu", "Nd", "Ncd", "VH", "A"}
_INTRANSITIVE = frozenset({"VA", "VAC", "VB", "VH", "VHC", "VI"})
_TAKE_CLAUSES = frozenset({"SHI", "V_2", "VE", "VF", "VK", "VL", "VG"})
_BEGIN_PREDICATES = frozenset({"D", "Da", "Dfa", "Dk", "SHI", "Cbb", "Caa"})


def edges(clause: Sequence[Word]) -> list[Edge]:
    shapes = [_NOTHING, *map(_shape, clause)]
    return [*map(_edge, shapes, shapes[1:], shapes[2:]), Edge.ENDS]


def _shape(word: Word) -> _Shape:
    reading = "-".join([syllable.reading or "" for syllable in word.syllables])
    return _Shape(word.pos or "", reading, len(word.syllables) == 1, word.syllables)


def _edge(before: _Shape, word: _Shape, following: _Shape) -> Edge:
    if word.reading in taigi.PRONOUNS and word.tag in ("Nh", ""):
        return Edge.RUNS_ON
    if following.reading == taigi.DIMINUTIVE and following.tag != "D":
        return Edge.LIKELY_RUNS_ON
    if following.tag in ("T", "I", "Di") and following.reading in taigi.PARTICLES:
        return Edge.ENDS
    if following.tag == "DE" and following.reading in taigi.LINKERS:
        return Edge.LIKELY_RUNS_ON if word.tag in ("Nep", "Neu", "Nes") else Edge.ENDS
    if word.reading in taigi.CLOSING_WORDS or word.tag in ("T", "I"):
        return Edge.LIKELY_ENDS
    if following.tag == "T" and following.reading not in taigi.DIRECTIONS:
        return Edge.LIKELY_ENDS
    someone = word.reading == taigi.SOMEONE and before.tag not in _MODIFIERS
    if someone or word.reading == taigi.EVERYONE:
        return Edge.LIKELY_RUNS_ON
    if word.tag in _NOUNS or (word.tag == "Nf" and word.reading in taigi.OCCASIONS):
        return _after_noun(word, following)
    if word.tag in ("Nf", "DE", "Neqa", "Nep"):
        return _after_determiner(word, following)
    if word.tag.startswith("V") and word.tag not in _TAKE_CLAUSES:
        return _after_verb(word, following)
    return Edge.RUNS_ON if word.short else Edge.LIKELY_RUNS_ON


def _after_noun(word: _Shape, following: _Shape) -> Edge:
    """A noun runs on only into a noun that it modifies."""
    if following.tag in ("Nd", "Neu", "Nf") and all(s.text in NUMERALS for s in word.syllables):
        return Edge.LIKELY_RUNS_ON  # A date that was cut: 十 二 月.
    if word.tag not in _COMMON_NOUNS:
        heads = ("Ng", "Ncd") if word.tag == "Nf" else (*_COMMON_NOUNS, "Nf", "Ncd")
        modifies = word.short and following.tag in heads
        return Edge.LIKELY_RUNS_ON if modifies else _closing(following)
    if following.tag in (*_COMMON_NOUNS, "Ncd", "Ng"):
        compound = following.short or following.tag in ("Na", "Nb", "FW")
        return Edge.LIKELY_RUNS_ON if compound else Edge.LIKELY_ENDS
    return Edge.LIKELY_ENDS if word.short else Edge.ENDS


def _closing(following: _Shape) -> Edge:
    return Edge.LIKELY_ENDS if following.tag in _NOUNS else Edge.ENDS


def _after_determiner(word: _Shape, following: _Shape) -> Edge:
    """A classifier, a quantifier or 的 runs on into its noun. Without one, it ends the phrase."""
    if following.tag.startswith("N") or following.tag in ("A", "FW"):
        return Edge.RUNS_ON if following.tag != "Nh" else Edge.LIKELY_RUNS_ON
    if word.tag in ("Neqa", "Nep") and word.short:
        return Edge.LIKELY_RUNS_ON
    if following.tag in _BEGIN_PREDICATES - {"Dfa"} or following.tag in ("P", "V_2"):
        return Edge.LIKELY_ENDS
    return Edge.LIKELY_RUNS_ON


def _after_verb(word: _Shape, following: _Shape) -> Edge:
    """A verb runs on into its object or complement, and ends before a new predicate."""
    if following.tag in ("Di", "Di/T", "Comp", "CIT") or following.reading in taigi.COMPLEMENTS:
        return Edge.RUNS_ON
    if following.tag in _BEGIN_PREDICATES:
        return Edge.LIKELY_ENDS if following.tag != "Dfa" else Edge.LIKELY_RUNS_ON
    if word.tag not in _INTRANSITIVE:
        return Edge.RUNS_ON if following.tag.startswith("N") else Edge.LIKELY_RUNS_ON
    if word.short or following.tag in _COMMON_NOUNS or following.tag == "P":
        return Edge.LIKELY_RUNS_ON
    return Edge.LIKELY_ENDS
