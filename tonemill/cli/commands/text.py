import sys
from pathlib import Path

import click

_FILE = click.Path(exists=True, dir_okay=False, path_type=Path)


@click.command()
@click.argument("file", type=_FILE, required=False)
@click.option("--lang", required=True, help="The language, such as nan, hak-sixian or cmn.")
@click.option("--segmented", is_flag=True, help="Spaces already separate the words.")
@click.option("--lexicon", "lexicons", multiple=True, type=_FILE, help="Your own words.")
@click.option(
    "--format",
    "form",
    type=click.Choice(["table", "jsonl", "conllu"]),
    default="table",
    show_default=True,
)
@click.option(
    "--models",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    help="A folder from `tonemill train`.",
)
@click.option("--encoding", help="The text's encoding, where it cannot be detected.")
def command(
    file: Path | None,
    lang: str,
    segmented: bool,
    lexicons: tuple[Path, ...],
    form: str,
    models: Path | None,
    encoding: str | None,
) -> None:
    """Find the words, tags, readings and spoken tones of each line of FILE or standard input."""
    from tonemill.pipelines.annotate import TextPipeline
    from tonemill.pipelines.readers.decoding import decode_lines, read_lines
    from tonemill.pipelines.text_formats.conllu import conllu_sentence
    from tonemill.pipelines.text_formats.jsonl import json_line
    from tonemill.pipelines.text_formats.table import table
    from tonemill.reports.terminal import printable
    from tonemill.schemas.errors import place

    pipeline = TextPipeline(lang, lexicons, models, encoding)
    name = str(file or "standard input")
    lines = read_lines(file, encoding) if file else decode_lines(sys.stdin.buffer, name, encoding)
    for number, line in enumerate(lines, 1):
        words, findings = pipeline.with_findings(line, segmented=segmented)
        for finding in findings:
            if finding.severity == "warning":
                click.echo(
                    f"Warning: {place(name, number)}: {printable(finding.message)}", err=True
                )
        if form == "jsonl":
            sys.stdout.write(json_line(line, words))
        else:
            sys.stdout.write(
                table(words) if form == "table" else conllu_sentence(f"{number}", words)
            )
        sys.stdout.flush()  # Another program may wait for each answer before it sends more.
