"""Reading one table's Parquet files as they are stored."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from tonemill.pipelines.project import Project
from tonemill.schemas.errors import DataError, require_format, unknown_choice
from tonemill.schemas.tables import FORMAT, FORMAT_KEY


def files_in(table: Path) -> list[Path]:
    """In order. Another tool may have saved the table again as one file, or in subfolders."""
    paths = [table] if table.is_file() else table.rglob("[!._]*.parquet")
    return sorted(paths, key=lambda path: (len(path.name), path))


def table_files(project: Project, name: str) -> list[Path]:
    if paths := files_in(project.table(name)):
        return paths
    raise not_built(project, project.table(name))


def table_rows(project: Project, name: str, columns: Sequence[str]) -> Iterator[dict[str, Any]]:
    """Only one file is in memory at a time."""
    for path in table_files(project, name):
        yield from read_file(path, columns).to_pylist()


def read_file(path: Path, columns: Sequence[str] | None = None) -> pa.Table:
    try:
        with pq.ParquetFile(path) as file:
            version = (file.schema_arrow.metadata or {}).get(FORMAT_KEY, FORMAT)
            require_format(int(version), FORMAT, path)
            for column in set(columns or ()) - set(file.schema_arrow.names):
                raise unknown_choice("column", column, file.schema_arrow.names)
            return file.read(columns, use_threads=False)
    except (OSError, pa.ArrowException) as error:
        raise DataError(f"{path} cannot be read: {error}. Build the project again.") from None


def not_built(project: Project, missing: Path) -> DataError:
    return DataError(f"{missing} is missing. Run `tonemill build {project.root}`.")
