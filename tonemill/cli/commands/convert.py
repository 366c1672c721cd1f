import sys
from collections import Counter
from pathlib import Path

import click

_EXAMPLES = 5


@click.command()
@click.argument(
    "file", required=False, type=click.Path(exists=True, dir_okay=False, allow_dash=True)
)
@click.option("--lang", required=True, metavar="LANG", help="nan, hak-sixian, cmn and so on.")
@click.option(
    "--from", "source", default="auto", metavar="SCHEME", help="The text's scheme; auto by default."
)
@click.option("--to", required=True, metavar="SCHEME", help="The scheme to write.")
@click.option("--encoding", metavar="NAME", help="The text's encoding, if it cannot be detected.")
def command(file: str | None, lang: str, source: str, to: str, encoding: str | None) -> None:
    """Respell the syllables of FILE, or of standard input, in another scheme.

    Everything that is no syllable is kept. With `--from auto`, a line may mix schemes.

    \b
    Taigi:     tailo, tailo-number, poj, poj-number, tlpa, tongyong, bopomofo, ipa
    Hakka:     pinyin, pinyin-value, pinyin-number, pfs, pfs-number, tongyong, ipa
    Mandarin:  pinyin, pinyin-number, bopomofo, ipa
    """
    from tonemill.lexicons.conversion import Converter
    from tonemill.pipelines.readers.decoding import decode_lines, read_lines

    converter = Converter(lang, to, source)
    if file in (None, "-"):
        lines = decode_lines(sys.stdin.buffer, "standard input", encoding)
    else:
        lines = read_lines(Path(str(file)), encoding)
    for line in lines:
        print(converter.convert(line), flush=True)
    if converter.unwritable:
        _warn(converter.unwritable, to)


def _warn(kept: Counter[str], scheme: str) -> None:
    examples = ", ".join(typed for typed, _ in kept.most_common(_EXAMPLES))
    click.echo(
        f"Warning: {scheme} has no way to write {kept.total():,} of the syllables, so they were "
        f"kept as they are. The commonest: {examples}.",
        err=True,
    )
