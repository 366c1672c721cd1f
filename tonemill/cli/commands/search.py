from collections.abc import Iterable, Iterator
from itertools import chain, islice
from pathlib import Path

import click

from tonemill.cli import options
from tonemill.cli.console import note
from tonemill.reports.wording import counted

_EXAMPLES = """\b
Queries:
  食飯                these characters, anywhere
  word:食飯           this word alone
  tsia̍h-pn̄g           a reading, in any scheme; without a tone, in any tone
  VA   tag:V*         a part of speech
  2-1  surface:7-*    citation tones, and tones as spoken
  'Nh 的'             one after the other
  '行&kiann5'         both at once
"""


@click.command(
    "search", epilog=_EXAMPLES, short_help="Find a word, reading, tag or tone pattern in a project."
)
@options.project
@click.argument("query")
@click.option(
    "--limit", metavar="N", type=click.IntRange(min=1), help="Stop after this many matches."
)
@click.option(
    "--csv",
    "sheet",
    type=options.OUTPUT_FILE,
    help="Write the matches to this .csv or .tsv file instead of printing them.",
)
@click.option(
    "--clips",
    metavar="FOLDER",
    type=click.Path(file_okay=False, path_type=Path),
    help="Cut each match into a WAV file in this new folder.",
)
def command(
    folder: Path, query: str, limit: int | None, sheet: Path | None, clips: Path | None
) -> None:
    """Find a word, reading, tag or tone pattern, with its times and prosody."""
    from tonemill.pipelines.jobs.search import cut_clips, search_project
    from tonemill.pipelines.project import Project
    from tonemill.pipelines.sheet_writer import write_sheet
    from tonemill.reports.concordance.hits import Hit
    from tonemill.reports.concordance.layout import concordance
    from tonemill.reports.concordance.query import parse

    if sheet and sheet.suffix.lower() not in (".csv", ".tsv"):
        raise click.BadParameter("its name must end in .csv or .tsv.", param_hint="--csv")
    project = Project.open(folder)
    hits: Iterable[Hit] = islice(search_project(project, parse(query)), limit)
    if clips and (hits := list(hits)):
        note(f"Cut {counted(cut_clips(project, hits, clips), 'clip')} into {clips}.")
    found = 0

    def counting() -> Iterator[Hit]:
        nonlocal found
        for hit in hits:
            found += 1
            yield hit

    if sheet:
        write_sheet(sheet, chain([Hit._fields], counting()))
    else:
        for line in concordance(counting()):
            click.echo(line)
    note(f"{found:,} match{'es' * (found != 1)}{f' in {sheet}' if sheet else ''}.")
