import sys
from pathlib import Path
from typing import TYPE_CHECKING

import click

from tonemill.cli import options
from tonemill.cli.console import note, warn
from tonemill.reports.wording import counted, duration

if TYPE_CHECKING:
    from tonemill.baselines.recognizer.metrics import Metrics

_out = click.option(
    "--out", required=True, metavar="FOLDER", type=options.PATH, help="Where to write the results."
)


@click.group("baseline")
def command() -> None:
    """Train a small recognizer or synthesizer on a project."""


@command.command(short_help="Train recognizers, and score them on the test split.")
@options.project
@_out
@click.option(
    "--text",
    "texts",
    multiple=True,
    type=options.INPUT_FILE,
    help="More text in the project's language, a sentence a line. May be repeated.",
)
@click.option(
    "--lexicon",
    "lexicons",
    multiple=True,
    type=options.INPUT_FILE,
    help="A sheet with more words, and their Mandarin glosses. May be repeated.",
)
@click.option(
    "--mandarin-text",
    "mandarin_texts",
    multiple=True,
    type=options.INPUT_FILE,
    help="Mandarin text to learn from, through the glosses. May be repeated.",
)
@click.option(
    "--mandarin",
    metavar="DIR",
    type=options.PATH,
    help="A Mandarin project, for bilingual systems.",
)
@options.encoding
def recognize(
    folder: Path, out: Path, mandarin: Path | None, encoding: str | None, **files: tuple[Path, ...]
) -> None:
    """Train recognizers on the train split of the project DIR, and score them on its test split.

    FOLDER gets index.html, hypotheses.tsv, metrics.json, and a model for `baseline transcribe`.
    """
    from tonemill.baselines.recognizer import run
    from tonemill.pipelines.project import Project

    project = Project.open(folder)
    guest = Project.open(mandarin) if mandarin else None
    extras = run.Extras(**files, mandarin=guest, encoding=encoding)
    _print_accuracies(run.recognize(project, out, extras, note))
    click.echo(f"\nIntervals, confusions and examples: {out / 'index.html'}")


def _print_accuracies(metrics: "Metrics") -> None:
    click.echo(f"{'accuracy, %':<22}{'syllables':>12}{'characters':>12}{'words':>12}")
    bilingual = metrics.bilingual.systems if metrics.bilingual else {}
    for name, system in (metrics.systems | bilingual).items():
        figures = system.syllable_accuracy, system.character_accuracy, system.word_accuracy
        click.echo(f"{name:<22}{''.join(f'{own.value:12.1f}' for own in figures if own)}")


@command.command(short_help="Draft transcripts with a trained recognizer.")
@click.argument("folder", type=options.PATH)
@click.argument("recordings", metavar="AUDIO...", nargs=-1, required=True, type=options.INPUT_FILE)
@click.option("--system", metavar="NAME", help="word (the default), syllable or bilingual.")
def transcribe(folder: Path, recordings: tuple[Path, ...], system: str | None) -> None:
    """Write a first draft of each recording's transcript, for a person to correct.

    FOLDER is the --out of `baseline recognize`. The output is a manifest for `tonemill build`.
    """
    from tonemill.baselines.recognizer.drafts import draft_rows
    from tonemill.baselines.recognizer.transcription import Recognizer
    from tonemill.pipelines.sheet_writer import write_rows

    write_rows(sys.stdout, draft_rows(Recognizer.load(folder, system), recordings, note), "\t")


@command.command(short_help="Train a voice, and speak with it.")
@options.project
@click.argument("file", type=options.INPUT_FILE, required=False)
@click.option(
    "--method",
    type=click.Choice(["psola", "hmm"]),
    required=True,
    help="Join recorded syllables (psola), or generate speech from clustered models (hmm).",
)
@_out
@click.option("--speaker", metavar="NAME", help="By default, the one with the most speech.")
@options.encoding
def synthesize(
    folder: Path,
    file: Path | None,
    method: str,
    out: Path,
    speaker: str | None,
    encoding: str | None,
) -> None:
    """Train a voice on the train split of the project DIR, and speak each line of FILE.

    Without FILE, speak the speaker's test utterances, score them, and set each beside its
    recording in index.html. The voice is kept until the tables change.
    """
    from tonemill.baselines.synthesizer import synthesis

    metrics = synthesis.synthesize(
        folder, out, method, file=file, encoding=encoding, speaker=speaker, warn=warn
    )
    voice = f" in the voice of {metrics['speaker']}" if metrics["speaker"] else ""
    click.echo(
        f"Spoke {counted(metrics['sentences'], 'sentence')}{voice}: {duration(metrics['seconds'])}."
    )
    if (correlation := metrics.get("syllable_pitch", {}).get("correlation")) is not None:
        click.echo(f"Syllable pitch correlates with the recordings' at {correlation:.2f}.")
    click.echo(f"Listen: {out / 'index.html'}")
