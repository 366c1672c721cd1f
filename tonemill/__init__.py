"""Turn Taigi and Hakka recordings and transcripts into validated Parquet tables.

The names in `__all__` are the public interface. Every submodule is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from tonemill.lexicons.conversion import convert
    from tonemill.pipelines.building.build import build
    from tonemill.pipelines.jobs.annotate import annotate
    from tonemill.pipelines.jobs.track_pitch import track_pitch
    from tonemill.pipelines.tables.corpus import Corpus
    from tonemill.schemas.errors import DataError, TonemillError, UsageError

__version__ = "0.1.0"

_HOMES = {
    "Corpus": "pipelines.tables.corpus",
    "DataError": "schemas.errors",
    "TonemillError": "schemas.errors",
    "UsageError": "schemas.errors",
    "annotate": "pipelines.jobs.annotate",
    "build": "pipelines.building.build",
    "convert": "lexicons.conversion",
    "track_pitch": "pipelines.jobs.track_pitch",
}

__all__ = [
    "Corpus",
    "DataError",
    "TonemillError",
    "UsageError",
    "annotate",
    "build",
    "convert",
    "track_pitch",
]


def __getattr__(name: str) -> object:
    """Import on first use, so that converting a syllable never loads DVC or pandas."""
    if name not in _HOMES:
        raise AttributeError(f"module 'tonemill' has no attribute {name!r}")
    return getattr(import_module(f"tonemill.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
