from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from tonemill.pipelines.exports.formats import NAMES

if TYPE_CHECKING:
    from tonemill.pipelines.exports.export import Summary


@click.command()
@click.argument("folder", metavar="DIR", type=click.Path(path_type=Path))
@click.option("--format", "form", required=True, metavar="FORMAT", help=f"{', '.join(NAMES)}.")
@click.option(
    "--out",
    required=True,
    type=click.Path(path_type=Path),
    help="A folder; or for ctm, conllu, htk and prosody, a file with the format's suffix.",
)
@click.option("--split", metavar="NAME", help="Only this split, such as train.")
@click.option(
    "--id", "ids", multiple=True, metavar="ID", help="Only this utterance, whatever its status."
)
@click.option("--include-flagged", is_flag=True, help="Also the utterances with warnings.")
@click.option("--include-rejected", is_flag=True, help="Also the rejected ones, to align by hand.")
@click.option("--text", help="han (the default), raw, phones, or a scheme such as tailo.")
@click.option(
    "--tones",
    type=click.Choice(["citation", "surface", "none"]),
    help="The tones of romanized text and of phones.",
)
@click.option("--sample-rate", type=click.IntRange(1000, 384_000), help="Of the clips, in Hz.")
@click.option("--hop", type=click.IntRange(min=1), help="Samples a frame; by default 256.")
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
    include_rejected: bool,
    no_audio: bool,
    **options: Any,
) -> None:
    """Write a project's utterances for Praat or for a trainer."""
    from tonemill.pipelines.corrections.folder import has_unbuilt_corrections
    from tonemill.pipelines.exports.export import Selection, export
    from tonemill.pipelines.project import Project

    selection = Selection(split, frozenset(ids), include_flagged, include_rejected)
    choices = {name: value for name, value in options.items() if value is not None}
    if no_audio:
        choices["audio"] = False
    project = Project.open(folder)
    _print(export(project, form.lower(), out, selection, **choices))
    if has_unbuilt_corrections(project):
        advice = f"Run `tonemill build {folder}`, and export again."
        click.echo(f"Warning: corrections/ has changed since the last build. {advice}", err=True)


def _print(summary: "Summary") -> None:
    count, minutes = summary.splits.total(), summary.seconds / 60
    length = f" ({minutes / 60:,.1f} h)" if minutes >= 120 else f" ({minutes:.1f} min)"
    splits = ", ".join(f"{n:,} {name}" for name, n in summary.splits.most_common())
    noun = "utterance" if count == 1 else "utterances"
    click.echo(f"Exported {count:,} {noun}{length if minutes else ''} to {summary.path}: {splits}.")
    if summary.left_out:
        listed = f", as {summary.index} lists" if summary.index else ""
        click.echo(f"Left out {summary.left_out.total():,}{listed}:")
        for reason, n in summary.left_out.most_common():
            click.echo(f"  {n:,} {reason}")
    if summary.without_audio:
        message = (
            f"{summary.without_audio:,} have no clip: their recordings are gone or have changed."
        )
        click.echo(message, err=True)
