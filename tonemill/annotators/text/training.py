"""Fitting models on a user's corpus, on top of the built-in ones.

The built-in models' answers are features of the new ones. So a corpus of a hundred sentences
teaches its own words and conventions, and everything else still works as before.
"""

import random
from collections import Counter
from collections.abc import Iterable, Sequence

from msgspec.structs import replace

from tonemill.annotators.text.crf.model import CrfWeights
from tonemill.annotators.text.crf.training import Sequences, fit_crf
from tonemill.annotators.text.labelled import LabelledClause, LabelledWord, folds, tags_in
from tonemill.annotators.text.loading import Parts
from tonemill.annotators.text.model_files import Models
from tonemill.annotators.text.readings.context import HOME
from tonemill.annotators.text.readings.model import ReadingModel
from tonemill.annotators.text.readings.options import southern_forms
from tonemill.annotators.text.readings.training import fit_contexts, fit_neutral, in_the_south
from tonemill.annotators.text.segmentation.features import BASE_LABEL, CharacterFeatures
from tonemill.annotators.text.segmentation.words import LABELS, cut, labels_of, spans_at
from tonemill.annotators.text.tagging.features import BASE_TAG, WordFeatures
from tonemill.annotators.text.tagging.tagger import Tagger
from tonemill.annotators.text.tags import TAGS
from tonemill.annotators.text.vocabulary import Vocabulary, standing
from tonemill.lexicons.dictionaries.lexicon import Lexicon
from tonemill.schemas.words import PUNCTUATION_TAG

_UNSEEN_CLAUSES, _UNSEEN_WORDS = 150, 6
_AGREEMENTS = 40
_VOTES_FOR_A_USE = 3

Clauses = Sequence[LabelledClause]


def fit_models(clauses: Clauses, lexicon: Lexicon, base: Parts) -> Models:
    """A tagger if any clause is fully tagged, and readings if any word has them."""
    tagged = [clause for clause in clauses if all(word.tag for word in clause.words)]
    unseen = _unseen_clauses(clauses, lexicon, base)
    return Models(
        Vocabulary(_standings(clauses), tags_in(tagged)),
        _fit(_segmenter_sequences(clauses, unseen, base)),
        _fit(_tagger_sequences(tagged, unseen, base)) if tagged else None,
        _fit_readings(clauses, lexicon, base),
    )


def with_tags(clauses: Iterable[LabelledClause], tagger: Tagger) -> list[LabelledClause]:
    """With the tagger's tag on each word that has none."""
    tagged = []
    for clause in clauses:
        pairs = zip(clause.words, tagger.tag(clause.keys), strict=True)
        words = tuple(replace(word, tag=word.tag or tag) for word, tag in pairs)
        tagged.append(replace(clause, words=words))
    return tagged


def _fit(sequences: Sequences) -> CrfWeights:
    return fit_crf(sequences, l1=0.05, l2=1.0, iterations=50)


def _standings(clauses: Iterable[LabelledClause]) -> dict[str, str]:
    counts = Counter(key for clause in clauses for key in clause.keys)
    return {key: standing("s", count) for key, count in counts.items()}


def _unseen_clauses(clauses: Clauses, lexicon: Lexicon, base: Parts) -> list[LabelledClause]:
    """Strings of dictionary words that the corpus lacks, as the built-in models label them.

    They teach a CRF to follow the built-in one wherever the corpus is silent.
    """
    seen = {key for clause in clauses for key in clause.keys}
    words = sorted({lexicon.key(word) for word in lexicon.words if len(word) <= 3} - seen)
    characters = [character for word in words for character in word if character not in seen]
    draw = random.Random(0).choice
    unseen = []
    for _ in range(_UNSEEN_CLAUSES):
        text = "".join(draw(draw([words, characters])) for _ in range(_UNSEEN_WORDS))
        keys = cut(text, spans_at(base.segmenter.starts(text)))
        unseen.append(LabelledClause(tuple(map(LabelledWord, keys))))
    return with_tags(unseen, base.tagger)


def _segmenter_sequences(clauses: Clauses, unseen: Clauses, base: Parts) -> Sequences:
    yield from _agreements(BASE_LABEL, LABELS)
    for stretch, rest in [*folds(clauses), (unseen, clauses)]:
        features = CharacterFeatures(_standings(rest), {})
        for clause in stretch:
            starts = base.segmenter.starts(clause.text)
            yield features(clause.text, starts), labels_of(map(len, clause.keys))


def _tagger_sequences(clauses: Clauses, unseen: Clauses, base: Parts) -> Sequences:
    yield from _agreements(BASE_TAG, sorted(TAGS - {PUNCTUATION_TAG}))
    for stretch, rest in [*folds(clauses), (unseen, clauses)]:
        features = WordFeatures(Vocabulary(tags=tags_in(rest)))
        for clause in stretch:
            tags = base.tagger.tag(clause.keys)
            yield features(clause.keys, tags), [word.tag or "" for word in clause.words]


def _agreements(prefix: str, labels: Iterable[str]) -> Sequences:
    """The same for each label on its own, since a CRF can give only the labels that it has met."""
    for label in labels:
        yield from [([[prefix + label]], [label])] * _AGREEMENTS


def _fit_readings(clauses: Clauses, lexicon: Lexicon, base: Parts) -> ReadingModel:
    southern = southern_forms(base.readings.northern)
    read = (clause for clause in clauses if any(word.readings for word in clause.words))
    examples = [in_the_south(clause, southern) for clause in with_tags(read, base.tagger)]
    words: dict[str, dict[str, float]] = {}
    for word in (word for clause in examples for word in clause.words):
        if word.readings:
            votes = words.setdefault(word.key, dict(base.readings.words.get(word.key, {})))
            reading = " ".join(word.readings)
            votes[reading] = votes.get(reading, 0) + _VOTES_FOR_A_USE
    model = base.readings.under(ReadingModel(words))
    # A corpus without a single neutral tone does not write them, and says nothing about them.
    writes_neutral = any(word.neutral for clause in examples for word in clause.words)
    return ReadingModel(
        words,
        contexts=fit_contexts({HOME: examples}, lexicon, model),
        neutral=fit_neutral(examples, lexicon, model) if writes_neutral else {},
    )
