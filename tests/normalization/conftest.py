from functools import cache

import pytest

from tonemill.annotators.text.normalization.normalizer import Normalizer
from tonemill.lexicons.dictionaries.lexicon import builtin_lexicon
from tonemill.schemas.settings.normalize import NormalizeSettings


@pytest.fixture(scope="session")
def normalize():
    @cache
    def normalizer(lang, settings):
        return Normalizer(builtin_lexicon(lang), settings)

    def run(text, romanization=None, *, lang="nan", segmented=False, **settings):
        chosen = normalizer(lang, NormalizeSettings(**settings))
        return chosen.normalize(text, romanization, segmented=segmented)

    return run


@pytest.fixture(scope="session")
def read(normalize):
    """Each token's reading where normalization settles one, and else its text."""

    def run(*arguments, **options):
        tokens = normalize(*arguments, **options).tokens
        return " ".join(token.reading or token.text for token in tokens)

    return run
