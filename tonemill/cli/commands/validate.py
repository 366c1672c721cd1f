from collections import Counter
from pathlib import Path

import click

from tonemill.cli import options

_ROWS_SHOWN = 5


@click.command("validate")
@options.project
def command(folder: Path) -> None:
    """Check a project's tables as they are now on disk.

    Exits with 1 if an expectation fails. Limits and expectations of your own go in the `validate`
    section of DIR/params.yaml.
    """
    from tonemill.pipelines.jobs.validation import validate_tables
    from tonemill.pipelines.parallel.workers import Workers
    from tonemill.pipelines.project import Project
    from tonemill.reports.validation.outcome import describe_row

    project = Project.open(folder)
    with Workers() as workers:
        outcomes = validate_tables(project, project.settings(), workers)
    for outcome in outcomes:
        if outcome.verdict != "passed":
            rule = outcome.rule
            click.echo(f"{outcome.verdict.upper()}  {rule.table}: {rule.description}")
            click.echo(f"    {outcome.cause}")
            for row in outcome.examples[:_ROWS_SHOWN]:
                click.echo(f"    {describe_row(row)}")
    counts = Counter(outcome.verdict for outcome in outcomes)
    warned = f", {counts['warning']} warned" if counts["warning"] else ""
    click.echo(f"{counts['passed']} expectations passed{warned}, {counts['failed']} failed.")
    if counts["failed"]:
        raise click.exceptions.Exit(1)
