"""The figures of `metrics.json`: few, rounded, and under the same names in every build."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from tonemill.reports.batch import SECONDS_PER_HOUR
from tonemill.reports.coverage.summary import Coverage
from tonemill.reports.survey import Survey
from tonemill.reports.validation.outcome import Outcome
from tonemill.schemas.findings.catalogue import CODES


def measure(survey: Survey, coverage: Coverage, outcomes: Sequence[Outcome]) -> dict[str, Any]:
    statuses = survey.statuses
    counts = {"total": statuses["count"].sum(), **statuses["count"].to_dict()}
    seconds = {"total": statuses["seconds"].sum(), **statuses["seconds"].to_dict()}
    verdicts = Counter(outcome.verdict for outcome in outcomes)
    return {
        "utterances": {name: int(count) for name, count in counts.items()},
        "hours": {name: round(float(s) / SECONDS_PER_HOUR, 6) for name, s in seconds.items()},
        "speakers": len(survey.by("speaker").drop("", errors="ignore")),
        "words": int(statuses["words"].sum()),
        "syllables": int(statuses["syllables"].sum()),
        "splits": {name: int(n) for name, n in survey.by("split")["count"].items() if name},
        "findings": _findings(survey),
        "expectations": {
            "passed": verdicts["passed"],
            "warned": verdicts["warning"],
            "failed": verdicts["failed"],
        },
        **_sound(survey),
        **_coverage(coverage),
    }


def _findings(survey: Survey) -> dict[str, int]:
    """Zeros are kept, since `dvc metrics diff` gives no change for a name that one side lacks."""
    rows = survey.codes.reset_index()
    found = rows[rows["severity"] != "info"].groupby("code")["utterances"].sum()
    names = {name for name, code in CODES.items() if code.severity != "info"} | set(found.index)
    return {name: int(found.get(name, 0)) for name in sorted(names)}


def _coverage(coverage: Coverage) -> dict[str, Any]:
    shares = {"tokens": coverage.token_coverage, "types": coverage.type_coverage}
    known = {name: round(share, 4) for name, share in shares.items() if share is not None}
    return {"lexicon_coverage": known} if known else {}


def _sound(survey: Survey) -> dict[str, float]:
    figures = {}
    if len(scores := survey.distribution("score")):
        figures["mean_align_score"] = round(float(scores @ scores.index / scores.sum()), 3)
    if len(frames := survey.frames.groupby("repair")["count"].sum()):
        figures["repaired_pitch"] = round(float(1 - frames.get("", 0) / frames.sum()), 4)
    return figures
