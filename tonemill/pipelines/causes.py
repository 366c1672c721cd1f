"""Saying why a source has nothing usable."""

from collections import Counter
from collections.abc import Iterable

from tonemill.schemas.errors import DataError
from tonemill.schemas.findings.catalogue import CODES
from tonemill.schemas.findings.finding import Finding


class Causes:
    """Counts the errors that reject rows, and keeps the first message of each kind."""

    def __init__(self) -> None:
        self._rows = 0
        self._counts: Counter[str] = Counter()
        self._examples: dict[str, str] = {}

    def add(self, findings: Iterable[Finding]) -> None:
        """Take note of one rejected row."""
        errors = {finding.code: finding for finding in findings if finding.severity == "error"}
        self._rows += 1
        for code, finding in errors.items():
            self._counts[code] += 1
            self._examples.setdefault(code, finding.message)

    def error(self, source: object) -> DataError:
        if not self._counts:
            return DataError(f"{source} holds no recordings or transcripts.")
        code, count = self._counts.most_common(1)[0]
        return DataError(
            f"{source} has no usable row. The commonest cause is {code}, in {count:,} of "
            f"{self._rows:,} rows, as in:\n  {self._examples[code]}\n{CODES[code].remedy}"
        )
