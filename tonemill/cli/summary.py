"""What a build says when it ends."""

import json
import os
import re
import shlex
from collections.abc import Iterator
from pathlib import Path

import click

from tonemill.pipelines.corpus import Corpus
from tonemill.pipelines.parts import read_part, table_parts
from tonemill.pipelines.project import Project
from tonemill.schemas.findings.catalogue import CODES

_NOT_APPLIED = {"bad_correction", "stale_correction", "unmatched_correction"}


def finish(corpus: Corpus) -> None:
    """Print the summary, and exit 1 if an expectation failed."""
    project = Project(corpus.folder)
    failures = json.loads((project.interim / "validate" / "failures.json").read_bytes())
    for line in (*_counts(corpus), *_expectations(corpus, failures), *_next_steps(corpus)):
        click.echo(line)
    for message in _unapplied_corrections(corpus):
        click.echo(f"Warning: a correction was not applied. {message}", err=True)
    if failures:
        raise SystemExit(1)


def shown(path: Path) -> str:
    """A path as short as it can be from the working folder."""
    try:
        return min(str(path), os.path.relpath(path), key=len)
    except ValueError:  # On another drive.
        return str(path)


def _counts(corpus: Corpus) -> Iterator[str]:
    metrics = corpus.metrics
    counts, hours = metrics["utterances"], metrics["hours"]
    total = f"{counts['total']:,} utterance{'s' * (counts['total'] != 1)}"
    audio = f" ({_length(hours['total'])})" if hours["total"] else ""
    yield (
        f"\nBuilt {total}{audio}: {counts['ok']:,} ok, "
        f"{counts['flagged']:,} flagged, {counts['rejected']:,} rejected."
    )
    findings = sorted(metrics["findings"].items(), key=lambda item: -item[1])
    width = max((len(code) for code, _ in findings), default=0)
    for code, count in findings:
        if count:
            yield f"  {count:>6,}  {code:<{width}}  {CODES[code].meaning}"


def _expectations(corpus: Corpus, failures: list[str]) -> Iterator[str]:
    passed = corpus.metrics["expectations"]["passed"]
    if failures:
        yield f"{len(failures)} of {passed + len(failures)} expectations failed:"
        yield from (f"  {failure}" for failure in failures)
    else:
        yield f"All {passed} expectations passed."


def _unapplied_corrections(corpus: Corpus) -> Iterator[str]:
    for part in table_parts(Project(corpus.folder), "findings"):
        for row in read_part(part, ["code", "message"]).to_pylist():
            if row["code"] in _NOT_APPLIED:
                yield row["message"]


def _next_steps(corpus: Corpus) -> Iterator[str]:
    project = Project(corpus.folder)
    form = "textgrid" if corpus.metrics["hours"]["total"] else "conllu"
    folder = _quoted(shown(project.root))
    yield f"\nReport:  {shown(project.report)}"
    yield f"Tables:  {shown(project.root / 'tables')}"
    yield f"Next:    tonemill export {folder} --format {form} --out {form}-export"


def _quoted(path: str) -> str:
    if re.fullmatch(r"[\w./-]+", path):
        return path
    return f'"{path}"' if os.name == "nt" else shlex.quote(path)


def _length(hours: float) -> str:
    if hours >= 2:
        return f"{hours:,.1f} hours"
    return f"{hours * 60:.1f} minutes" if hours * 60 >= 1 else f"{hours * 3600:.1f} seconds"
