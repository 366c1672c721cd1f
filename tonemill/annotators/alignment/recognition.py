"""Naming the syllable that a stretch of audio sounds most like."""

from functools import cache

from tonemill.annotators.alignment.network import START, Lattice, Segment
from tonemill.annotators.alignment.search import Scores
from tonemill.annotators.alignment.sounds import sounds_of
from tonemill.annotators.alignment.transcript import SILENT
from tonemill.annotators.alignment.triphones import Triphones
from tonemill.lexicons.languages import get_language


class SyllableRecognizer:
    """Chooses among all the syllables of a language whose sounds the model has heard."""

    def __init__(self, model: Triphones) -> None:
        self._model = model
        self._network = cache(lambda lang: model.compile(self._lattice(lang)))

    def recognize(self, fits: Scores, lang: str) -> str | None:
        """Toneless letters. None for `--lang phones`, which has no syllables to choose from."""
        if not (names := _names(lang)):
            return None
        trace = self._network(lang).decode(fits)
        heard = (segment.syllable for segment in trace.segments) if trace else ()
        return next((names[number] for number in heard if number is not None), None)

    def _lattice(self, lang: str) -> Lattice:
        lattice = Lattice()
        start = [(START, 0.0), *lattice.add(SILENT, [(START, 0.0)])]
        for number, name in enumerate(_names(lang)):
            if set(sounds := sounds_of(name, lang)) <= self._model.clusters.keys():
                lattice.ends += lattice.add(Segment(sounds, number), start)
        lattice.ends += lattice.add(SILENT, lattice.ends)
        return lattice


@cache
def _names(lang: str) -> list[str]:
    language = get_language(lang)
    return [] if language.family == "phones" else list(language.grammar.bases)
