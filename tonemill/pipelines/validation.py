"""Validating a project's tables as they are on disk, however damaged."""

import re
from pathlib import Path

import pyarrow as pa
from msgspec import Struct

from tonemill.pipelines.batches import CORPUS_PART, in_batches
from tonemill.pipelines.context import RECORDS_SUFFIX, shard_name
from tonemill.pipelines.corpus import read_part
from tonemill.pipelines.files import read_records
from tonemill.pipelines.project import Project
from tonemill.pipelines.workers import Workers
from tonemill.reports.validation.corpus_rules import SplitBasis
from tonemill.reports.validation.outcome import Outcome
from tonemill.reports.validation.validator import BatchResult, Validator
from tonemill.schemas.errors import DataError
from tonemill.schemas.settings import Settings
from tonemill.schemas.tables import SCHEMAS


class _SourceRow(Struct):
    split: str | None = None


def validate_tables(project: Project, settings: Settings, workers: Workers) -> list[Outcome]:
    validator = Validator(settings.validate, _split_basis(project, settings))
    batches = list(in_batches(project, _part_names(project)))
    return validator.conclude(workers.map(_check, batches, project, validator, label="validating"))


def _part_names(project: Project) -> list[str]:
    """Every part that any table has, and those that their numbering shows to be missing."""
    found = {path.name for table in SCHEMAS for path in project.table(table).glob("[!._]*.parquet")}
    numbered = sum(re.fullmatch(r"part-\d+\.parquet", name) is not None for name in found)
    expected = {f"{shard_name(number)}.parquet" for number in range(max(numbered, 1))}
    return sorted(found | expected, key=lambda name: (len(name), name))


def _check(names: list[str], project: Project, validator: Validator) -> BatchResult:
    parts = {
        name: {
            table: _read(project.table(table) / name)
            for table in (["findings"] if name == CORPUS_PART else SCHEMAS)
        }
        for name in names
    }
    return validator.check_batch(parts)


def _read(path: Path) -> pa.Table | str:
    if not path.is_file():
        return "is missing"
    try:
        table = read_part(path)
        table.validate(full=True)
    except (DataError, ValueError) as error:
        return " ".join(str(error).replace(str(path), "").split())
    return table


def _split_basis(project: Project, settings: Settings) -> SplitBasis:
    """The tables do not say who chose the splits, but the inventory of the source does."""
    shards = (project.interim / "transcripts").glob(f"part-*{RECORDS_SUFFIX}")
    given = any(row.split for shard in shards for row in read_records(shard, _SourceRow))
    return "source" if given else settings.split.by
