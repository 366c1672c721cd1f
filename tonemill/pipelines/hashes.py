"""Content hashes, remembered between builds so that an untouched file is not read again."""

import hashlib
import os
import sqlite3
import time
from contextlib import closing, suppress
from pathlib import Path
from typing import Self

FILE_NAME = "hashes-1.sqlite"  # The number is the format's.
# A file system's clock may tick this slowly, and a second write within one tick leaves no trace.
_TICK_NS = 2 * 10**9
_COMMIT_EVERY = 1000


def content_hash(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


class Hashes:
    """A file counts as untouched while its size and both its times stay the same.

    Copying over a file can keep its size and modification time, but not its change time. Windows
    gives the time of creation in its place, so there such a copy goes unnoticed.
    """

    def __init__(self, folder: Path) -> None:
        path = folder / FILE_NAME
        self._pending = 0
        folder.mkdir(parents=True, exist_ok=True)
        try:
            self._database = self._opened(path)
        except sqlite3.DatabaseError:  # It is only a cache, and the next build makes it again.
            path.unlink(missing_ok=True)
            self._database = self._opened(":memory:")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        with closing(self._database), suppress(sqlite3.Error):
            self._database.commit()

    def of(self, path: Path, status: os.stat_result) -> str:
        name = os.fsencode(path)
        stamp = f"{status.st_size} {status.st_mtime_ns} {status.st_ctime_ns} {status.st_ino}"
        query = "SELECT hash FROM hashes WHERE path = ? AND stamp = ?"
        if known := self._database.execute(query, (name, stamp)).fetchone():
            return str(known[0])
        is_settled = time.time_ns() - max(status.st_ctime_ns, status.st_mtime_ns) > _TICK_NS
        digest = content_hash(path)
        if is_settled:
            with suppress(sqlite3.Error):  # On a full disk, the hash is merely forgotten.
                self._database.execute(
                    "REPLACE INTO hashes VALUES (?, ?, ?)", (name, stamp, digest)
                )
                self._pending += 1
                if self._pending % _COMMIT_EVERY == 0:
                    self._database.commit()
        return digest

    @staticmethod
    def _opened(path: Path | str) -> sqlite3.Connection:
        database = sqlite3.connect(path)
        try:
            database.execute(
                "CREATE TABLE IF NOT EXISTS hashes (path BLOB PRIMARY KEY, stamp TEXT, hash TEXT)"
            )
            if database.execute("PRAGMA quick_check").fetchone() != ("ok",):
                raise sqlite3.DatabaseError("damaged")
        except sqlite3.DatabaseError:
            database.close()
            raise
        return database
