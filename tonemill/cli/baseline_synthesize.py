from pathlib import Path

import click


@click.command("synthesize")
@click.argument("folder", metavar="DIR", type=click.Path(path_type=Path))
@click.argument(
    "file", type=click.Path(exists=True, dir_okay=False, path_type=Path), required=False
)
@click.option(
    "--method",
    type=click.Choice(["psola", "hmm"]),
    required=True,
    help="Join recorded syllables (psola), or generate speech from clustered models (hmm).",
)
@click.option(
    "--out",
    required=True,
    metavar="FOLDER",
    type=click.Path(path_type=Path),
    help="Where to write the speech.",
)
@click.option("--speaker", help="Whose voice.  [default: the one with the most speech]")
@click.option("--encoding", help="FILE's encoding, where it cannot be detected.")
def command(
    folder: Path,
    file: Path | None,
    method: str,
    out: Path,
    speaker: str | None,
    encoding: str | None,
) -> None:
    """Train a voice on the train split, and speak each line of FILE.

    Without FILE, speak the speaker's test utterances, score them, and set each beside its
    recording in index.html. The voice is kept until the tables change.
    """
    from tqdm import tqdm

    from tonemill.baselines.synthesizer.synthesis import synthesize
    from tonemill.reports.page.wording import counted, duration

    def warn(message: str) -> None:
        with tqdm.external_write_mode():
            click.echo(f"Warning: {message}", err=True)

    metrics = synthesize(
        folder, out, method, file=file, encoding=encoding, speaker=speaker, warn=warn
    )
    voice = f" in the voice of {metrics['speaker']}" if metrics["speaker"] else ""
    click.echo(
        f"Spoke {counted(metrics['sentences'], 'sentence')}{voice}: {duration(metrics['seconds'])}."
    )
    if (correlation := metrics.get("syllable_pitch", {}).get("correlation")) is not None:
        click.echo(f"Syllable pitch correlates with the recordings' at {correlation:.2f}.")
    click.echo(f"Listen: {out / 'index.html'}")
