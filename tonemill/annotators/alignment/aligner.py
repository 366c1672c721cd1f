"""Aligning utterances with a trained model."""

from collections.abc import Iterator, Sequence

import numpy as np
from msgspec.structs import replace

from tonemill.annotators.alignment import annotation, boundaries
from tonemill.annotators.alignment.batches import Heard, Listen
from tonemill.annotators.alignment.model import AlignerModel
from tonemill.schemas.findings import alignment as codes
from tonemill.schemas.utterance import Utterance


def can_align(utterance: Utterance) -> bool:
    return bool(utterance.recording and utterance.words and utterance.status != "rejected")


def align(
    utterances: Sequence[Utterance], listen: Listen, model: AlignerModel
) -> Iterator[Utterance]:
    heard = Heard(utterances, listen)
    centred = heard.centred(model.speech)
    for utterance, network, coarse, fine in zip(
        utterances, heard.networks(model.coarse), centred.coarse, centred.fine, strict=True
    ):
        scores = model.coarse.gaussians.scores(coarse)
        if (trace := network.decode(scores)) is None:
            message = (
                f"{len(utterance.syllables)} syllables do not fit in {utterance.duration:.2f} s."
            )
            yield utterance.with_findings(codes.ALIGNMENT_FAILED.found(message))
            continue
        fit = scores[np.arange(len(scores)), trace.by_frame(model.coarse.column)] - scores.max(
            axis=1
        )
        starts = boundaries.sound_times(model.fine, fine, trace)
        aligned = annotation.with_phones(
            annotation.with_readings(utterance, trace), trace, starts, fit
        )
        yield replace(aligned, align_score=round(float(fit.mean()), 3))
