import sys
from pathlib import Path

import click

from tonemill.cli import options
from tonemill.cli.console import input_batches, warn
from tonemill.schemas.errors import place


@click.command("text", short_help="Find the words, tags, readings and spoken tones of a text.")
@options.text_file
@options.lang
@click.option("--segmented", is_flag=True, help="Spaces already separate the words.")
@options.lexicons
@click.option(
    "--format",
    "form",
    type=click.Choice(["table", "jsonl", "conllu"]),
    default="table",
    help="A table to read (the default), a JSON object a line, or CoNLL-U.",
)
@click.option(
    "--models",
    metavar="FOLDER",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    help="Use the models that `tonemill train` wrote here.",
)
@options.encoding
def command(
    file: Path,
    lang: str,
    segmented: bool,
    lexicons: tuple[Path, ...],
    form: str,
    models: Path | None,
    encoding: str | None,
) -> None:
    """Find the words, tags, readings and spoken tones of each line of FILE or standard input.

    \b
      echo "我beh買2本冊。" | tonemill text --lang nan
    """
    from tonemill.pipelines.jobs.annotate import TextPipeline
    from tonemill.pipelines.text_formats.conllu import conllu_sentence
    from tonemill.pipelines.text_formats.jsonl import json_line
    from tonemill.pipelines.text_formats.table import table

    name, batches = input_batches(file, encoding)
    pipeline = TextPipeline(lang, lexicons, models, encoding)
    number = 0
    for batch in batches:
        results = pipeline.annotate_all(batch, segmented=segmented)
        for line, (words, findings) in zip(batch, results, strict=True):
            number += 1
            for finding in findings:
                if finding.severity == "warning":
                    warn(f"{place(name, number)}: {finding.message}")
            if form == "jsonl":
                sys.stdout.write(json_line(line, words))
            elif form == "conllu":
                sys.stdout.write(conllu_sentence(str(number), words))
            else:
                sys.stdout.write(table(words))
        sys.stdout.flush()  # Another program may wait for each answer before it sends more.
