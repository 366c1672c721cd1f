"""Reading a project's tables."""

from __future__ import annotations

import json
from collections.abc import Iterator, Sequence
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pyarrow as pa
import pyarrow.parquet as pq

from tonemill.pipelines.project import Project
from tonemill.schemas.errors import DataError, require_format, unknown_choice
from tonemill.schemas.tables import FORMAT, FORMAT_KEY, SCHEMAS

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
            raise _not_built(self._project, self._project.metrics) from None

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
        parts = [read_part(path, columns) for path in table_parts(self._project, name)]
        frame: pd.DataFrame = pa.concat_tables(parts).to_pandas()
        return frame

    def batches(self, *names: str) -> Iterator[tuple[pd.DataFrame, ...]]:
        """These tables' rows for about a hundred utterances at a time, for a large corpus."""
        for part in table_parts(self._project, "utterances"):
            paths = (_table_folder(self._project, name) / part.name for name in names)
            yield tuple(read_part(path).to_pandas() for path in paths)

    def audio_path(self, audio: str) -> Path:
        """Where a value of the `audio` column lies on this machine."""
        return self._project.audio_root(self._project.settings()) / audio


def table_parts(project: Project, name: str) -> list[Path]:
    """A table's files, in order. Parts of one name hold the same utterances in every table."""
    folder = _table_folder(project, name)
    if folder.is_file():  # As pandas saves it.
        return [folder]
    parts = sorted(folder.glob("*.parquet"), key=lambda path: (len(path.name), path.name))
    if not parts:
        raise _not_built(project, folder)
    return parts


def read_part(path: Path, columns: Sequence[str] | None = None) -> pa.Table:
    try:
        with pq.ParquetFile(path) as file:
            version = (file.schema_arrow.metadata or {}).get(FORMAT_KEY, FORMAT)
            require_format(int(version), FORMAT, path)
            for column in set(columns or ()) - set(file.schema_arrow.names):
                raise unknown_choice("column", column, file.schema_arrow.names)
            return file.read(columns, use_threads=False)
    except (OSError, pa.ArrowException) as error:
        raise DataError(f"{path} cannot be read: {error}. Build the project again.") from None


def _table_folder(project: Project, name: str) -> Path:
    if name not in SCHEMAS:
        raise unknown_choice("table", name, SCHEMAS)
    return project.table(name)


def _not_built(project: Project, missing: Path) -> DataError:
    return DataError(f"{missing} is missing. Run `tonemill build {project.root}`.")
