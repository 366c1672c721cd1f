"""Files whose lines must be in byte order, sorted on disk however many there are."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from itertools import groupby

from tonemill.pipelines.exports.output import Output


class SortedLines:
    def __init__(self, database: sqlite3.Connection) -> None:
        self._database = database

    def add(self, file: str, key: str, rest: str) -> None:
        """Add the line `key rest`. Lines with one key stay in the order in which they came."""
        self._database.execute("INSERT INTO lines VALUES (?, ?, ?)", (file, key, rest))

    def add_to_list(self, file: str, key: str, member: str) -> None:
        """Add to the one line of `key`, which lists its members in byte order."""
        self._database.execute("INSERT INTO lists VALUES (?, ?, ?)", (file, key, member))


@contextmanager
def sorted_lines(out: Output) -> Iterator[SortedLines]:
    # An empty name is a database on disk that deletes itself. SQLite compares text by its bytes.
    with closing(sqlite3.connect("")) as database:
        for table in ("lines", "lists"):
            database.execute(f"CREATE TABLE {table} (file TEXT, key TEXT, value TEXT)")
        yield SortedLines(database)
        for file, key, rest in database.execute("SELECT * FROM lines ORDER BY file, key, rowid"):
            out.stream(file).write(f"{key} {rest}\n")
        members = database.execute("SELECT * FROM lists ORDER BY file, key, value")
        for (file, key), rows in groupby(members, key=lambda row: row[:2]):
            out.stream(file).write(f"{key} {' '.join(row[2] for row in rows)}\n")
