"""The trained aligner, and its files: JSON for the names and `.npz` for the numbers."""

import zipfile
import zlib
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from tokenize import TokenError
from typing import Any

import msgspec
import numpy as np
from numpy.typing import NDArray

from tonemill.annotators.alignment.features import Frames
from tonemill.annotators.alignment.gaussians import Mixtures
from tonemill.annotators.alignment.monophones import Monophones, State
from tonemill.annotators.alignment.projection import Projection
from tonemill.annotators.alignment.sounds import Sound
from tonemill.annotators.alignment.tree import Tree
from tonemill.annotators.alignment.triphones import Triphones
from tonemill.schemas.errors import DataError, require_format

FORMAT = 1
"""Raise this when the files change, or the features that their numbers describe."""

DESCRIPTION, ARRAYS = "model.json", "model.npz"

_DAMAGE = (
    *(OSError, EOFError, LookupError, TypeError, ValueError, msgspec.DecodeError),
    # A changed byte makes an archive seem encrypted or compressed, or garbles an array's header.
    *(RuntimeError, zipfile.BadZipFile, zlib.error, SyntaxError, TokenError),
)


@dataclass(frozen=True)
class AlignerModel:
    centre: Frames
    """The corpus's mean over speech."""
    coarse: Monophones
    """Finds the words in long recordings, and gives the first trace of each voice."""
    fine: Monophones
    """Places the boundaries."""
    triphones: Triphones
    """Chooses readings and pauses, and checks the transcript."""
    usual_fit: float
    seconds: float
    """How much audio it was trained on, with that of a given model that knew most of its sounds."""


class _Header(msgspec.Struct, kw_only=True):
    format: int
    trained: bool = True


class _Description(_Header, kw_only=True):
    seconds: float
    triphone_seconds: float
    usual_fit: float
    coarse_states: tuple[State, ...]
    fine_states: tuple[State, ...]
    clusters: list[tuple[Sound, tuple[int, ...]]]
    tree: Tree


def save_model(model: AlignerModel | None, folder: Path) -> None:
    """None writes a folder that says that there was nothing to train on."""
    folder.mkdir(parents=True, exist_ok=True)
    description = _Header(format=FORMAT, trained=False) if model is None else _description(model)
    (folder / DESCRIPTION).write_bytes(msgspec.json.encode(description))
    if model is not None:
        np.savez(folder / ARRAYS, allow_pickle=False, **_arrays(model))


def load_model(folder: Path, name: str | None = None) -> AlignerModel | None:
    """`name` is what the user calls the folder, if it is a copy."""
    name = name or str(folder)
    try:
        text = (folder / DESCRIPTION).read_bytes()
        header = msgspec.json.decode(text, type=_Header)
        require_format(header.format, FORMAT, name)
        if not header.trained:
            return None
        with (folder / ARRAYS).open("rb") as file, np.load(file, allow_pickle=False) as arrays:
            return _model(msgspec.json.decode(text, type=_Description), arrays)
    except _DAMAGE:
        raise DataError(
            f"{name} is not an aligner, or is damaged. "
            f"Give a project's models/aligner folder, which holds {DESCRIPTION} and {ARRAYS}."
        ) from None


def _description(model: AlignerModel) -> _Description:
    return _Description(
        format=FORMAT,
        seconds=model.seconds,
        triphone_seconds=model.triphones.seconds,
        usual_fit=model.usual_fit,
        coarse_states=model.coarse.states,
        fine_states=model.fine.states,
        clusters=list(model.triphones.clusters.items()),
        tree=model.triphones.tree,
    )


def _arrays(model: AlignerModel) -> dict[str, NDArray[Any]]:
    projection, mixtures = model.triphones.projection, model.triphones.mixtures
    return {
        "centre": model.centre,
        "coarse": model.coarse.moments,
        "fine": model.fine.moments,
        "projection": projection.matrix,
        "targets": projection.targets,
        "between": projection.between,
        "state": mixtures.state,
        "weight": mixtures.weight,
        "mean": mixtures.mean,
        "variance": mixtures.variance,
    }


def _model(names: _Description, arrays: Mapping[str, NDArray[Any]]) -> AlignerModel:
    coarse = Monophones(names.coarse_states, arrays["coarse"])
    fine = Monophones(names.fine_states, arrays["fine"])
    projection = Projection(arrays["projection"], arrays["targets"], arrays["between"])
    mixtures = Mixtures(arrays["state"], arrays["weight"], arrays["mean"], arrays["variance"])
    named = len(coarse.states), len(fine.states), names.tree.leaves
    if named != (len(coarse.moments), len(fine.moments), len(mixtures)):
        raise ValueError("the two files are of different models")
    if not names.tree.is_whole():
        raise ValueError("the tree has a loop or a loose end")
    clusters = dict(names.clusters)
    triphones = Triphones(projection, clusters, names.tree, mixtures, names.triphone_seconds)
    return AlignerModel(arrays["centre"], coarse, fine, triphones, names.usual_fit, names.seconds)
