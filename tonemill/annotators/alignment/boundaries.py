"""Boundaries finer than a frame.

A second model, with 5 ms frames and more states, moves within reach of a trace. Each boundary
is the mean of its posterior distribution, which also favours times at which the spectrum changes.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tonemill.annotators.alignment import features
from tonemill.annotators.alignment.features import Frames
from tonemill.annotators.alignment.gaussians import Moments, powers, sum_by_label
from tonemill.annotators.alignment.monophones import Monophones, State
from tonemill.annotators.alignment.network import Trace
from tonemill.annotators.alignment.search import Graph, Indices, occupancy
from tonemill.annotators.alignment.sounds import Sound
from tonemill.schemas.arrays import Floats

_REACH = 16  # 5 ms frames that a state may move from its place in the trace.
_SCALE = 0.08  # Frames overlap, so their log likelihoods overstate the evidence.
_DELTA = 2  # Frames on each side over which differences are taken.
_CHANGE_REACH = 3  # And over which spectral change is measured.
_CHANGE_WEIGHT = 4.0  # The power to which spectral change is raised.
_NEGLIGIBLE = 1e-5  # Rounding noise in the posterior, which spectral change would magnify.


class _Chain(NamedTuple):
    columns: Indices
    edges: Floats
    """Where each state starts if every sound is divided evenly, and where the last one ends."""
    sound_starts: Indices
    """The first state of each sound."""


def fine_states(sound: Sound) -> list[State]:
    return [(sound, state) for state in range(2 * sound.states - 1)]


def even_moments(model: Monophones, fine: Frames, trace: Trace) -> Moments:
    """The moments of the model's states if they share each sound of the trace evenly."""
    chain = _chain(model, trace)
    labels = np.repeat(chain.columns, np.diff(np.rint(chain.edges).astype(int)))
    return sum_by_label(powers(_observations(fine)), labels, len(model.states))


def sound_times(model: Monophones, fine: Frames, trace: Trace) -> Floats:
    """When each sound of the trace starts, in seconds."""
    chain = _chain(model, trace)
    posterior = _posterior(model, _observations(fine), chain)
    by_sound = np.add.reduceat(posterior, chain.sound_starts, axis=1)
    # The chance that each sound but the first has begun by each frame.
    begun = np.cumsum(by_sound[:, ::-1], axis=1, dtype=np.float64)[:, -2::-1]
    starts_here = np.maximum(np.diff(begun, axis=0) - _NEGLIGIBLE, 0) * _change(fine)[:, None]
    frames = np.arange(1, len(fine)) @ starts_here / starts_here.sum(axis=0)
    return _spaced(np.concatenate([[0], frames, [len(fine)]]))[:-1] * features.FINE_STEP


def _observations(fine: Frames) -> Frames:
    return features.with_differences(fine, _DELTA)


def _chain(model: Monophones, trace: Trace) -> _Chain:
    states = [fine_states(sound) for sound in trace.sounds()]
    columns = np.array([model.column_of(*state) for own in states for state in own], np.int32)
    firsts = np.cumsum([0, *map(len, states)], dtype=np.int32)
    edges = np.interp(np.arange(len(columns) + 1), firsts, 2 * trace.sound_edges())
    return _Chain(columns, edges, firsts[:-1])


def _posterior(model: Monophones, frames: Frames, chain: _Chain) -> NDArray[np.float32]:
    used, columns = np.unique(chain.columns, return_inverse=True)
    firsts = np.append(chain.sound_starts, len(chain.columns))
    edges, times = chain.edges[firsts], np.arange(len(frames))
    earliest = np.maximum(np.searchsorted(edges, times - _REACH, "right") - 1, 0)
    latest = np.minimum(np.searchsorted(edges, times + _REACH, "right"), len(firsts) - 1)
    band = np.column_stack([firsts[earliest], firsts[latest]]).astype(np.int32)
    scores = model.gaussians.component_scores(frames, used) * np.float32(_SCALE)
    posterior = occupancy(Graph.line(columns.astype(np.int32)), scores, band)
    assert posterior is not None, "the trace itself is a path"
    return posterior


def _change(fine: Frames) -> Floats:
    """How much more a boundary is expected between each frame and the next."""
    cepstra = fine[:, : features.CEPSTRA]
    after = sum(features.shifted(cepstra, by) for by in range(1, _CHANGE_REACH + 1))
    before = sum(features.shifted(cepstra, -by) for by in range(_CHANGE_REACH))
    change: Floats = (np.linalg.norm(after - before, axis=1)[:-1] + 1e-3) ** _CHANGE_WEIGHT
    return change


def _spaced(edges: Floats) -> Floats:
    """The edges, moved if need be so that each is a frame or more after the one before."""
    steps = np.arange(len(edges))
    slack = np.maximum.accumulate(edges - steps)
    spaced: Floats = np.minimum(slack, edges[-1] - steps[-1]) + steps
    return spaced
