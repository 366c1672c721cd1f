from pathlib import Path

import click

from tonemill.schemas.errors import UsageError

_FILE = click.Path(exists=True, dir_okay=False, path_type=Path)


@click.command()
@click.argument("source", metavar="DIR|FILE", type=click.Path(exists=True, path_type=Path))
@click.option("--lang", help="The language of FILE, such as nan, hak-sixian or cmn.")
@click.option("--lexicon", "lexicons", multiple=True, type=_FILE, help="Your own words.")
@click.option("--json", "as_json", is_flag=True, help="Print everything, as one JSON object.")
@click.option(
    "--unknown",
    "sheet",
    metavar="SHEET",
    type=click.Path(dir_okay=False, path_type=Path),
    help="Write the unknown words to a .csv or .tsv sheet, to fill in and pass with --lexicon.",
)
@click.option("--encoding", help="The files' encoding, where it cannot be detected.")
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

    from tonemill.pipelines import coverage as job
    from tonemill.reports.coverage.text import describe

    if sheet:
        job.require_free(sheet)
    if source.is_dir():
        coverage = job.project_coverage(source, lexicons, encoding)
    elif lang:
        coverage = job.text_coverage(source, lang, lexicons, encoding)
    else:
        raise UsageError(f"Say what language {source} is in, as in --lang nan.")
    click.echo(msgspec.json.encode(coverage).decode() if as_json else describe(coverage))
    if sheet:
        job.write_unknown_words(sheet, coverage)
        advice = f"Fill in its `reading` column, and pass it back with --lexicon {sheet}"
        click.echo(f"\nWrote {len(coverage.unknown):,} words to {sheet}. {advice}", err=True)
    elif coverage.unknown and not as_json:
        click.echo(
            "\nFor a sheet of the unknown words to fill in, add --unknown FILE.csv", err=True
        )
