"""Reading more text as a project read its transcripts: with its own lexicons and text models."""

from collections.abc import Sequence
from pathlib import Path

from tonemill.lexicons.dictionaries.lexicon import Lexicon
from tonemill.pipelines.jobs.annotate import TextPipeline
from tonemill.pipelines.project import Project
from tonemill.pipelines.user_lexicons.loading import load_lexicon


def lexicon_of(project: Project, more: Sequence[Path] = (), encoding: str | None = None) -> Lexicon:
    """The project's own sheets win over `more`."""
    ingest, sheets = project.settings().ingest, [*more, *project.given("lexicons")]
    return load_lexicon(ingest.lang, sheets, encoding=encoding or ingest.encoding)


def pipeline_of(
    project: Project, more: Sequence[Path] = (), encoding: str | None = None
) -> TextPipeline:
    """With the lexicon of `lexicon_of`."""
    ingest, sheets = project.settings().ingest, [*more, *project.given("lexicons")]
    models = next(iter(project.given("text-models")), None)
    return TextPipeline(ingest.lang, sheets, models, encoding or ingest.encoding)
