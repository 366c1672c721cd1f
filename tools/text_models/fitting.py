"""Fitting the shipped segmenters and taggers."""

from collections.abc import Mapping, Sequence

from tonemill.annotators.text.crf.model import CrfWeights
from tonemill.annotators.text.crf.training import Sequences, fit_crf
from tonemill.annotators.text.labelled import LabelledClause, folds, tags_in
from tonemill.annotators.text.segmentation.features import CharacterFeatures
from tonemill.annotators.text.segmentation.words import labels_of
from tonemill.annotators.text.tagging.features import WordFeatures
from tonemill.annotators.text.vocabulary import Vocabulary
from tools.text_models.evidence import WordEvidence


def fit_segmenter(
    clauses: Sequence[LabelledClause], evidence: WordEvidence, tags: Mapping[str, str]
) -> CrfWeights:
    def sequences() -> Sequences:
        for stretch, rest in folds(clauses):
            features = CharacterFeatures(evidence.standings(rest), tags)
            for clause in stretch:
                yield features(clause.text), labels_of(map(len, clause.keys))

    return fit_crf(sequences(), l1=0.12, l2=0.4, iterations=90)


def fit_tagger(
    clauses: Sequence[LabelledClause], hints: dict[str, str], iterations: int
) -> CrfWeights:
    def sequences() -> Sequences:
        for stretch, rest in folds(clauses):
            features = WordFeatures(Vocabulary(tags=tags_in(rest), hints=hints))
            for clause in stretch:
                yield features(clause.keys), [word.tag or "" for word in clause.words]

    return fit_crf(sequences(), l1=0.1, l2=0.5, iterations=iterations, min_count=2)
