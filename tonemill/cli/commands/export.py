from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from tonemill.cli import options
from tonemill.cli.console import quoted, warn
from tonemill.pipelines.exports.formats import NAMES
from tonemill.reports.wording import counted, duration

if TYPE_CHECKING:
    from tonemill.pipelines.exports.export import Summary


@click.command("export")
@options.project
@click.option(
    "--format", "form", required=True, metavar="FORMAT", help=f"One of {', '.join(NAMES)}."
)
@click.option(
    "--out",
    required=True,
    type=options.PATH,
    help="A folder; or for ctm, conllu, htk and prosody, a file with the format's suffix.",
)
@click.option("--split", metavar="NAME", help="Only this split: train, dev, test or your own.")
@click.option(
    "--id",
    "ids",
    multiple=True,
    metavar="ID",
    help="Only this utterance, whatever its status. May be repeated.",
)
@click.option("--include-flagged", is_flag=True, help="Also the utterances with warnings.")
@click.option("--only-flagged", is_flag=True, help="Only the utterances with warnings, to review.")
@click.option("--include-rejected", is_flag=True, help="Also the rejected ones, to align by hand.")
@click.option(
    "--text",
    metavar="KIND",
    help="How to write transcripts: han (the default), raw, phones, or a scheme such as tailo.",
)
@click.option(
    "--tones",
    type=click.Choice(["citation", "surface", "none"]),
    help="The tones of romanized text and of phones: before sandhi, after it, or left off.",
)
@click.option(
    "--sample-rate",
    metavar="HZ",
    type=click.IntRange(1000, 384_000),
    help="Resample the clips to this rate.",
)
@click.option(
    "--hop",
    metavar="N",
    type=click.IntRange(min=1),
    help="Samples a frame, for durations in frames; by default 256.",
)
@click.option(
    "--trim",
    type=click.FloatRange(min=0),
    is_flag=False,
    flag_value=0.05,
    metavar="[SECONDS]",
    help="Keep only this much silence at each end; by itself, 0.05.",
)
@click.option("--no-audio", is_flag=True, help="Write TextGrids or PitchTiers without clips.")
def command(
    folder: Path,
    form: str,
    out: Path,
    split: str | None,
    ids: tuple[str, ...],
    include_flagged: bool,
    only_flagged: bool,
    include_rejected: bool,
    no_audio: bool,
    **format_options: Any,
) -> None:
    """Write a project's utterances for Praat or for a trainer.

    Only the utterances whose status is `ok` are written, unless you include more.

    \b
      tonemill export my-corpus --format textgrid --out review --only-flagged
      tonemill export my-corpus --format lhotse --out manifests
    """
    from tonemill.pipelines.corrections.folder import has_unbuilt_corrections
    from tonemill.pipelines.exports.export import Selection, export
    from tonemill.pipelines.project import Project

    selection = Selection(split, frozenset(ids), include_flagged, include_rejected, only_flagged)
    choices = {name: value for name, value in format_options.items() if value is not None}
    if no_audio:
        choices["audio"] = False
    project = Project.open(folder)
    _print_summary(export(project, form.lower(), out, selection, **choices))
    if has_unbuilt_corrections(project):
        advice = f"Run `tonemill build {quoted(folder)}`, and export again."
        warn(f"corrections/ has changed since the last build. {advice}")


def _print_summary(summary: "Summary") -> None:

    utterances = counted(summary.splits.total(), "utterance")
    length = f" ({duration(summary.seconds)})" if summary.seconds else ""
    splits = ", ".join(f"{n:,} {name}" for name, n in summary.splits.most_common())
    click.echo(f"Exported {utterances}{length} to {summary.path}: {splits}.")
    if summary.left_out:
        listed = f", as {summary.index} lists" if summary.index else ""
        click.echo(f"Left out {summary.left_out.total():,}{listed}:")
        for reason, n in summary.left_out.most_common():
            click.echo(f"  {n:,} {reason}")
    if summary.without_audio:
        warn(f"{summary.without_audio:,} have no clip: their recordings are gone or have changed.")
