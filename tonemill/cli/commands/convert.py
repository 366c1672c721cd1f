import sys
from pathlib import Path

import click

from tonemill.cli import options
from tonemill.cli.console import input_batches, warn

_EXAMPLES = 5


@click.command("convert", short_help="Convert text from one romanization to another.")
@options.text_file
@options.lang
@click.option(
    "--from", "source", default="auto", metavar="SCHEME", help="The text's scheme; auto by default."
)
@click.option("--to", required=True, metavar="SCHEME", help="The scheme to write.")
@options.encoding
def command(file: Path, lang: str, source: str, to: str, encoding: str | None) -> None:
    """Respell the romanized syllables of FILE, or of standard input, in another scheme.

    Everything else is kept, Han characters included: `tonemill text` finds their readings. With
    `--from auto`, a line may mix schemes.

    \b
    Taigi:     tailo, tailo-number, poj, poj-number, tlpa, tongyong,
               bopomofo, ipa
    Hakka:     pinyin, pinyin-value, pinyin-number, pfs, pfs-number,
               tongyong, ipa
    Mandarin:  pinyin, pinyin-number, bopomofo, ipa
    """
    from tonemill.lexicons.conversion import Converter

    converter = Converter(lang, to, source)
    _, batches = input_batches(file, encoding)
    for batch in batches:
        sys.stdout.writelines(f"{converter.convert(line)}\n" for line in batch)
        sys.stdout.flush()
    if kept := converter.unwritable:
        examples = ", ".join(typed for typed, _ in kept.most_common(_EXAMPLES))
        warn(
            f"{to} has no way to write {kept.total():,} of the syllables, so they were kept as "
            f"they are. The commonest: {examples}."
        )
