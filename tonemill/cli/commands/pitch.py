from pathlib import Path

import click

from tonemill.cli.assignments import parse_assignments


@click.command()
@click.argument("source", type=click.Path(exists=True, path_type=Path))
@click.option(
    "--out",
    required=True,
    metavar="FILE",
    type=click.Path(path_type=Path),
    help="The table to write: a name ending in .parquet or .csv.",
)
@click.option(
    "--set",
    "settings",
    metavar="KEY=VALUE",
    multiple=True,
    callback=parse_assignments,
    help="Change how files are read, as in acoustics.channel=2. Repeat it for more.",
)
def command(source: Path, out: Path, settings: dict[str, object]) -> None:
    """Track and repair F0 in a recording, a folder or a manifest.

    No transcript is needed. Each row of the table is a 10 ms frame, with Praat's value in the
    speaker's range (f0_raw), the repaired one (f0), and what was done to it (repair).

    \b
      tonemill pitch interview.m4a --out f0.csv
      tonemill pitch recordings --out f0.parquet
    """
    from tqdm import tqdm

    from tonemill.pipelines.pitch_file import write_pitch
    from tonemill.pipelines.track_pitch import track_source

    def warn(message: str) -> None:
        with tqdm.external_write_mode():
            click.echo(f"Warning: {message}", err=True)

    if out.exists() and out.samefile(source):
        raise click.BadParameter(f"{out} is SOURCE itself. Choose another.", param_hint="--out")
    counts = write_pitch(out, track_source(source, settings, warn))
    utterances = f"{counts['utterances']:,} utterance{'s' * (counts['utterances'] != 1)}"
    click.echo(
        f"Wrote {out}: {utterances}, {counts['frames']:,} frames, {counts['repaired']:,} repaired."
    )
