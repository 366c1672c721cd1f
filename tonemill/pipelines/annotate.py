"""Annotating text outside a project: `tonemill text` and `tonemill.annotate`."""

from collections.abc import Iterable
from os import PathLike
from pathlib import Path

from tonemill.annotators.text.annotator import Annotator
from tonemill.annotators.text.normalization.normalizer import Normalizer
from tonemill.lexicons.languages import get_language
from tonemill.pipelines.user_lexicons import load_lexicon
from tonemill.schemas.words import Word


class TextPipeline:
    """`normalize` and `tag`, loaded once for many lines."""

    def __init__(self, lang: str, lexicons: Iterable[Path] = ()) -> None:
        lexicon = load_lexicon(get_language(lang).code, lexicons)
        self._normalizer = Normalizer(lexicon)
        self._annotator = Annotator(lexicon)

    def annotate(self, text: str, *, segmented: bool = False) -> list[Word]:
        tokens = self._normalizer.normalize(text, segmented=segmented).tokens
        return self._annotator.annotate(tokens)


def annotate(
    text: str, *, lang: str, segmented: bool = False, lexicons: Iterable[str | PathLike[str]] = ()
) -> list[Word]:
    """The words of `text`, punctuation included, with their tags, readings and spoken tones."""
    return TextPipeline(lang, map(Path, lexicons)).annotate(text, segmented=segmented)
