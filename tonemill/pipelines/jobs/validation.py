"""Validating a project's tables as they are on disk, however damaged."""

from pathlib import Path

import pyarrow as pa
from msgspec import Struct

from tonemill.pipelines.context import RECORDS_SUFFIX
from tonemill.pipelines.files import read_records
from tonemill.pipelines.parallel.workers import Workers
from tonemill.pipelines.project import Project
from tonemill.pipelines.tables.parts import Part, batches_of
from tonemill.pipelines.tables.table_files import read_file
from tonemill.reports.validation.corpus_rules import SplitBasis
from tonemill.reports.validation.outcome import Outcome
from tonemill.reports.validation.storage import File
from tonemill.reports.validation.validator import BatchResult, Validator
from tonemill.schemas.errors import DataError
from tonemill.schemas.settings import Settings


class _SourceRow(Struct):
    split: str | None = None


def validate_tables(project: Project, settings: Settings, workers: Workers) -> list[Outcome]:
    validator = Validator(settings.validate, _split_basis(project, settings))
    results = workers.map(_check, batches_of(project), project, validator, label="validating")
    total = BatchResult.total(results)
    if total.kept:  # Whole columns are too large to send.
        return validator.conclude(total)
    # A worker has imported Great Expectations by now, which would cost this process seconds.
    return workers.start(validator.conclude, total)()


def _check(batch: list[Part], project: Project, validator: Validator) -> BatchResult:
    return validator.check_batch(_files(part, project) for part in batch)


def _files(part: Part, project: Project) -> list[File]:
    return [
        File(table, path.relative_to(project.table(table).parent).as_posix(), _read(path))
        for table, paths in part.files.items()
        for path in paths
    ]


def _read(path: Path) -> pa.Table | str:
    if not path.is_file():
        return "is missing"
    try:
        table = read_file(path)
        table.validate(full=True)
    except (DataError, ValueError) as error:
        return " ".join(str(error).replace(str(path), "").split())
    return table


def _split_basis(project: Project, settings: Settings) -> SplitBasis:
    """The tables do not say who chose the splits, but the inventory of the source does."""
    shards = (project.interim / "transcripts").glob(f"part-*{RECORDS_SUFFIX}")
    given = any(row.split for shard in shards for row in read_records(shard, _SourceRow))
    return "source" if given else settings.split.by
