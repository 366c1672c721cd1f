"""A finding, and the code that says what kind it is."""

from collections.abc import Iterable
from typing import Literal

from msgspec import Struct

Severity = Literal["info", "warning", "error"]
Status = Literal["ok", "flagged", "rejected"]


class Finding(Struct, frozen=True, omit_defaults=True):
    """One observation. Times are seconds from the start of the utterance."""

    code: str
    stage: str
    severity: Severity
    message: str
    start: float | None = None
    end: float | None = None


class Code(Struct, frozen=True):
    """A kind of finding. An error rejects its utterance and a warning flags it."""

    name: str
    stage: str
    severity: Severity
    meaning: str
    remedy: str

    def found(self, message: str, start: float | None = None, end: float | None = None) -> Finding:
        return Finding(self.name, self.stage, self.severity, message, start, end)


def status_of(findings: Iterable[Finding]) -> Status:
    severities = {finding.severity for finding in findings}
    if "error" in severities:
        return "rejected"
    return "flagged" if "warning" in severities else "ok"
