from pathlib import Path

import click

from tonemill.cli.assignments import parse_assignments
from tonemill.lexicons.languages import LANGUAGES

_PATH = click.Path(path_type=Path)


@click.command()
@click.argument("source", type=click.Path(exists=True, path_type=Path))
@click.option("--lang", metavar="LANG", help=f"One of {', '.join(LANGUAGES)}.")
@click.option("--out", metavar="DIR", type=_PATH, help="The project folder to make or update.")
@click.option(
    "--lexicon",
    "lexicons",
    metavar="FILE",
    type=_PATH,
    multiple=True,
    help="A sheet of your own words and readings. Repeat it for more; a later one wins.",
)
@click.option("--aligner", metavar="MODEL", type=_PATH, help="A project, or its models/aligner.")
@click.option(
    "--workers",
    metavar="N",
    type=click.IntRange(min=1),
    help="Processes to use. By default one, or up to four for a large corpus.",
)
@click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster instead.")
@click.option(
    "--set",
    "settings",
    metavar="KEY=VALUE",
    multiple=True,
    callback=parse_assignments,
    help="Change a setting of params.yaml, as in acoustics.channel=2. Repeat it for more.",
)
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
    and only what has changed runs again.

    \b
      tonemill build manifest.tsv --lang nan --out my-corpus
      tonemill build my-corpus
    """
    from tonemill.cli.summary import finish
    from tonemill.pipelines.build import build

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
