from pathlib import Path

import click

from tonemill.cli import options


@click.command("build")
@click.argument("source", type=options.EXISTING)
@click.option(
    "--lang",
    metavar="LANG",
    help=f"One of {options.TEXT_LANGUAGES}; or phones, for transcripts in space-separated phones.",
)
@click.option(
    "--out", metavar="DIR", type=options.PATH, help="The project folder to make or update."
)
@options.lexicons
@click.option(
    "--aligner",
    metavar="MODEL",
    type=options.PATH,
    help="Start from the aligner of another project: its folder, or its models/aligner.",
)
@click.option(
    "--workers",
    metavar="N",
    type=click.IntRange(min=1),
    help="Processes to use. By default one, or up to four for a large corpus.",
)
@click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster instead.")
@options.settings
def command(
    source: Path,
    lang: str | None,
    out: Path | None,
    lexicons: tuple[Path, ...],
    aligner: Path | None,
    workers: int | None,
    scheduler: str | None,
    settings: dict[str, object],
) -> None:
    """Turn recordings and transcripts into tables and a report.

    SOURCE is a manifest with the columns `audio` and `text`, or a folder of recordings with
    their transcripts. Give a project's folder alone to rebuild it: it remembers its options,
    and only what has changed runs again. Its params.yaml lists every setting.

    \b
      tonemill build manifest.tsv --lang nan --out my-corpus
      tonemill build my-corpus

    Taigi is nan (southern accent) or nan-north, Hakka is hak-DIALECT, and Mandarin is cmn.
    """
    from tonemill.cli.summary import finish
    from tonemill.pipelines.building.build import build

    finish(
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
    )
