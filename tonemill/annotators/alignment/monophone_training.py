"""Training the two models without context, as rounds of map and reduce over batches."""

from collections.abc import Iterable, Sequence

import numpy as np

from tonemill.annotators.alignment import boundaries, features
from tonemill.annotators.alignment.batches import Batch, Mapper, Traced
from tonemill.annotators.alignment.gaussians import (
    Moments,
    moments_by_label,
    powers,
    sum_by_label,
    total,
)
from tonemill.annotators.alignment.monophones import MANNERS, Monophones, guess_manners
from tonemill.annotators.alignment.search import occupancy
from tonemill.annotators.alignment.sounds import Sound

_ANNEALING = (0.02, 0.03, 0.04, 0.05, 0.06, 0.08, 0.1, 0.12, 0.15, 0.2, 0.2, 0.2)
"""The weight of the audio in each round. While it is low, no early guess becomes certain."""
_ADAPTING = (0.05, 0.1, 0.2, 0.2)
_ROUND_SECONDS = 720.0

_Task = tuple[Batch, Sequence[int]]


def seed(
    batches: Sequence[Batch], sounds: Iterable[Sound], given: Monophones | None, run: Mapper
) -> Monophones:
    """A model that knows only level and voicing, and what the given one knows."""
    by_manner = total(run(_manner_moments, batches, label="flat start"))
    states = [(sound, state) for sound in sounds for state in range(sound.states)]
    # The given states keep their columns, to which its projection refers.
    return Monophones.seeded([*(given.states if given else ()), *states], by_manner).adding(given)


def train_coarse(
    batches: Sequence[Batch], model: Monophones, given: Monophones | None, run: Mapper
) -> Monophones:
    """Each round reads another part of a large corpus, which is plenty for so few Gaussians."""
    seconds = sum(u.duration or 0.0 for batch in batches for u in batch.utterances)
    parts = max(1, round(seconds / _ROUND_SECONDS))
    for number, scale in enumerate(_ADAPTING if given else _ANNEALING):
        tasks = [(batch, range(number % parts, len(batch.utterances), parts)) for batch in batches]
        model = _retrained(tasks, model, given, scale, run)
    return model


def retrain_coarse(
    traced: Sequence[Traced], model: Monophones, given: Monophones | None, run: Mapper
) -> Monophones:
    """One more round, on just the utterances that have a trace."""
    tasks = [(batch, [n for n, trace in enumerate(traces) if trace]) for batch, traces in traced]
    return _retrained(tasks, model, given, _ANNEALING[-1], run)


def train_fine(
    traced: Sequence[Traced], coarse: Monophones, given: Monophones | None, run: Mapper
) -> Monophones:
    """Learn from the coarse model's boundaries, which no context has pulled aside."""
    sounds = dict.fromkeys(sound for sound, _ in coarse.states)
    states = (state for sound in sounds for state in boundaries.fine_states(sound))
    model = Monophones.seeded(states, np.zeros((len(MANNERS), coarse.moments.shape[1])))
    moments = total(run(_fine_moments, traced, model, label="refining"))
    return Monophones(model.states, moments).adding(given)


def _manner_moments(batch: Batch) -> Moments:
    heard = batch.heard()
    return total(
        moments_by_label(coarse, guess_manners(features.halved(fine) + mean), len(MANNERS))
        for fine, mean, coarse in zip(heard.fine, heard.means, heard.coarse, strict=True)
    )


def _retrained(
    tasks: Sequence[_Task], model: Monophones, given: Monophones | None, scale: float, run: Mapper
) -> Monophones:
    """One round of Baum-Welch."""
    moments = total(run(_expected_moments, tasks, model, scale, label="training"))
    return Monophones(model.states, moments).adding(given) if moments.any() else model


def _expected_moments(task: _Task, model: Monophones, scale: float) -> Moments:
    batch, numbers = task
    heard, moments = batch.heard(), np.zeros_like(model.moments)
    networks = heard.networks(model)
    for number in numbers:
        graph, frames = networks[number].graph, features.coarse(heard.fine[number])
        used, columns = np.unique(graph.column, return_inverse=True)
        scores = model.gaussians.component_scores(frames, used) * np.float32(scale)
        posterior = occupancy(graph._replace(column=columns.astype(np.int32)), scores)
        if posterior is not None:
            moments += sum_by_label(posterior.T @ powers(frames), graph.column, len(moments))
    return moments


def _fine_moments(traced: Traced, model: Monophones) -> Moments:
    pairs = zip(traced.batch.heard().fine, traced.traces, strict=True)
    return total(boundaries.even_moments(model, fine, trace) for fine, trace in pairs if trace)
