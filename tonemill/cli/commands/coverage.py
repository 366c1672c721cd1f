from pathlib import Path

import click

from tonemill.cli import options
from tonemill.cli.console import note, quoted, warn
from tonemill.reports.wording import counted
from tonemill.schemas.errors import UsageError


@click.command("coverage", short_help="List unknown words, and the sounds that a corpus lacks.")
@click.argument("source", metavar="DIR|FILE", type=options.EXISTING)
@click.option("--lang", metavar="LANG", help=f"FILE's language: {options.TEXT_LANGUAGES}.")
@options.lexicons
@click.option("--json", "as_json", is_flag=True, help="Print everything, as one JSON object.")
@click.option(
    "--unknown",
    "sheet",
    metavar="SHEET",
    type=options.OUTPUT_FILE,
    help="Write the unknown words to a .csv or .tsv sheet, to fill in and pass with --lexicon.",
)
@options.encoding
def command(
    source: Path,
    lang: str | None,
    lexicons: tuple[Path, ...],
    as_json: bool,
    sheet: Path | None,
    encoding: str | None,
) -> None:
    """List the unknown and ambiguous words of a project or text, and the sounds it lacks."""
    import msgspec

    from tonemill.pipelines.jobs import coverage as job
    from tonemill.reports.coverage.text import describe

    if sheet:
        job.require_free(sheet)
    if source.is_dir():
        if lang:
            warn("--lang is ignored, since a project knows its own language.")
        coverage = job.project_coverage(source, lexicons, encoding)
    elif lang:
        coverage = job.text_coverage(source, lang, lexicons, encoding)
    else:
        raise UsageError(f"Say what language {source} is in, as in --lang nan.")
    click.echo(msgspec.json.encode(coverage).decode() if as_json else describe(coverage))
    if sheet:
        job.write_unknown_words(sheet, coverage)
        advice = f"Fill in its `reading` column, and pass it back with --lexicon {quoted(sheet)}"
        note(f"\nWrote {counted(len(coverage.unknown), 'word')} to {sheet}. {advice}")
    elif coverage.unknown and not as_json:
        note("\nFor a sheet of the unknown words to fill in, add --unknown FILE.csv")
