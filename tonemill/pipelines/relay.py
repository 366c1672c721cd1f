"""Carrying a stage's error across DVC, which passes on an exit code alone, to `build`."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from tonemill.pipelines.dvc_repo import StageFailedError
from tonemill.pipelines.locks import exit_with
from tonemill.schemas.errors import DataError, TonemillError, UsageError, describe

_FILE_VARIABLE = "TONEMILL_ERROR_FILE"
_PID_VARIABLE = "TONEMILL_BUILD_PID"
_KINDS: dict[str, type[BaseException]] = {
    "usage": UsageError,
    "data": DataError,
    "interrupt": KeyboardInterrupt,
}


@contextmanager
def receiving() -> Iterator[dict[str, str]]:
    """In `build`: yield the stages' environment, and raise here what a stage raised there."""
    with tempfile.TemporaryDirectory(prefix="tonemill-") as folder:
        file = Path(folder, "error")
        try:
            yield {_FILE_VARIABLE: str(file), _PID_VARIABLE: str(os.getpid())}
        except StageFailedError:
            kind, _, message = (file.read_text("utf-8") if file.exists() else "").partition("\n")
            if kind in _KINDS:
                raise _KINDS[kind](message) from None
            raise


@contextmanager
def sending() -> Iterator[None]:
    """In a stage: hand an expected error to `build`. Under `dvc repro`, just raise it."""
    if _FILE_VARIABLE not in os.environ:
        yield
        return
    exit_with(int(os.environ[_PID_VARIABLE]))
    try:
        yield
    except (TonemillError, OSError, KeyboardInterrupt) as error:
        kind = next((name for name, kind in _KINDS.items() if isinstance(error, kind)), "data")
        with suppress(OSError):  # On a full disk, the stage has to print it after all.
            message = f"{kind}\n{describe(error)}"
            Path(os.environ[_FILE_VARIABLE]).write_bytes(message.encode(errors="backslashreplace"))
            raise SystemExit(1) from None
        raise
