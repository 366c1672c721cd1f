"""Tying together `build`, DVC and a stage, which are three processes.

DVC passes on an exit code alone, so the first error of either child reaches `build` through a
file. Each child ends when its parent does, so a killed build leaves nothing running.
"""

import os
import sqlite3
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil

from tonemill.schemas.errors import DataError, TonemillError, UsageError, describe

_FILE_VARIABLE = "TONEMILL_ERROR_FILE"
_PARENT_VARIABLE = "TONEMILL_PARENT"
_KINDS: dict[str, type[BaseException]] = {
    "usage": UsageError,
    "data": DataError,
    "interrupt": KeyboardInterrupt,
}


def run_module(module: str, folder: Path, environment: Mapping[str, str]) -> None:
    """Run a module in that folder, and raise here what it or one of its children raised."""
    with tempfile.TemporaryDirectory(prefix="tonemill-") as scratch:
        file = Path(scratch, "error")
        ties = {_FILE_VARIABLE: str(file), _PARENT_VARIABLE: str(os.getpid())}
        # -P keeps a user's own .py files in that folder from standing in for libraries.
        command = [sys.executable, "-P", "-m", module]
        code = subprocess.call(command, cwd=folder, env={**os.environ, **environment, **ties})
        if code:
            kind, _, message = (file.read_text("utf-8") if file.exists() else "").partition("\n")
            raise _KINDS.get(kind, DataError)(message or f"The build ended with exit code {code}.")


@contextmanager
def to_parent() -> Iterator[None]:
    """Hand an expected error to `run_module`. Under a plain `dvc repro`, just raise it."""
    if _FILE_VARIABLE not in os.environ:
        yield
        return
    parent = int(os.environ[_PARENT_VARIABLE])
    threading.Thread(target=_exit_with, args=(parent,), daemon=True).start()
    os.environ[_PARENT_VARIABLE] = str(os.getpid())
    try:
        yield
    except (TonemillError, OSError, sqlite3.OperationalError, KeyboardInterrupt) as error:
        _record(error, Path(os.environ[_FILE_VARIABLE]))
        raise SystemExit(1) from None


def _record(error: BaseException, file: Path) -> None:
    kind = next((name for name, kind in _KINDS.items() if isinstance(error, kind)), "data")
    try:
        with file.open("x", encoding="utf-8", errors="backslashreplace") as stream:
            stream.write(f"{kind}\n{describe(error)}")
    except (FileExistsError, FileNotFoundError):
        pass  # The cause is already there, or nobody is waiting for it any more.
    except OSError:  # The disk is full.
        print(f"Error: {describe(error)}", file=sys.stderr)


def _exit_with(pid: int) -> None:
    with suppress(psutil.NoSuchProcess):
        parent = psutil.Process(pid)
        while parent.is_running() and parent.status() != psutil.STATUS_ZOMBIE:
            time.sleep(0.25)
    os._exit(1)
