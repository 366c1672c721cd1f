"""Putting together a language's segmenter, tagger and reading model."""

from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

from msgspec.structs import replace

from tonemill.annotators.text.hakka.function_words import mandarin_key
from tonemill.annotators.text.hakka.transfer import HakkaTransfer
from tonemill.annotators.text.model_files import BUILT_IN, ModelFolder, Models
from tonemill.annotators.text.readings.model import ReadingModel
from tonemill.annotators.text.segmentation.segmenter import CrfSegmenter, Segmenter
from tonemill.annotators.text.tagging.tagger import CrfTagger, Tagger
from tonemill.annotators.text.vocabulary import LISTED_ONLY, Vocabulary
from tonemill.lexicons.dictionaries.lexicon import Lexicon
from tonemill.lexicons.languages import get_language
from tonemill.schemas.errors import DataError

_IMPORTED = {"nan": "Lhm3", "cmn": "gmn3", "hak": "gmn3"}
"""A word from the user's sheets is trusted as one that several dictionaries agree on."""


class Parts(NamedTuple):
    segmenter: Segmenter
    tagger: Tagger
    readings: ReadingModel
    standings: Mapping[str, str]


def load_parts(lexicon: Lexicon, folder: ModelFolder | None = None) -> Parts:
    """The built-in models, under the user's if the folder has any for this language."""
    parts = built_in_parts(lexicon)
    name = model_name(lexicon.lang)
    return stacked(parts, folder.load(name)) if folder and folder.has(name) else parts


def model_name(lang: str) -> str:
    """The two Taigi accents share their models."""
    return lang.removesuffix("-north")


def built_in_parts(lexicon: Lexicon) -> Parts:
    family = get_language(lexicon.lang).family
    if family == "hak":
        return hakka_parts(lexicon, BUILT_IN.load("hak").vocabulary)
    models = BUILT_IN.load(family)
    vocabulary = _with_lexicon(models.vocabulary, lexicon, lexicon.key)
    return Parts(*open_crfs(models, vocabulary), models.readings, vocabulary.standings)


def hakka_parts(lexicon: Lexicon, hakka: Vocabulary) -> Parts:
    models = BUILT_IN.load("cmn")
    mandarin = models.vocabulary
    both = Vocabulary(
        mandarin.standings | hakka.standings, hakka.tags | mandarin.tags, mandarin.hints
    )
    crfs = open_crfs(
        models, _with_lexicon(both, lexicon, lambda text: mandarin_key(lexicon.key(text)))
    )
    glosses = lexicon.glosses if lexicon.sheets else lambda _: ()
    transfer = HakkaTransfer(*crfs, hakka.tags, glosses)
    return Parts(transfer, transfer, BUILT_IN.load(lexicon.lang).readings, {})


def stacked(base: Parts, own: Models) -> Parts:
    """The user's CRFs correct the built-in ones, and so need only a small corpus."""
    segmenter, tagger = base.segmenter, base.tagger
    if own.segmenter:
        segmenter = CrfSegmenter(own.segmenter, own.vocabulary.standings, {}, segmenter)
    if own.tagger:
        tagger = CrfTagger(own.tagger, own.vocabulary, tagger)
    return Parts(segmenter, tagger, base.readings.under(own.readings), base.standings)


def _with_lexicon(
    vocabulary: Vocabulary, lexicon: Lexicon, key_of: Callable[[str], str]
) -> Vocabulary:
    def keys(words: Iterable[str]) -> list[str]:
        return key_of("\n".join(words)).split("\n")

    trusted = _IMPORTED[get_language(lexicon.lang).family]
    imported = {key: trusted for sheet in lexicon.sheets for key in keys(sheet.words)}
    listed = dict.fromkeys(keys(lexicon.words), LISTED_ONLY)
    return replace(vocabulary, standings=listed | imported | vocabulary.standings)


def open_crfs(models: Models, vocabulary: Vocabulary) -> tuple[Segmenter, Tagger]:
    if models.segmenter is None or models.tagger is None:
        raise DataError(f"Models are missing from {BUILT_IN.path}. Install tonemill again.")
    return (
        CrfSegmenter(models.segmenter, vocabulary.standings, vocabulary.tags),
        CrfTagger(models.tagger, vocabulary),
    )
