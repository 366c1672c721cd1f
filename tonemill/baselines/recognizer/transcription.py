"""Transcribing new audio with a saved model."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.ndimage import uniform_filter1d

from tonemill.annotators.alignment import features
from tonemill.annotators.alignment.features import Frames
from tonemill.baselines.recognizer.acoustics import centred
from tonemill.baselines.recognizer.scoring import Transcript
from tonemill.baselines.recognizer.storage import load_system
from tonemill.baselines.recognizer.systems import System
from tonemill.pipelines.readers.audio import Audio
from tonemill.schemas.errors import UsageError, unknown_choice
from tonemill.schemas.recording import ANALYSIS_RATE

MODEL = "model"

_SHORTEST = round(2 / features.FINE_STEP)
_LONGEST = round(12 / features.FINE_STEP)
_PAUSE = round(0.3 / features.FINE_STEP)


class Piece(NamedTuple):
    start: float
    end: float
    heard: Transcript


@dataclass(frozen=True)
class Recognizer:
    system: System
    centre: Frames

    @classmethod
    def load(cls, folder: Path, system: str | None = None) -> "Recognizer":
        """From the `--out` of `tonemill baseline recognize`. The default is the word system."""
        models = folder / MODEL if (folder / MODEL).is_dir() else folder
        saved = sorted(path.stem for path in models.glob("*.npz"))
        if "syllable" not in saved:
            raise UsageError(
                f"{folder} holds no recognizer. Give the --out of `tonemill baseline recognize`."
            )
        name = system or ("word" if "word" in saved else "syllable")
        if name not in saved:
            raise unknown_choice("system", name, saved)
        return cls(*load_system(models / f"{name}.json", models / f"{name}.npz"))

    def transcribe(self, samples: NDArray[np.float32], rate: int) -> Transcript:
        """Mono samples of any length."""
        parts = [piece.heard for piece in self.pieces(Audio(samples, rate))]
        syllables = [base for part in parts for base in part.syllables]
        return Transcript(syllables, [word for part in parts for word in part.words])

    def pieces(self, audio: Audio) -> Iterator[Piece]:
        """A long recording is cut at its pauses."""
        analysed = features.analyse(audio.resampled(ANALYSIS_RATE).samples)
        (cepstra,) = centred([analysed], [""], self.centre)
        for start, stop in pairwise(_cuts(cepstra)):
            heard = self.system.rescore(self.system.first_pass.lattice(cepstra[start:stop]))
            yield Piece(start * features.FINE_STEP, stop * features.FINE_STEP, heard)


def _cuts(cepstra: Frames) -> Iterator[int]:
    """Even frames, each the quietest within reach of the one before."""
    level = uniform_filter1d(cepstra[:, features.LEVEL], _PAUSE)
    yield (cut := 0)
    while len(cepstra) - cut > _LONGEST:
        first, stop = cut + _SHORTEST, min(cut + _LONGEST, len(cepstra) - _SHORTEST)
        yield (cut := first + 2 * int(level[first:stop:2].argmin()))
    yield len(cepstra)
