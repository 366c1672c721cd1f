"""Reading a project's tables."""

from __future__ import annotations

import json
from collections.abc import Iterator, Sequence
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pyarrow as pa

from tonemill.pipelines.project import Project
from tonemill.pipelines.tables.parts import parts_of
from tonemill.pipelines.tables.table_files import not_built, read_file, table_files
from tonemill.schemas.errors import unknown_choice
from tonemill.schemas.tables import SCHEMAS

if TYPE_CHECKING:
    import pandas as pd


class Corpus:
    """The tables of a built project, each read as a DataFrame when it is asked for."""

    def __init__(self, folder: str | PathLike[str]) -> None:
        self._project = Project.open(folder)

    def __repr__(self) -> str:
        return f"Corpus({str(self.folder)!r})"

    @property
    def folder(self) -> Path:
        return self._project.root

    @property
    def metrics(self) -> dict[str, Any]:
        """The contents of `metrics.json`: counts, hours, findings and expectations."""
        try:
            return dict(json.loads(self._project.metrics.read_bytes()))
        except FileNotFoundError:
            raise not_built(self._project, self._project.metrics) from None

    @property
    def utterances(self) -> pd.DataFrame:
        return self.table("utterances")

    @property
    def words(self) -> pd.DataFrame:
        return self.table("words")

    @property
    def syllables(self) -> pd.DataFrame:
        return self.table("syllables")

    @property
    def phones(self) -> pd.DataFrame:
        return self.table("phones")

    @property
    def pitch(self) -> pd.DataFrame:
        return self.table("pitch")

    @property
    def findings(self) -> pd.DataFrame:
        return self.table("findings")

    def table(self, name: str, columns: Sequence[str] | None = None) -> pd.DataFrame:
        """A whole table, or only some of its columns."""
        parts = [read_file(path, columns) for path in table_files(self._project, _known(name))]
        frame: pd.DataFrame = pa.concat_tables(parts, promote_options="permissive").to_pandas()
        return frame

    def batches(self, *names: str) -> Iterator[tuple[pd.DataFrame, ...]]:
        """These tables' rows for about a hundred utterances at a time, for a large corpus."""
        for part in parts_of(self._project):
            yield tuple(part.read(_known(name)).to_pandas() for name in names)

    def audio_path(self, audio: str) -> Path:
        """Where a value of the `audio` column lies on this machine."""
        return self._project.audio_root(self._project.settings()) / audio


def _known(table: str) -> str:
    if table not in SCHEMAS:
        raise unknown_choice("table", table, SCHEMAS)
    return table
