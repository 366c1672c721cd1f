"""The one place where a user's bytes become text.

`name` is what an error calls the file. `encoding` settles what detection cannot.
"""

import codecs
import gzip
import io
import math
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from itertools import chain
from pathlib import Path
from typing import BinaryIO, cast

from tonemill.pipelines.readers import limits
from tonemill.pipelines.readers.encodings import (
    UnknownEncodingError,
    checked_encoding,
    detect_encoding,
    how_to_name,
    marked_encoding,
)
from tonemill.schemas.errors import DataError, place

UNDECODABLE = "\ufffd"
_CHUNK = 2**16
_GZIP_START = b"\x1f\x8b"
_DOS_END = "\x1a"
# Bad bytes become a lone surrogate, which no decoder yields, so that their line can be named.
_BAD_BYTES = "\udcff"
codecs.register_error("tonemill", lambda error: (_BAD_BYTES, getattr(error, "end", 0)))


def decode_lines(
    stream: BinaryIO, name: str, encoding: str | None = None, *, lenient: bool = False
) -> Iterator[str]:
    """Stream lines without their ends, each as soon as it has arrived.

    Bytes that the encoding lacks are an error, or with `lenient` become `UNDECODABLE`.
    """
    return chain.from_iterable(decode_batches(stream, name, encoding, lenient=lenient))


def decode_batches(
    stream: BinaryIO, name: str, encoding: str | None = None, *, lenient: bool = False
) -> Iterator[list[str]]:
    """The same lines, as many at a time as have arrived. Those before a bad line come first."""
    newlines = io.IncrementalNewlineDecoder(None, translate=True)
    number, rest = 0, ""
    for text in chain(_decoded_chunks(stream, name, encoding), [None]):
        *lines, rest = (rest + newlines.decode(text or "", final=text is None)).split("\n")
        if text is None and rest.strip(f"\ufeff{_DOS_END}"):
            lines.append(rest.rstrip(_DOS_END))
        batch: list[str] = []
        for line in lines:
            number += 1
            if fault := _fault(line, lenient):
                if batch:
                    yield batch
                raise DataError(f"{place(name, number)}: {fault}")
            line = line.replace(_BAD_BYTES, UNDECODABLE).replace("\0", UNDECODABLE)
            batch.append(line.lstrip("\ufeff"))  # Files joined with `cat` have a mark on any line.
        if batch:
            yield batch
        if len(rest) > limits.LINE_CHARACTERS:
            raise DataError(f"{place(name, number + 1)}: {_fault(rest, lenient)}")


def read_lines(
    path: Path, encoding: str | None = None, *, name: str | None = None, lenient: bool = False
) -> Iterator[str]:
    """The lines of a text file, which may be gzipped."""
    return chain.from_iterable(read_batches(path, encoding, name=name, lenient=lenient))


def read_batches(
    path: Path, encoding: str | None = None, *, name: str | None = None, lenient: bool = False
) -> Iterator[list[str]]:
    name = name or str(path)
    with opened(path, name) as file:
        is_packed = file.peek(2).startswith(_GZIP_START)
        stream = cast(BinaryIO, _BoundedGzip(file, name)) if is_packed else file
        yield from decode_batches(stream, name, encoding, lenient=lenient)


def read_document(path: Path, name: str) -> bytes:
    """The bytes of a file that must be parsed as a whole."""
    with opened(path, name) as stream:
        if path.stat().st_size > limits.DOCUMENT_BYTES:
            raise DataError(f"{name} is over the limit of {limits.DOCUMENT_BYTES >> 20} MB.")
        return stream.read()


def decode_text(
    data: bytes, name: str, encoding: str | None = None, *, lenient: bool = False
) -> str:
    return "\n".join(decode_lines(io.BytesIO(data), name, encoding, lenient=lenient))


@contextmanager
def opened(path: Path, name: str) -> Iterator[io.BufferedReader]:
    try:
        stream = path.open("rb")
    except OSError as error:
        raise DataError(f"{name} cannot be read: {error.strerror}.") from None
    with stream:
        yield stream


class _BoundedGzip:
    def __init__(self, file: io.BufferedReader, name: str) -> None:
        self._file = file
        self._gzip = gzip.GzipFile(fileobj=file)
        self._name = name
        self.seekable = file.seekable
        if file.seekable():  # Refuse at once, and not after parsing millions of empty lines.
            while file.tell() < 4 * _CHUNK and self.read(16 * _CHUNK):
                pass
            self._gzip.rewind()

    def read(self, size: int) -> bytes:
        packed = self._file.tell() if self.seekable() else math.inf
        if self._gzip.tell() > limits.GZIP_FREE_BYTES + limits.GZIP_EXPANSION * packed:
            raise DataError(
                f"{self._name} expands more than {limits.GZIP_EXPANSION} times, which is the "
                "limit. Unpack it first."
            )
        try:
            return self._gzip.read(size)
        except (gzip.BadGzipFile, EOFError, zlib.error) as error:
            raise DataError(f"{self._name} is a damaged gzip file: {error}.") from None


def _chunks(stream: BinaryIO) -> Iterator[bytes]:
    read = getattr(stream, "read1", stream.read)  # `read1` does not wait for a pipe to fill.
    while chunk := read(_CHUNK):
        yield chunk


def _decoded_chunks(stream: BinaryIO, name: str, given: str | None) -> Iterator[str]:
    given = checked_encoding(given) if given else None
    chunks = _chunks(stream)
    sample = b""
    for chunk in chunks:
        sample += chunk
        if len(sample) >= 4 or b"\n" in sample:  # Enough to hold any mark.
            break
    encoding = marked_encoding(sample)
    if encoding is None and given and "\n".encode(given) != b"\n":
        encoding = f"{given}-le" if given in ("utf-16", "utf-32") else given
    if encoding is None:
        # Every candidate agrees on ASCII, so the choice waits for the first other byte.
        while sample and sample.isascii():
            yield sample.decode("ascii")
            sample = next(chunks, b"")
        is_piped = not stream.seekable()
        detect = partial(detect_encoding, name=name, given=given, is_piped=is_piped)
        encoding, sample = _settled(sample, chunks, detect)
    decoder = codecs.getincrementaldecoder(encoding)("tonemill")
    for chunk in chain([sample], chunks):
        yield decoder.decode(chunk)
    yield decoder.decode(b"", final=True)


def _settled(
    sample: bytes, chunks: Iterator[bytes], detect: Callable[..., str]
) -> tuple[str, bytes]:
    """The encoding, and the bytes that it took to tell."""
    for chunk in chain([b""], chunks):
        sample += chunk
        if len(sample) >= 2 * _CHUNK:
            return detect(sample, is_whole=False), sample
        if len(sample) < _CHUNK and sample.endswith((b"\n", b"\r")):  # A pipe may pause here.
            with suppress(UnknownEncodingError):
                return detect(sample), sample
    return detect(sample), sample


def _fault(line: str, lenient: bool) -> str | None:
    if len(line) > limits.LINE_CHARACTERS:
        return f"the line is over the limit of {limits.LINE_CHARACTERS:,} characters."
    if lenient:
        return None
    if "\0" in line:
        return "this is not text, for it holds a zero byte."
    before, bad, _ = line.partition(_BAD_BYTES)
    if not bad:
        return None
    after = f", after {before[-10:]!r}," if before else ""
    cause = f"character {len(before) + 1}{after} is not in the file's encoding"
    return f"{cause}. {how_to_name('NAME')}"
