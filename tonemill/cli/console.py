"""Reading from the terminal, and speaking to the person at it."""

import os
import re
import shlex
import sys
from collections.abc import Iterator
from pathlib import Path

from tonemill.reports.terminal import printable
from tonemill.schemas.errors import UsageError


def input_batches(file: Path, encoding: str | None) -> tuple[str, Iterator[list[str]]]:
    """What messages call the input, and its lines as they arrive. `-` is standard input."""
    from tonemill.pipelines.readers.decoding import decode_batches, read_batches

    if file != Path("-"):
        if not os.path.exists(file):  # noqa: PTH110 (a sentence can be too long for a file's name)
            raise UsageError(
                f"There is no file {file}. If that is the text itself, pipe it in: "
                "echo TEXT | tonemill ..."
            )
        return str(file), read_batches(file, encoding)
    if sys.stdin.isatty():
        end = "Ctrl-Z and Enter" if os.name == "nt" else "Ctrl-D"
        note(f"Type a sentence and press Enter. {end} ends.")
    name = "standard input"
    return name, decode_batches(sys.stdin.buffer, name, encoding)


def note(message: str) -> None:
    """Write a line to standard error, clear of any progress bar."""
    from tqdm import tqdm

    tqdm.write(message, sys.stderr)


def warn(message: str) -> None:
    note(f"Warning: {printable(message)}")


def shown(path: Path) -> str:
    """A path as short as it can be from the working folder."""
    try:
        return min(str(path), os.path.relpath(path), key=len)
    except ValueError:  # On another drive.
        return str(path)


def quoted(path: Path) -> str:
    """A path as it must be typed in a command."""
    text = shown(path)
    if re.fullmatch(r"[\w./-]+", text):
        return text
    return f'"{text}"' if os.name == "nt" else shlex.quote(text)
