from pathlib import Path

import click


@click.command()
@click.argument("source", type=click.Path(exists=True, path_type=Path))
@click.option("--lang")
@click.option("--out", type=click.Path(path_type=Path))
@click.option("--lexicon", "lexicons", multiple=True, type=click.Path(exists=True, path_type=Path))
@click.option("--aligner", type=click.Path(exists=True, path_type=Path))
@click.option("--workers", type=click.IntRange(min=1), default=1)
@click.option("--scheduler")
@click.option("--set", "assignments", multiple=True)
def command(
    source: Path,
    lang: str | None,
    out: Path | None,
    lexicons: tuple[Path, ...],
    aligner: Path | None,
    workers: int,
    scheduler: str | None,
    assignments: tuple[str, ...],
) -> None:
    """Turn recordings and transcripts into tables and a report."""
    from tonemill.pipelines.build import build

    settings = {key: value for key, _, value in (pair.partition("=") for pair in assignments)}
    build(
        source,
        lang=lang,
        out=out,
        lexicons=lexicons,
        aligner=aligner,
        workers=workers,
        scheduler=scheduler,
        settings=settings,
    )
