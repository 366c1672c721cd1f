from pathlib import Path

import click

from tonemill.cli import options
from tonemill.cli.console import quoted


@click.command("train")
@click.argument("files", nargs=-1, required=True, type=options.INPUT_FILE)
@options.lang
@click.option(
    "--out", required=True, metavar="FOLDER", type=options.PATH, help="Where to write the models."
)
@options.lexicons
@options.encoding
def command(
    files: tuple[Path, ...], lang: str, out: Path, lexicons: tuple[Path, ...], encoding: str | None
) -> None:
    """Teach the text models your own words, tags and readings.

    FILES hold CoNLL-U or JSON Lines as `tonemill text` writes them, a sheet with the columns
    `words` and `pos`, or lines of `word/TAG`. Tags and readings are optional.
    """
    from tonemill.pipelines.jobs.text_training import train_text_models

    trained = train_text_models(files, lang, out, lexicons, encoding)
    click.echo(f"Trained on {trained.words:,} words in {trained.clauses:,} clauses.")
    if trained.held_out:
        click.echo(f"\n{'on the last tenth':<18}{'built-in':>9}{'yours':>9}")
        for name, old, new in zip(("word F1", "tags", "readings"), *trained.held_out, strict=True):
            if old is not None and new is not None:
                click.echo(f"{name:<18}{old:>9.1f}{new:>9.1f}")
    click.echo(f"\nUse them with `tonemill text --models {quoted(out)}`,")
    click.echo(f"or `tonemill build --set tag.models={quoted(out)}`.")
