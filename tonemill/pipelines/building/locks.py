"""One build at a time in a project. The system frees these locks however their holder dies."""

from collections.abc import Iterator
from contextlib import contextmanager

import filelock

from tonemill.pipelines.project import Project
from tonemill.schemas.errors import DataError

ORPHAN_PATIENCE = 5.0  # Seconds for a killed build's last stage to notice, and stop.


@contextmanager
def building(project: Project) -> Iterator[None]:
    with _held(project, "build", patience=0):
        # A plain `dvc repro` takes no build lock, but its stages take this one.
        with running_stage(project):
            pass
        yield


@contextmanager
def running_stage(project: Project) -> Iterator[None]:
    with _held(project, "stage", ORPHAN_PATIENCE):
        yield


@contextmanager
def _held(project: Project, name: str, patience: float) -> Iterator[None]:
    project.interim.mkdir(parents=True, exist_ok=True)
    lock = filelock.FileLock(project.interim / f".{name}.lock")
    try:
        lock.acquire(timeout=patience)
    except filelock.Timeout:
        raise DataError(
            f"Another build is running in {project.root}. Let it finish, or stop it."
        ) from None
    try:
        yield
    finally:
        lock.release()
