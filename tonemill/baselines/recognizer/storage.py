"""A system's files: JSON for the names and `.npz` for the numbers."""

import zipfile
import zlib
from collections.abc import Mapping
from dataclasses import fields
from pathlib import Path
from typing import Any

import msgspec
import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from tonemill.annotators.alignment.features import Frames
from tonemill.annotators.alignment.gaussians import Mixtures
from tonemill.annotators.alignment.monophones import State
from tonemill.annotators.alignment.projection import Projection
from tonemill.annotators.alignment.sounds import Sounds
from tonemill.annotators.alignment.tree import Tree
from tonemill.baselines.recognizer.acoustics import AcousticModel, Tying
from tonemill.baselines.recognizer.bigrams import Bigram
from tonemill.baselines.recognizer.rescoring import Entry, Rescorer, Weights
from tonemill.baselines.recognizer.systems import FirstPass, System
from tonemill.baselines.recognizer.units import Base
from tonemill.schemas.errors import DataError, require_format

FORMAT = 1
"""Raise this when the files change, or the aligner's features that their numbers describe."""

Arrays = Mapping[str, NDArray[Any]]


class _Header(msgspec.Struct):
    format: int


class _Names(_Header):
    trees: list[tuple[State, Tree]]
    bases: list[Base]
    sounds: list[Sounds]
    words: list[str]
    entries: list[Entry]
    weights: Weights


def save_system(system: System, centre: Frames, names: Path, numbers: Path) -> None:
    first_pass, bigram = system.first_pass, system.bigram
    trees, entries = list(first_pass.model.tying.trees.items()), list(system.rescorer.entries)
    lists = list(first_pass.bases), list(first_pass.sounds), list(system.words)
    names.write_bytes(msgspec.json.encode(_Names(FORMAT, trees, *lists, entries, system.weights)))
    pairs = bigram.listed.tocoo()
    arrays = {
        "centre": centre,
        **_fields(first_pass.model.projection, "projection"),
        **_fields(first_pass.model.mixtures, "mixtures"),
        **({} if first_pass.break_bigram is None else {"breaks": first_pass.break_bigram}),
        "unigram": system.rescorer.unigram,
        **_fields(bigram, "bigram"),
        "bigram.listed": pairs.data,
        "pairs": np.array(pairs.coords),
    }
    np.savez_compressed(numbers, allow_pickle=False, **arrays)


def load_system(names: Path, numbers: Path) -> tuple[System, Frames]:
    """The system, and the mean cepstra of the speech that it was trained on."""
    try:
        text = names.read_bytes()
        require_format(msgspec.json.decode(text, type=_Header).format, FORMAT, names)
        with numbers.open("rb") as file, np.load(file, allow_pickle=False) as arrays:
            return _system(msgspec.json.decode(text, type=_Names), arrays), arrays["centre"]
    except (OSError, EOFError, KeyError, ValueError, TypeError, zipfile.BadZipFile, zlib.error):
        raise DataError(
            f"{names} or {numbers.name} is damaged. Run `tonemill baseline recognize` again."
        ) from None


def _system(names: _Names, arrays: Arrays) -> System:
    projection = Projection(**_named(arrays, "projection"))
    tying, mixtures = Tying(dict(names.trees)), Mixtures(**_named(arrays, "mixtures"))
    unigram, parts = arrays["unigram"], _named(arrays, "bigram")
    if (len(tying), len(names.words) or 1) != (len(mixtures), len(unigram)):
        raise ValueError("the two files are of different systems")
    listed = sparse.csr_array((parts.pop("listed"), tuple(arrays["pairs"])), unigram.shape * 2)
    model = AcousticModel(projection, tying, mixtures)
    first_pass = FirstPass(model, names.bases, names.sounds, arrays.get("breaks"))
    rescorer = Rescorer(names.entries, unigram)
    return System(first_pass, names.words, rescorer, Bigram(listed, **parts), names.weights)


def _fields(record: Projection | Mixtures | Bigram, prefix: str) -> dict[str, NDArray[Any]]:
    return {f"{prefix}.{field.name}": getattr(record, field.name) for field in fields(record)}


def _named(arrays: Arrays, prefix: str) -> dict[str, NDArray[Any]]:
    own = (name for name in arrays if name.startswith(f"{prefix}."))
    return {name.removeprefix(f"{prefix}."): arrays[name] for name in own}
