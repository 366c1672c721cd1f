"""Writing files so that an interrupted run never leaves half of one."""

import gzip
import shutil
import uuid
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TypeVar

import msgspec

Record = TypeVar("Record")


def remove(path: Path) -> None:
    if path.is_dir() and not path.is_symlink():
        shutil.rmtree(path)
    else:
        path.unlink(missing_ok=True)


@contextmanager
def atomically(target: Path) -> Iterator[Path]:
    """Yield a path at which to make a file or folder, which then takes the target's place."""
    target.parent.mkdir(parents=True, exist_ok=True)
    partial = target.with_name(f".partial-{uuid.uuid4().hex[:12]}{target.suffix}")
    try:
        yield partial
        if partial.is_dir():
            remove(target)
        partial.replace(target)
    except OSError as error:
        if error.filename == str(partial):
            error.filename = str(target)  # The user has never heard of the other name.
        raise
    finally:
        remove(partial)


def write_text(path: Path, text: str) -> None:
    """Write UTF-8 with LF line ends, leaving a file that already says so untouched."""
    data = text.encode()
    if not (path.is_file() and path.read_bytes() == data):
        with atomically(path) as partial:
            partial.write_bytes(data)


def write_records(path: Path, records: Iterable[object]) -> None:
    """Write gzipped JSON Lines, whose bytes depend on the records alone."""
    lines = msgspec.json.Encoder().encode_lines(records)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(gzip.compress(lines, compresslevel=1, mtime=0))


def read_records(path: Path, kind: type[Record]) -> list[Record]:
    return msgspec.json.Decoder(kind).decode_lines(gzip.decompress(path.read_bytes()))
