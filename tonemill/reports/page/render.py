"""Filling the report's templates."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from tonemill.lexicons.languages import LANGUAGES
from tonemill.reports.coverage.summary import Coverage
from tonemill.reports.page import charts, layout, plots
from tonemill.reports.page.shortlist import SEVERITIES
from tonemill.reports.survey import Survey
from tonemill.reports.validation.outcome import Outcome
from tonemill.schemas.findings.catalogue import CODES

MAX_SPEAKERS = 200
MAX_CORPUS_FINDINGS = 5  # Of each code.


def render_page(
    *,
    title: str,
    version: str,
    survey: Survey,
    outcomes: Sequence[Outcome],
    coverage: Coverage,
    corpus_findings: pd.DataFrame,
    clips: pd.DataFrame,
) -> str:
    """The text of `index.html`. `clips` lists the utterances that have a file in `assets/`."""
    speakers = _speakers(survey)
    return layout.render(
        __package__,
        "index.html",
        title=title,
        version=version,
        frame=charts,
        codes=CODES,
        known_languages=LANGUAGES,
        statuses=survey.statuses.to_dict("index"),
        total=survey.statuses.sum().to_dict(),
        languages=_languages(survey),
        splits=_records(survey.by("split").sort_values("count", ascending=False).reset_index()),
        kinds=_kinds(survey),
        corpus_findings=_corpus_findings(corpus_findings),
        outcomes=outcomes,
        coverage=coverage,
        clips=_records(clips),
        speakers=_records(speakers.head(MAX_SPEAKERS)),
        speaker_count=len(speakers),
        contours=plots.tone_contours(survey),
        distributions=plots.distributions(survey),
    )


def _records(frame: pd.DataFrame) -> list[dict[Any, Any]]:
    return frame.astype(object).where(frame.notna(), None).to_dict("records")


def _languages(survey: Survey) -> list[str]:
    codes = survey.by("lang")["count"].sort_values(ascending=False, kind="stable").index
    return [LANGUAGES[code].name for code in codes if code in LANGUAGES]


def _kinds(survey: Survey) -> list[dict[Any, Any]]:
    """The codes that occur: the gravest first, and among those the commonest."""
    rows = _records(survey.codes.reset_index())
    return sorted(rows, key=lambda row: (SEVERITIES.index(row["severity"]), -row["utterances"]))


def _corpus_findings(findings: pd.DataFrame) -> list[dict[str, Any]]:
    groups = [
        {
            "severity": severity,
            "code": code,
            "messages": list(rows["message"].head(MAX_CORPUS_FINDINGS)),
            "more": max(len(rows) - MAX_CORPUS_FINDINGS, 0),
        }
        for (severity, code), rows in findings.groupby(["severity", "code"])
    ]
    return sorted(groups, key=lambda group: SEVERITIES.index(str(group["severity"])))


def _speakers(survey: Survey) -> pd.DataFrame:
    rows = survey.utterances.reset_index()
    speakers = survey.by("speaker")
    for status in ("flagged", "rejected"):
        speakers[status] = (
            rows["count"].where(rows["status"] == status).groupby(rows["speaker"]).sum()
        )
    kept = rows[(rows["status"] != "rejected") & (rows["seconds"] > 0)].groupby("speaker")
    tones, frames = survey.tones.groupby("speaker").sum(), survey.frames.reset_index()
    repaired = frames["count"].where(frames["repair"] != "").groupby(frames["speaker"]).sum()
    speakers = speakers.assign(
        usable=rows["seconds"].where(rows["status"] == "ok").groupby(rows["speaker"]).sum(),
        rate=kept["syllables"].sum() / kept["seconds"].sum(),
        f0=tones["f0_c0"] / tones["count"],
        repaired=repaired / frames.groupby("speaker")["count"].sum(),
    )
    return speakers.sort_values(["seconds", "count"], ascending=False).reset_index()
