"""A CRF that says, from the text alone, after which words a speaker pauses."""

import tempfile
from collections.abc import Iterable, Sequence
from itertools import accumulate, pairwise
from pathlib import Path
from typing import NamedTuple, Self

import pycrfsuite

from tonemill.annotators.pitch.spans import PAUSE
from tonemill.lexicons.languages import get_language
from tonemill.lexicons.syllable import Syllable
from tonemill.schemas.utterance import Utterance
from tonemill.schemas.words import Word

FEWEST_PAUSES = 20
FEWEST_SENTENCES = 10
"""A corpus with fewer of either can neither train the predictor nor score it."""

_FOLDS = 5
_TRAINING = {"c1": 0.1, "c2": 1.0, "max_iterations": 60}
_LIKELY = 0.35  # F1 peaks below an even chance, because pauses are rare.
_FAR = 10  # Syllables.


class Example(NamedTuple):
    """A sentence as spoken: whether a pause follows each word but the last."""

    words: Sequence[Word]
    lang: str
    pauses: list[bool]


class Scores(NamedTuple):
    """F1 in percent, over the junctures between words."""

    crf: float
    punctuation: float


class PausePredictor:
    def __init__(self, model: bytes) -> None:
        """`model` is the contents of a crfsuite file."""
        self.model = model  # The tagger reads these bytes in place.
        self._tagger = pycrfsuite.Tagger()
        self._tagger.open_inmemory(model)

    @classmethod
    def train(cls, examples: Iterable[Example]) -> Self:
        trainer = pycrfsuite.Trainer(params=_TRAINING, verbose=False)
        for words, lang, pauses in examples:
            trainer.append(_features(words, lang), ["pause" if p else "none" for p in pauses])
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "pauses.crfsuite")
            trainer.train(str(path))
            return cls(path.read_bytes())

    def predict(self, words: Sequence[Word], lang: str) -> list[bool]:
        """Whether a pause follows each word but the last."""
        features = _features(words, lang)
        if not features or "pause" not in self._tagger.labels():
            return [False] * len(features)
        self._tagger.set(features)
        return [self._tagger.marginal("pause", i) >= _LIKELY for i in range(len(features))]


def example_of(utterance: Utterance) -> Example | None:
    """None unless the utterance has two words or more, all of them aligned."""
    timings = iter(utterance.syllable_phones())
    words = [[phone for _ in word.syllables for phone in next(timings)] for word in utterance.words]
    if len(words) < 2 or not all(words):
        return None
    pauses = [
        round(after[0].start - before[-1].end, 6) >= PAUSE for before, after in pairwise(words)
    ]
    return Example(utterance.words, utterance.lang, pauses)


def cross_validate(examples: Sequence[Example]) -> Scores:
    """Score each sentence with a predictor that has not seen it, and "pause at punctuation" too."""
    heard, predicted, punctuated = [], [], []
    for fold in range(_FOLDS):
        predictor = PausePredictor.train(e for i, e in enumerate(examples) if i % _FOLDS != fold)
        for words, lang, pauses in examples[fold::_FOLDS]:
            heard += pauses
            predicted += predictor.predict(words, lang)
            punctuated += [bool(word.punctuation_after) for word in words[:-1]]
    return Scores(_f1(heard, predicted), _f1(heard, punctuated))


def _f1(heard: Sequence[bool], predicted: Sequence[bool]) -> float:
    right = sum(a and b for a, b in zip(heard, predicted, strict=True))
    return round(200 * right / max(sum(heard) + sum(predicted), 1), 2)


def _features(words: Sequence[Word], lang: str) -> list[list[str]]:
    ends = list(accumulate(len(word.syllables) for word in words))
    stops = [0, *(e for e, w in zip(ends, words, strict=True) if w.punctuation_after), *ends[-1:]]
    sequence = []
    for i, (word, after) in enumerate(pairwise(words)):
        since = ends[i] - max((stop for stop in stops if stop < ends[i]), default=0)
        until = min((stop for stop in stops if stop > ends[i]), default=ends[i]) - ends[i]
        final = _syllable(word, -1, lang).final
        features = [
            "bias",
            f"punctuated={bool(word.punctuation_after)}",
            f"mark={(word.punctuation_after or '')[:1]}",
            f"word={word.text}",
            f"next={after.text}",
            f"tags={word.pos}|{after.pos}",
            f"sizes={len(word.syllables)}|{len(after.syllables)}",
            f"coda={'ng' if final.endswith('ng') else final[-1:]}",
            f"onset={_syllable(after, 0, lang).initial}",
            *(f"since>{limit}" for limit in range(1, min(since, _FAR), 2)),
            *(f"until>{limit}" for limit in range(1, min(until, _FAR), 2)),
        ]
        for j in range(max(i - 1, 0), min(i + 3, len(words))):
            features += [f"tag{j - i}={words[j].pos}", f"size{j - i}={len(words[j].syllables)}"]
        sequence.append(features)
    return sequence


def _syllable(word: Word, place: int, lang: str) -> Syllable:
    reading = word.syllables[place].reading if word.syllables else None
    return get_language(word.lang or lang).split(reading) if reading else Syllable("?", "?", "")
