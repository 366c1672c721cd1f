"""Remembering something about every row of a corpus without holding it in memory."""

import sqlite3
import weakref


class Seen:
    """A map from text to text that spills to a temporary file once it outgrows a few megabytes."""

    def __init__(self) -> None:
        self._database = sqlite3.connect("", check_same_thread=False)
        self._database.execute("CREATE TABLE seen (key TEXT PRIMARY KEY, value TEXT) WITHOUT ROWID")
        weakref.finalize(self, self._database.close)

    def get(self, key: str) -> str | None:
        row = self._database.execute("SELECT value FROM seen WHERE key = ?", (key,)).fetchone()
        return None if row is None else str(row[0])

    def earlier(self, key: str, value: str = "") -> str | None:
        """The value that the key came with first, or None if this is the first time."""
        added = self._database.execute("INSERT OR IGNORE INTO seen VALUES (?, ?)", (key, value))
        return None if added.rowcount else self.get(key)
