"""`tonemill baseline recognize` and `tonemill baseline transcribe`."""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

import click

if TYPE_CHECKING:
    from tonemill.baselines.recognizer.metrics import Metrics

_FOLDER = click.Path(path_type=Path)
_FILE = click.Path(exists=True, dir_okay=False, path_type=Path)


def _files(flag: str, name: str, text: str) -> Callable[[Callable[..., None]], Callable[..., None]]:
    return click.option(flag, name, multiple=True, type=_FILE, help=f"{text} May be repeated.")


@click.command()
@click.argument("folder", metavar="DIR", type=_FOLDER)
@click.option(
    "--out", required=True, metavar="FOLDER", type=_FOLDER, help="Where to write the results."
)
@_files("--text", "texts", "More text in the project's language, a sentence a line.")
@_files("--lexicon", "lexicons", "A sheet with more words, and their Mandarin glosses.")
@_files("--mandarin-text", "mandarin_texts", "Mandarin text to learn from, through the glosses.")
@click.option(
    "--mandarin", metavar="DIR", type=_FOLDER, help="A Mandarin project, for bilingual systems."
)
@click.option("--encoding", help="The files' encoding, where it cannot be detected.")
def recognize(
    folder: Path, out: Path, mandarin: Path | None, encoding: str | None, **files: tuple[Path, ...]
) -> None:
    """Train recognizers on the train split, and score them on the test split.

    FOLDER gets index.html, hypotheses.tsv, metrics.json, and a model for `baseline transcribe`.
    """
    from tonemill.baselines.recognizer import run
    from tonemill.pipelines.project import Project

    project = Project.open(folder)
    guest = Project.open(mandarin) if mandarin else None
    extras = run.Extras(**files, mandarin=guest, encoding=encoding)
    _print(run.recognize(project, out, extras, lambda step: click.echo(step, err=True)))
    click.echo(f"\nIntervals, confusions and examples: {out / 'index.html'}")


def _print(metrics: "Metrics") -> None:
    click.echo(f"{'accuracy, %':<22}{'syllables':>12}{'characters':>12}{'words':>12}")
    spliced = metrics.bilingual.systems if metrics.bilingual else {}
    for name, system in (metrics.systems | spliced).items():
        figures = system.syllable_accuracy, system.character_accuracy, system.word_accuracy
        click.echo(f"{name:<22}{''.join(f'{own.value:12.1f}' for own in figures if own)}")


@click.command()
@click.argument("folder", metavar="FOLDER", type=_FOLDER)
@click.argument("recordings", metavar="AUDIO...", nargs=-1, required=True, type=_FILE)
@click.option("--system", help="word (the default), syllable or bilingual.")
def transcribe(folder: Path, recordings: tuple[Path, ...], system: str | None) -> None:
    """Write a first draft of each recording's transcript, for a person to correct.

    FOLDER is the --out of `baseline recognize`. The output is a manifest for `tonemill build`.
    """
    from tonemill.baselines.recognizer.drafts import draft_rows
    from tonemill.baselines.recognizer.transcription import Recognizer
    from tonemill.pipelines.sheet_writer import write_rows

    recognizer = Recognizer.load(folder, system)
    rows = draft_rows(recognizer, recordings, lambda message: click.echo(message, err=True))
    write_rows(sys.stdout, rows, "\t")
