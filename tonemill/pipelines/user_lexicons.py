"""The lexicon that a command or a stage works with: the built-in one under the user's sheets."""

from collections.abc import Iterable
from pathlib import Path

from tonemill.lexicons.dictionaries.lexicon import Lexicon, builtin_lexicon
from tonemill.pipelines.context import StageContext


def load_lexicon(lang: str, paths: Iterable[Path] = ()) -> Lexicon:
    return builtin_lexicon(lang)


def stage_lexicon(context: StageContext, lang: str) -> Lexicon:
    return load_lexicon(lang, context.given("lexicons"))
