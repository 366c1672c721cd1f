"""Keeping a trained model for next time, as an `.npz` of arrays with a JSON description."""

import zipfile
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import msgspec
import numpy as np

from tonemill.pipelines.files import atomically
from tonemill.schemas.errors import describe, require_format

FORMAT = 1

Model = TypeVar("Model")
Warn = Callable[[str], None]


class _Description(msgspec.Struct):
    format: int
    trained_on: str
    model: msgspec.Raw
    """The model's fields. Each array stands as its name in the file."""


def kept(
    path: Path, kind: type[Model], trained_on: str, train: Callable[[], Model], warn: Warn
) -> Model:
    """The model at `path`, trained first if it is missing, damaged, or made from other data."""
    try:
        if (model := _load(path, kind, trained_on)) is not None:
            return model
    except (FileNotFoundError, NotADirectoryError):
        pass
    except (OSError, EOFError, KeyError, ValueError, zipfile.BadZipFile, msgspec.DecodeError):
        warn(f"{path} cannot be read, so the voice is trained again.")
    model = train()
    try:
        _save(path, model, trained_on)
    except OSError as error:
        warn(f"The voice cannot be kept for next time. {describe(error)}")
    return model


def _save(path: Path, model: object, trained_on: str) -> None:
    arrays: dict[str, Any] = {}

    def set_aside(array: object) -> str:
        arrays[name := f"array{len(arrays)}"] = array
        return name

    fields = msgspec.Raw(msgspec.json.encode(model, enc_hook=set_aside))
    description = msgspec.json.encode(_Description(FORMAT, trained_on, fields))
    with atomically(path) as partial:
        np.savez(partial, description=np.frombuffer(description, np.uint8), **arrays)


def _load(path: Path, kind: type[Model], trained_on: str) -> Model | None:
    with path.open("rb") as file, np.load(file, allow_pickle=False) as arrays:
        description = msgspec.json.decode(arrays["description"].tobytes(), type=_Description)
        require_format(description.format, FORMAT, path)
        if (description.format, description.trained_on) != (FORMAT, trained_on):
            return None
        return msgspec.json.decode(
            description.model, type=kind, dec_hook=lambda _, name: arrays[name]
        )
