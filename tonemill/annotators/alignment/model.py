"""The trained aligner, and its files: JSON for the names and `.npz` for the numbers."""

from dataclasses import dataclass
from pathlib import Path

import msgspec
import numpy as np

from tonemill.annotators.alignment.gaussians import Moments
from tonemill.annotators.alignment.monophones import Monophones, State

FORMAT = 1
DESCRIPTION, ARRAYS = "model.json", "model.npz"


class _Description(msgspec.Struct):
    format: int
    coarse: tuple[State, ...] = ()
    fine: tuple[State, ...] = ()


@dataclass(frozen=True)
class AlignerModel:
    speech: Moments
    coarse: Monophones
    fine: Monophones


def save_model(model: AlignerModel | None, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    description = _Description(FORMAT)
    if model is not None:
        description = _Description(FORMAT, model.coarse.states, model.fine.states)
        np.savez(
            folder / ARRAYS,
            speech=model.speech,
            coarse=model.coarse.moments,
            fine=model.fine.moments,
        )
    (folder / DESCRIPTION).write_bytes(msgspec.json.encode(description))


def load_model(folder: Path) -> AlignerModel | None:
    description = msgspec.json.decode((folder / DESCRIPTION).read_bytes(), type=_Description)
    if not description.coarse:
        return None
    with np.load(folder / ARRAYS) as arrays:
        coarse = Monophones(description.coarse, arrays["coarse"])
        return AlignerModel(arrays["speech"], coarse, Monophones(description.fine, arrays["fine"]))
