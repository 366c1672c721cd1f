"""Cepstral mean normalization: the means that belong to the speaker and the microphone."""

from collections.abc import Sequence

import numpy as np

from tonemill.annotators.alignment import features
from tonemill.annotators.alignment.features import Frames
from tonemill.schemas.arrays import Floats

_VOICE_PRIOR = 400.0  # 5 ms frames: a voice heard for less stays nearer to the corpus's mean.
_UTTERANCE_PRIOR = 1500.0  # The same for an utterance and its voice's mean.


def speech_sum(frames: Frames) -> Floats:
    """How many frames are speech, followed by their sum."""
    speech = frames[features.is_speech(frames)]
    return np.append(len(speech), speech.sum(axis=0, dtype=np.float64))


def mean_of(speech_sum: Floats) -> Frames:
    return np.asarray(speech_sum[1:] / max(speech_sum[0], 1), np.float32)


def speech_means(
    utterances: Sequence[Frames], voices: Sequence[str], centre: Frames
) -> list[Frames]:
    """Each utterance's mean over speech.

    The mean of a single word is mostly its vowel, so it is shrunk towards the mean of its voice,
    as that is towards the corpus's `centre`.
    """
    sums = [speech_sum(frames) for frames in utterances]
    by_voice = dict.fromkeys(voices, _VOICE_PRIOR * np.append(1, centre))
    for voice, own in zip(voices, sums, strict=True):
        by_voice[voice] = by_voice[voice] + own
    return [
        mean_of(own + _UTTERANCE_PRIOR * by_voice[voice] / by_voice[voice][0])
        for voice, own in zip(voices, sums, strict=True)
    ]
