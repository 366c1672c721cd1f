"""The order in which the aligner's models are trained."""

from collections.abc import Iterable, Sequence
from math import ceil
from statistics import median

import numpy as np
from msgspec.structs import replace

from tonemill.annotators.alignment import checks, features, pieces, voices
from tonemill.annotators.alignment import monophone_training as monophones
from tonemill.annotators.alignment.batches import (
    MOST_BATCHES,
    Batch,
    Item,
    Listen,
    Mapper,
    Traced,
    by_voice,
)
from tonemill.annotators.alignment.features import Frames
from tonemill.annotators.alignment.gaussians import total
from tonemill.annotators.alignment.model import AlignerModel
from tonemill.annotators.alignment.monophones import Monophones
from tonemill.annotators.alignment.network import Trace
from tonemill.annotators.alignment.sounds import PAUSE, UNKNOWN, Sound
from tonemill.annotators.alignment.transcript import is_overlong, spoken_words
from tonemill.annotators.alignment.triphone_training import train_triphones
from tonemill.annotators.alignment.triphones import Triphones
from tonemill.schemas.arrays import Floats
from tonemill.schemas.utterance import Utterance

_EXCERPTS = 60  # From which the flat start is seeded.
_MOST_CUTTING_ROUNDS = 6
_SETTLED = 0.9  # The share of the cuts that must stay where they were.
_STAYED = 0.25  # Seconds that such a cut may still move.
_LEAST_SHORT_SECONDS = 60.0  # Of short rows, for their model to make the first cuts.
_OUTLYING = 1.6  # Times the median fit, which is negative. A worse transcript is held back.
# The share of a corpus's sounds that a given model must know,
_KNOWN_TO_COUNT = 0.5  # for its audio to count as training,
_KNOWN_TO_REUSE = 0.95  # and for its mixtures to serve as they are.

Judged = list[tuple[Trace | None, float]]
"""For each utterance, its trace if it is fit to learn from, and how well its transcript fits."""


def train(
    utterances: Sequence[Utterance], listen: Listen, run: Mapper, given: AlignerModel | None = None
) -> AlignerModel | None:
    """Train from a flat start, or adapt the given model. None if nothing can be aligned."""
    excerpts = by_voice(list(_excerpts(utterances)))
    centre = voices.mean_of(total(run(_speech_sum, excerpts, listen, label="analysing")))
    sounds = list(_sounds(utterances))
    given_coarse = given.coarse if given else None
    excerpt_batches = [Batch(group, listen, centre) for group in excerpts]
    seed = monophones.seed(excerpt_batches, sorted({PAUSE, *sounds}), given_coarse, run)
    batches, coarse = _bootstrap(utterances, listen, centre, seed, given_coarse, run)
    traced = _usable(batches, run(_screened, batches, coarse, label="aligning"))
    if not traced:
        return None

    reused = given.triphones if given and _serves(given.triphones, sounds, batches) else None
    triphones = reused or train_triphones(traced, coarse, run)
    judged = list(run(_checked, batches, coarse, triphones, label="checking transcripts"))
    usual_fit = median([fit for own in judged for _, fit in own if fit > -np.inf] or [0.0])
    traced = _usable(batches, judged) or traced
    coarse = monophones.retrain_coarse(traced, coarse, given_coarse, run)
    triphones = reused or train_triphones(traced, coarse, run)
    traced = list(run(_retraced, traced, coarse, label="aligning"))
    fine = monophones.train_fine(traced, coarse, given.fine if given else None, run)
    seconds = _seconds(
        u for batch, traces in traced for u, t in zip(batch.utterances, traces, strict=True) if t
    )
    if given and _known_share(given.triphones, sounds) >= _KNOWN_TO_COUNT:
        seconds += given.seconds
    return AlignerModel(centre, coarse, fine, triphones, usual_fit, seconds)


def _excerpts(utterances: Sequence[Utterance]) -> Iterable[Utterance]:
    """Enough audio from all over the corpus to know its level and timbre. The text is left out."""
    length = pieces.LONGEST_UNCUT
    places = [
        (utterance, start)
        for utterance in utterances
        for start in np.arange(0, max((utterance.duration or 0) - length, 1), length).tolist()
    ]
    for utterance, start in _evenly(places, _EXCERPTS):
        duration = min(utterance.duration or 0.0, length)
        yield replace(utterance, offset=utterance.offset + start, duration=duration, words=())


def _evenly(items: Sequence[Item], most: int) -> Sequence[Item]:
    return items[:: ceil(len(items) / most) or 1]


def _speech_sum(utterances: Sequence[Utterance], listen: Listen) -> Floats:
    return total(voices.speech_sum(features.analyse(listen(u))) for u in utterances)


def _sounds(utterances: Iterable[Utterance]) -> Iterable[Sound]:
    readings = (r for u in utterances for word in spoken_words(u) for r in word.readings)
    return (s for r in readings for sounds in r.syllables for s in sounds if s != UNKNOWN)


def _seconds(utterances: Iterable[Utterance]) -> float:
    return sum(utterance.duration or 0.0 for utterance in utterances)


def _bootstrap(
    utterances: Sequence[Utterance],
    listen: Listen,
    centre: Frames,
    seed: Monophones,
    given: Monophones | None,
    run: Mapper,
) -> tuple[list[Batch], Monophones]:
    """The coarse model, and batches of short utterances.

    A flat start loses its way in a long recording. So those are cut with what is known so far,
    the pieces are trained on, and both are done again until the cuts stay where they are.
    """
    long = [utterance for utterance in utterances if pieces.is_long(utterance)]
    short = [u for u in utterances if not pieces.is_long(u) and not is_overlong(u)]
    whole = batches = [Batch(group, listen, centre) for group in by_voice(short)]
    model = monophones.train_coarse(whole, seed, given, run) if whole else seed
    if long and _seconds(short) < _LEAST_SHORT_SECONDS:
        model = seed  # A few words teach less than level and voicing do.
    before: dict[str, float] = {}
    for _ in range(_MOST_CUTTING_ROUNDS if long else 0):
        rows = run(pieces.cut, long, listen, centre, model, label="cutting")
        cut = [p for row in rows for p in row if p.status != "rejected" and not is_overlong(p)]
        cut = [piece for piece in cut if piece.id not in piece.excluded_pieces]
        groups = by_voice(cut)  # One row may last for hours, and sampling cannot split it.
        batches = whole + [Batch(g, listen, centre) for g in _evenly(groups, MOST_BATCHES)]
        stayed = sum(abs(piece.offset - before.get(piece.id, np.inf)) < _STAYED for piece in cut)
        if stayed >= _SETTLED * len(cut):
            break
        model = monophones.train_coarse(batches, seed, given, run)
        before = {piece.id: piece.offset for piece in cut}
    return batches, model


def _screened(batch: Batch, model: Monophones) -> Judged:
    """Hold back what fits far worse than the rest, lest the mixtures learn a wrong transcript."""
    heard = batch.heard()
    traces, fits = heard.traces(model), []
    for trace, frames in zip(traces, heard.coarse, strict=True):
        if trace is None:
            fits.append(-np.inf)
            continue
        scores = model.gaussians.scores(frames)
        fit = scores[np.arange(len(scores)), trace.by_frame(model.column)] - scores.max(axis=1)
        fits.append(float(fit[trace.spoken()].mean()))
    least = _OUTLYING * median(fits)
    return [(trace if fit >= least else None, fit) for trace, fit in zip(traces, fits, strict=True)]


def _checked(batch: Batch, coarse: Monophones, triphones: Triphones) -> Judged:
    return [
        (None if verdict.findings else verdict.trace, verdict.plain_fit)
        if verdict and verdict.plain_fit is not None
        else (None, -np.inf)
        for verdict in checks.examine(batch.heard(), coarse, triphones, None)
    ]


def _usable(batches: Sequence[Batch], judged: Iterable[Judged]) -> list[Traced]:
    traced = (
        Traced(b, [trace for trace, _ in own]) for b, own in zip(batches, judged, strict=True)
    )
    return [one for one in traced if any(map(_has_known_speech, one.traces))]


def _has_known_speech(trace: Trace | None) -> bool:
    return trace is not None and not {PAUSE, UNKNOWN}.issuperset(trace.sounds())


def _retraced(traced: Traced, model: Monophones) -> Traced:
    """A clip too short for its tagged reading keeps the trace of the reading that was heard."""
    pairs = zip(traced.traces, traced.batch.heard().traces(model), strict=True)
    return Traced(traced.batch, [old and (new or old) for old, new in pairs])


def _serves(given: Triphones, sounds: Sequence[Sound], batches: Sequence[Batch]) -> bool:
    """Whether mixtures from another corpus are better than any that this one could train."""
    own = _seconds(utterance for batch in batches for utterance in batch.utterances)
    return _known_share(given, sounds) >= _KNOWN_TO_REUSE and given.seconds > 2 * own


def _known_share(model: Triphones, sounds: Sequence[Sound]) -> float:
    return sum(sound in model.clusters for sound in sounds) / max(len(sounds), 1)
