from pathlib import Path

import click

from tonemill.cli import options
from tonemill.cli.console import warn
from tonemill.reports.wording import counted


@click.command("pitch")
@click.argument("source", type=options.EXISTING)
@click.option(
    "--out",
    required=True,
    type=options.OUTPUT_FILE,
    help="The table to write: a name ending in .parquet or .csv.",
)
@options.settings
def command(source: Path, out: Path, settings: dict[str, object]) -> None:
    """Track and repair F0 in a recording, a folder or a manifest.

    No transcript is needed. Each row of the table is a 10 ms frame, with Praat's value in the
    speaker's range (f0_raw), the repaired one (f0), and what was done to it (repair). The
    settings that apply are those for reading files: ingest.* and acoustics.*.

    \b
      tonemill pitch interview.m4a --out f0.csv
      tonemill pitch recordings --out f0.parquet
    """
    from tonemill.pipelines.jobs.pitch_file import write_pitch
    from tonemill.pipelines.jobs.track_pitch import track_source

    if out.exists() and out.samefile(source):
        raise click.BadParameter(f"{out} is SOURCE itself. Choose another.", param_hint="--out")
    counts = write_pitch(out, track_source(source, settings, warn))
    utterances = counted(counts["utterances"], "utterance")
    click.echo(
        f"Wrote {out}: {utterances}, {counts['frames']:,} frames, {counts['repaired']:,} repaired."
    )
