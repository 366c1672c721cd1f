"""The lexicon that a command or a stage works with: the built-in one under the user's sheets."""

from collections.abc import Callable, Iterable
from functools import cache
from os import PathLike
from pathlib import Path

from tonemill.lexicons.dictionaries.lexicon import Lexicon, builtin_lexicon
from tonemill.lexicons.languages import get_language
from tonemill.pipelines.context import StageContext
from tonemill.pipelines.user_lexicons.sheets import read_lexicon
from tonemill.schemas.errors import DataError


def load_lexicon(
    lang: str,
    paths: Iterable[str | PathLike[str]] = (),
    *,
    main_lang: str | None = None,
    encoding: str | None = None,
) -> Lexicon:
    """In a corpus of several languages, rows that name none are in `main_lang`."""
    files = [(Path(path), str(path)) for path in paths]
    return _load(get_language(lang).code, files, main_lang, encoding)


def stage_lexicon(context: StageContext, lang: str) -> Lexicon:
    return context.once(_stage_lexicons)(lang)


def _stage_lexicons(context: StageContext) -> Callable[[str], Lexicon]:
    # An error must name the user's own file, and not the project's copy of it.
    names = filter(None, context.settings.normalize.lexicons)
    files = list(zip(context.project.given("lexicons"), names, strict=False))
    ingest = context.settings.ingest
    return cache(lambda lang: _load(lang, files, ingest.lang, ingest.encoding))


def _load(
    lang: str, files: list[tuple[Path, str]], main_lang: str | None, encoding: str | None
) -> Lexicon:
    try:
        sheets = [
            read_lexicon(path, lang, unnamed_lang=main_lang or lang, name=name, encoding=encoding)
            for path, name in files
        ]
    except DataError as error:
        if main_lang != "":  # Only a project that was built without --lang has none.
            raise
        raise DataError(
            f"{error} If the sheet is not in {lang}, name its language with --lang or in a `lang` "
            "column."
        ) from None
    return Lexicon(lang, sheets) if sheets else builtin_lexicon(lang)
