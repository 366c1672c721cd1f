"""What a build says when it ends."""

import json
from collections.abc import Iterator, Mapping
from typing import Any

import click

from tonemill.cli.console import quoted, shown, warn
from tonemill.pipelines.project import Project
from tonemill.pipelines.tables.corpus import Corpus
from tonemill.pipelines.tables.table_files import table_rows
from tonemill.reports.wording import counted, duration
from tonemill.schemas.findings import corrections
from tonemill.schemas.findings.catalogue import CODES

_NOT_APPLIED = {
    code.name
    for code in (
        corrections.BAD_CORRECTION,
        corrections.STALE_CORRECTION,
        corrections.UNMATCHED_CORRECTION,
    )
}


def finish(corpus: Corpus) -> None:
    """Print the summary, and exit 1 if an expectation failed."""
    project, metrics = Project(corpus.folder), corpus.metrics
    failures = json.loads((project.interim / "validate" / "failures.json").read_bytes())
    lines = (
        f"\n{_totals(metrics)}",
        *finding_lines(metrics["findings"]),
        *expectation_lines(metrics["expectations"], failures),
    )
    click.echo("\n".join(lines))
    for message in _warnings(project):
        warn(message)
    click.echo("\n".join(_next_steps(project, metrics)))
    if failures:
        raise click.exceptions.Exit(1)


def _totals(metrics: Mapping[str, Any]) -> str:
    counts, hours = metrics["utterances"], metrics["hours"]["total"]
    length = f" ({duration(hours * 3600)})" if hours else ""
    return (
        f"Built {counted(counts['total'], 'utterance')}{length}: {counts['ok']:,} ok, "
        f"{counts['flagged']:,} flagged, {counts['rejected']:,} rejected."
    )


def finding_lines(counts: Mapping[str, int]) -> Iterator[str]:
    """How many utterances have each code: errors first, then the commonest."""
    found = [(CODES[name], count) for name, count in counts.items() if count]
    found.sort(key=lambda item: (item[0].severity != "error", -item[1]))
    width = max((len(code.name) for code, _ in found), default=0)
    for code, count in found:
        yield f"  {count:>6,}  {code.name:<{width}}  {code.meaning}"


def expectation_lines(counts: Mapping[str, int], failures: list[str]) -> Iterator[str]:
    total = sum(counts.values())
    if failures:
        yield f"{len(failures)} of {total} expectations failed:"
        yield from (f"  {failure}" for failure in failures)
    elif counts["warned"]:
        yield f"{counts['passed']} of {total} expectations passed, and {counts['warned']} warned."
    else:
        yield f"All {total} expectations passed."


def _next_steps(project: Project, metrics: Mapping[str, Any]) -> Iterator[str]:
    export = f"tonemill export {quoted(project.root)} --format"
    yield f"\nReport:  {shown(project.report)}"
    yield f"Tables:  {shown(project.root / 'tables')}"
    if not metrics["hours"]["total"]:
        yield f"Export:  {export} conllu --out corpus.conllu"
        return
    if metrics["utterances"]["flagged"]:
        yield f"Review:  {export} textgrid --out review --only-flagged"
    yield f"Export:  {export} lhotse --out manifests"


def _warnings(project: Project) -> Iterator[str]:
    """What the counts do not show: corrections left out, and warnings about the whole corpus."""
    for row in table_rows(project, "findings", ["utterance_id", "code", "severity", "message"]):
        if row["code"] in _NOT_APPLIED:
            yield f"A correction was not applied. {row['message']}"
        elif row["utterance_id"] is None and row["severity"] != "info":
            yield f"{row['message']} {CODES[row['code']].remedy}"
