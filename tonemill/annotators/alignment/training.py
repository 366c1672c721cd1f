"""Training from a flat start, as rounds of map and reduce over batches."""

from collections.abc import Iterable, Sequence
from functools import reduce

import numpy as np

from tonemill.annotators.alignment import boundaries, features, voices
from tonemill.annotators.alignment.batches import Batch, Mapper
from tonemill.annotators.alignment.gaussians import Moments, moments_by_label, powers, sum_by_label
from tonemill.annotators.alignment.model import AlignerModel
from tonemill.annotators.alignment.monophones import MANNERS, Monophones, guess_manners
from tonemill.annotators.alignment.network import Trace
from tonemill.annotators.alignment.search import occupancy
from tonemill.annotators.alignment.sounds import PAUSE, Sound
from tonemill.annotators.alignment.transcript import spoken_words

_ANNEALING = (0.02, 0.03, 0.04, 0.05, 0.06, 0.08, 0.1, 0.12, 0.15, 0.2, 0.2, 0.2)
"""The weight of the audio in each round. While it is low, no early guess becomes certain."""
_FINE_ROUNDS = 3

Traces = list[Trace | None]


def train(batches: Sequence[Batch], run: Mapper) -> AlignerModel:
    speech = total(run(_speech_moments, batches, label="analysing"))
    sounds = _inventory(batches)
    by_manner = total(run(_manner_moments, batches, speech, label="flat start"))
    by_manner[MANNERS.index("unknown")] = by_manner[1:].sum(axis=0)
    coarse = Monophones.seeded(((s, n) for s in sounds for n in range(s.states)), by_manner)
    for scale in _ANNEALING:
        moments = total(run(_expected_moments, batches, speech, coarse, scale, label="training"))
        coarse = Monophones(coarse.states, moments)
    traces = run(_traces, batches, speech, coarse, label="aligning")
    traced = list(zip(batches, traces, strict=True))
    fine = Monophones.seeded((s for x in sounds for s in boundaries.fine_states(x)), by_manner)
    for number in range(_FINE_ROUNDS):
        moments = total(run(_fine_moments, traced, speech, fine, not number, label="boundaries"))
        fine = Monophones(fine.states, moments)
    return AlignerModel(speech, coarse, fine)


def total(parts: Iterable[Moments]) -> Moments:
    return reduce(np.add, parts)


def _inventory(batches: Sequence[Batch]) -> set[Sound]:
    words = (word for batch in batches for u in batch.utterances for word in spoken_words(u))
    syllables = {s for word in words for reading in word.readings for s in reading.syllables}
    return {PAUSE, *(sound for syllable in syllables for sound in syllable)}


def _speech_moments(batch: Batch) -> Moments:
    return total(map(voices.speech_moments, batch.heard().raw))


def _manner_moments(batch: Batch, speech: Moments) -> Moments:
    heard = batch.heard()
    return total(
        moments_by_label(frames, guess_manners(features.halved(raw)), len(MANNERS))
        for raw, frames in zip(heard.raw, heard.centred(speech).coarse, strict=True)
    )


def _expected_moments(batch: Batch, speech: Moments, model: Monophones, scale: float) -> Moments:
    heard, moments = batch.heard(), np.zeros_like(model.moments)
    for network, frames in zip(heard.networks(model), heard.centred(speech).coarse, strict=True):
        used, columns = np.unique(network.graph.column, return_inverse=True)
        scores = model.gaussians.component_scores(frames, used) * np.float32(scale)
        posterior = occupancy(network.graph._replace(column=columns.astype(np.int32)), scores)
        if posterior is not None:
            moments += sum_by_label(
                posterior.T @ powers(frames), network.graph.column, len(moments)
            )
    return moments


def _traces(batch: Batch, speech: Moments, model: Monophones) -> Traces:
    heard = batch.heard()
    pairs = zip(heard.networks(model), heard.centred(speech).coarse, strict=True)
    return [network.decode(model.gaussians.scores(frames)) for network, frames in pairs]


def _fine_moments(
    traced: tuple[Batch, Traces], speech: Moments, model: Monophones, evenly: bool
) -> Moments:
    batch, traces = traced
    gather = boundaries.even_moments if evenly else boundaries.expected_moments
    pairs = zip(batch.heard().centred(speech).fine, traces, strict=True)
    own = (gather(model, fine, trace) for fine, trace in pairs if trace is not None)
    return total([np.zeros_like(model.moments), *own])
