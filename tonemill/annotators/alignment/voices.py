"""Taking out of the cepstra what belongs to the speaker and the microphone."""

from collections.abc import Sequence

import numpy as np

from tonemill.annotators.alignment import features
from tonemill.annotators.alignment.features import Frames
from tonemill.annotators.alignment.gaussians import Moments, mean_and_variance, powers

_VOICE_PRIOR = 400.0  # 5 ms frames: a voice heard for less stays nearer to the corpus's mean.
_UTTERANCE_PRIOR = 1500.0


def speech_moments(frames: Frames) -> Moments:
    return np.asarray(powers(frames[features.is_speech(frames)]).sum(axis=0, dtype=np.float64))


def centred(utterances: Sequence[Frames], voices: Sequence[str], corpus: Moments) -> list[Frames]:
    """Subtract each utterance's mean over speech.

    The mean of a single word is mostly its vowel, so it is drawn toward the mean of its voice,
    as that is toward the corpus's.
    """
    own = [speech_moments(frames) for frames in utterances]
    by_voice = dict.fromkeys(voices, _shrunk(corpus, _VOICE_PRIOR))
    for voice, moments in zip(voices, own, strict=True):
        by_voice[voice] = by_voice[voice] + moments
    means = (
        mean_and_variance(moments + _shrunk(by_voice[voice], _UTTERANCE_PRIOR))[0]
        for voice, moments in zip(voices, own, strict=True)
    )
    return [f - mean.astype(np.float32) for f, mean in zip(utterances, means, strict=True)]


def _shrunk(moments: Moments, count: float) -> Moments:
    return moments * (count / max(float(moments[0]), 1e-10))
