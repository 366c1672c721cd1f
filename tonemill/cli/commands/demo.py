from pathlib import Path

import click


@click.command()
@click.option(
    "--out",
    metavar="DIR",
    type=click.Path(path_type=Path),
    default="tonemill-demo",
    show_default=True,
    help="The project folder to make.",
)
@click.option("--corpus-only", is_flag=True, help="Make the recordings and manifest, and stop.")
def command(out: Path, corpus_only: bool) -> None:
    """Build a small corpus of synthetic Sixian speech that has three planted faults."""
    from tonemill.cli.summary import finish, shown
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
