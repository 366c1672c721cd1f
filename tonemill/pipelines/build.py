"""Creating or rebuilding a project."""

from collections.abc import Mapping, Sequence
from os import PathLike
from pathlib import Path

from tonemill.lexicons.languages import get_language
from tonemill.pipelines import dvc_repo
from tonemill.pipelines.project import Project
from tonemill.pipelines.workers import SCHEDULER_VARIABLE, WORKERS_VARIABLE
from tonemill.schemas.errors import DataError
from tonemill.schemas.settings import Settings

AnyPath = str | PathLike[str]


def build(
    source: AnyPath,
    *,
    lang: str | None = None,
    out: AnyPath | None = None,
    lexicons: Sequence[AnyPath] = (),
    aligner: AnyPath | None = None,
    workers: int = 1,
    scheduler: str | None = None,
    settings: Mapping[str, object] | None = None,
) -> list[str]:
    """Build `source` into the project `out`, or rebuild the project that `source` is."""
    project = Project.open(source) if out is None else Project(Path(out).resolve())
    changes: dict[str, object] = {}
    if out is not None:
        changes["ingest.source"] = project.relative(Path(source).resolve())
        changes["ingest.first_built_in"] = project.root.as_posix()
    if lang is not None:
        changes["ingest.lang"] = get_language(lang).code
    if lexicons:
        changes["normalize.lexicons"] = [project.relative(Path(p).resolve()) for p in lexicons]
    if aligner is not None:
        changes["train.aligner"] = project.relative(Path(aligner).resolve())
    before = project.settings() if project.exists() else Settings()
    project.save_settings(before.changed({**changes, **(settings or {})}))
    dvc_repo.write_recipe(project)
    dvc_repo.initialize(project)
    try:
        return dvc_repo.reproduce(
            project, {WORKERS_VARIABLE: str(workers), SCHEDULER_VARIABLE: scheduler or ""}
        )
    except dvc_repo.StageFailedError as error:
        raise DataError(str(error)) from None
