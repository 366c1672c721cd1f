"""The one place where a user's bytes become text."""

from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

from tonemill.schemas.errors import DataError, place


def decode_lines(stream: BinaryIO, name: str, encoding: str | None = None) -> Iterator[str]:
    """Stream lines without their ends. `name` is what an error calls the stream."""
    for number, line in enumerate(stream, 1):
        try:
            yield line.decode(encoding or "utf-8-sig").rstrip("\r\n")
        except UnicodeDecodeError as error:
            raise DataError(
                f"{place(name, number)}: this is not {error.encoding}. Save the file as UTF-8."
            ) from None


def read_lines(path: Path, encoding: str | None = None) -> Iterator[str]:
    with path.open("rb") as stream:
        yield from decode_lines(stream, str(path), encoding)
