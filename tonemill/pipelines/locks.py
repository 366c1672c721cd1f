"""One build at a time in a project. The system frees these locks however their holder dies."""

import os
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

import filelock
import psutil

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


def exit_with(pid: int) -> None:
    """End this process when that one ends, so that a killed build leaves no stage running."""

    def watch() -> None:
        try:
            process = psutil.Process(pid)
            while process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
                time.sleep(0.25)
        except psutil.NoSuchProcess:
            pass
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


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
