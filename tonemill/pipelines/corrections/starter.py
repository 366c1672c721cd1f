"""The `corrections/` folder that a new project starts with."""

from tonemill.pipelines.files import write_text
from tonemill.pipelines.project import Project
from tonemill.pipelines.sheet_writer import write_sheet

SHEET_COLUMNS = ("id", "text", "old_text", "romanization", "exclude", "accept", "note")

_README = """\
# Corrections

What you put here outranks the models in every build. tonemill never changes or deletes it.
After an edit, run `tonemill build .` in the project's folder.

## Times, readings, words, tags and breaks

    tonemill export . --format textgrid --out review --only-flagged

Edit a TextGrid in Praat and save it here under the same name. Moving a boundary on one tier is
enough. Keep the tier called `tonemill`. `--format pitchtier` works the same way for F0.

## Transcripts, exclusions and accepted findings

Add a row to `corrections.csv`, with the utterance's `id` and any of these:

- `text`: the right transcript
- `old_text`: if only this part of the transcript is to be replaced by `text`
- `romanization`: the right romanization
- `exclude`: `yes`, or the reason, to reject the utterance
- `accept`: the codes of warnings that you have checked, or `all`
"""


def create_corrections(project: Project) -> None:
    """Make the folder, with instructions and an empty sheet, unless it is there."""
    if not project.corrections.exists():
        write_text(project.corrections / "README.md", _README)
        write_sheet(project.corrections / "corrections.csv", [SHEET_COLUMNS])
