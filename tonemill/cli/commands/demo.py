from pathlib import Path

import click

from tonemill.cli import options
from tonemill.cli.console import shown


@click.command("demo", short_help="Build a small synthetic corpus, to see what tonemill does.")
@click.option(
    "--out",
    metavar="DIR",
    type=options.PATH,
    default="tonemill-demo",
    show_default=True,
    help="The project folder to make.",
)
@click.option("--corpus-only", is_flag=True, help="Make the recordings and manifest, and stop.")
def command(out: Path, corpus_only: bool) -> None:
    """Build a small corpus of synthetic Sixian speech that has three planted faults."""
    from tonemill.cli.summary import finish
    from tonemill.pipelines.demo import corpus
    from tonemill.pipelines.demo.project import build_demo

    click.echo(
        "The demo's speech is synthetic: Praat's Hakka voice reads Sixian sentences.\n"
        f"Three faults are planted: {corpus.CLIPPED} is clipped, {corpus.MISTRANSCRIBED} has the "
        f"wrong transcript,\nand {corpus.HALVED} has a stretch of half pitch to repair.\n"
    )
    if corpus_only:
        click.echo(f"Manifest: {shown(corpus.make_corpus(out))}")
    else:
        finish(build_demo(out))
