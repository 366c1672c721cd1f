"""The likely ways to hear an utterance, as a graph of syllables and breaks."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from tonemill.annotators.alignment.features import STEP
from tonemill.annotators.alignment.search import Indices
from tonemill.baselines.recognizer.units import BREAKS, Base
from tonemill.schemas.arrays import Floats

NOTHING = -1


def break_label(number: int) -> int:
    """A syllable's label is its number, and the break classes count down from -2."""
    return -2 - number


class Lattice(NamedTuple):
    """Nodes are in order of time, from the start to the end, and arcs in order of their source.

    A syllable's arc spans its inner states. Its first and last states depend on its neighbours,
    and lie on the arcs before and after it.
    """

    frame: Indices
    source: Indices
    target: Indices
    label: Indices
    score: Floats
    """The log likelihood, less that of the best state in each frame, with the arc's own cost."""

    @classmethod
    def empty(cls) -> "Lattice":
        nothing = np.empty(0, np.int32)
        return cls(np.zeros(1, np.int32), nothing, nothing, nothing, np.empty(0))


def slf_lines(lattice: Lattice, bases: Sequence[Base], name: str) -> Iterator[str]:
    """HTK's Standard Lattice Format, with words on the arcs."""
    words = {NOTHING: "!NULL", **{break_label(n): kind for n, kind in enumerate(BREAKS)}}
    yield from ("VERSION=1.0", f"UTTERANCE={name}")
    yield f"N={len(lattice.frame)} L={len(lattice.source)}"
    for node, frame in enumerate(lattice.frame.tolist()):
        yield f"I={node} t={frame * STEP:.2f}"
    arcs = zip(*(column.tolist() for column in lattice[1:]), strict=True)
    for arc, (source, target, label, score) in enumerate(arcs):
        word = words.get(label) or bases[label].letters
        yield f"J={arc} S={source} E={target} W={word} a={score:.2f}"
