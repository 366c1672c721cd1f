import sys
from pathlib import Path

import click

from tonemill.cli import options


@click.group("lexicon")
def command() -> None:
    """Import dictionaries, and look up words and readings."""


@command.command("import")
@click.argument("files", metavar="FILE...", nargs=-1, required=True, type=options.INPUT_FILE)
@options.lang
@click.option(
    "--out", required=True, type=options.OUTPUT_FILE, help="The sheet to write, as .csv or .tsv."
)
@options.encoding
def import_(files: tuple[Path, ...], lang: str, out: Path, encoding: str | None) -> None:
    """Merge dictionaries into one sheet to pass with --lexicon.

    Reads, as they are published, the MOE's Taigi and Hakka dictionaries, the Hakka certification
    lists, ChhoeTaigi, Taihoa and the FHL Hakka dictionary, and any sheet of words and readings.
    """
    from tonemill.pipelines.lexicon_import.output import import_to_sheet

    click.echo(import_to_sheet(files, lang, out, encoding))


@command.command()
@click.argument("query")
@options.lang
@options.lexicons
@options.encoding
def lookup(query: str, lang: str, lexicons: tuple[Path, ...], encoding: str | None) -> None:
    """Find the readings of characters, or the characters of a reading.

    QUERY is a word in Han characters or Han-Lo, or a reading in any scheme. A reading without
    tones finds every tone.
    """
    from tonemill.pipelines.jobs.lexicon_lookup import look_up
    from tonemill.pipelines.sheet_writer import write_rows
    from tonemill.pipelines.user_lexicons.loading import load_lexicon

    answer = look_up(query, load_lexicon(lang, lexicons, encoding=encoding))
    write_rows(sys.stdout, answer.rows(), "\t")
