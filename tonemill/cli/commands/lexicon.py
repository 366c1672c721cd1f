import sys
from itertools import chain
from pathlib import Path
from typing import get_args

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
    from tonemill.annotators.text.normalization.normalizer import Normalizer
    from tonemill.lexicons.dictionaries.lexicon import Position
    from tonemill.lexicons.languages import get_language
    from tonemill.lexicons.lookup import look_up
    from tonemill.lexicons.romanized import diagnose, scan
    from tonemill.pipelines.sheet_writer import write_rows
    from tonemill.pipelines.user_lexicons import load_lexicon
    from tonemill.schemas.errors import DataError

    language = get_language(lang)
    lexicon = load_lexicon(lang, lexicons, encoding=encoding)
    entries, uses = look_up(query, lexicon)
    if not entries:  # It may be a variant, or have letters in it.
        entries, uses = look_up(Normalizer(lexicon).normalize(query).text, lexicon)
    if not entries and not uses:
        strangers = [query[p.start : p.end] for p in scan(query, language) if not p.syllable]
        fault = diagnose(strangers[-1], language) if len(strangers) == 1 else None
        hint = f" As a syllable, {fault.reason}. Did you mean {fault.nearest}?" if fault else ""
        raise DataError(f"The {lang} lexicon has nothing for {query!r}.{hint}")
    words = [
        (
            e.word,
            " ".join(e.readings),
            e.count or "",
            " ".join(e.tags),
            "、".join(e.glosses),
            e.source,
        )
        for e in entries
    ]
    positions = get_args(Position)
    characters = [
        (character, reading, counts.total(), *(counts[position] for position in positions))
        for character, reading, counts in uses
    ]
    tables = (
        [("word", "reading", "count", "tags", "glosses", "source"), *words] if words else [],
        [()] if words and characters else [],
        [("character", "reading", "words", *positions), *characters] if characters else [],
    )
    write_rows(sys.stdout, chain(*tables), "\t")
