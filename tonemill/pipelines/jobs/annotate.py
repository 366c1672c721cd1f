"""Annotating text outside a project: `tonemill text` and `tonemill.annotate`."""

from collections.abc import Iterable
from functools import lru_cache
from os import PathLike
from pathlib import Path
from typing import NamedTuple

from tonemill.annotators.text.annotator import Annotator, remaining_findings
from tonemill.annotators.text.loading import model_name
from tonemill.annotators.text.model_files import ModelFolder
from tonemill.annotators.text.normalization.normalizer import Normalizer
from tonemill.pipelines.user_lexicons.loading import load_lexicon
from tonemill.schemas.errors import UsageError
from tonemill.schemas.findings.finding import Finding
from tonemill.schemas.words import Word

StrPath = str | PathLike[str]


class Annotated(NamedTuple):
    words: list[Word]
    findings: tuple[Finding, ...]


class TextPipeline:
    """`normalize` and `tag`, loaded once for many lines."""

    def __init__(
        self,
        lang: str,
        lexicons: Iterable[Path] = (),
        models: Path | None = None,
        encoding: str | None = None,
    ) -> None:
        lexicon = load_lexicon(lang, lexicons, encoding=encoding)
        folder = ModelFolder.open(models) if models else None
        if folder and not folder.has(model_name(lang)):
            raise UsageError(f"{models} has no models for {lang}. Train some, or leave it out.")
        self._normalizer = Normalizer(lexicon)
        self._annotator = Annotator(lexicon.lang, lambda _: lexicon, folder)

    def annotate(self, text: str, *, segmented: bool = False) -> list[Word]:
        return self.annotate_all([text], segmented=segmented)[0].words

    def annotate_all(self, texts: Iterable[str], *, segmented: bool = False) -> list[Annotated]:
        """Faster than one by one, from a few dozen sentences on."""
        normalized = [self._normalizer.normalize(text, segmented=segmented) for text in texts]
        annotated = self._annotator.annotate_all([each.tokens for each in normalized])
        return [
            Annotated(words, remaining_findings(each.findings, words))
            for each, words in zip(normalized, annotated, strict=True)
        ]


def annotate(
    text: str,
    *,
    lang: str,
    segmented: bool = False,
    lexicons: Iterable[StrPath] = (),
    models: StrPath | None = None,
) -> list[Word]:
    """The words of `text`, punctuation included, with their tags, readings and spoken tones.

    Args:
        text: Han, Han-Lo or romanized text.
        lang: A language code such as `nan`, `hak-sixian` or `cmn`.
        segmented: Spaces already separate the words.
        lexicons: The user's lexicon sheets; a later one wins.
        models: A folder from `tonemill train`.

    Raises:
        UsageError: The language is unknown, or `models` has nothing for it.
        DataError: A lexicon or model cannot be read.
    """
    sheets = tuple(map(Path, [lexicons] if isinstance(lexicons, str | PathLike) else lexicons))
    folder = None if models is None else Path(models)
    files = (*sheets, *(sorted(folder.glob("*")) if folder else ()))
    pipeline = _pipeline(lang, sheets, folder, tuple(map(_stamp, files)))
    return pipeline.annotate(text, segmented=segmented)


@lru_cache(maxsize=4)
def _pipeline(
    lang: str, lexicons: tuple[Path, ...], models: Path | None, _stamps: object
) -> TextPipeline:
    """Loaded once for many calls, and again when one of the user's files has changed."""
    return TextPipeline(lang, lexicons, models)


def _stamp(path: Path) -> tuple[Path, int, int] | None:
    return (path.resolve(), path.stat().st_mtime_ns, path.stat().st_size) if path.exists() else None
