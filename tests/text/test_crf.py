from itertools import pairwise, product

from hypothesis import given
from hypothesis import strategies as st

from tonemill.annotators.text.crf import Crf, CrfWeights, fit_crf
from tonemill.annotators.text.segmentation.viterbi import best_starts
from tonemill.annotators.text.segmentation.words import LABELS, labels_of, spans_at

SIX_SCORES = st.lists(st.integers(-200, 200), min_size=6, max_size=6)


@given(st.lists(SIX_SCORES, min_size=1, max_size=7), st.lists(SIX_SCORES, min_size=6, max_size=6))
def test_viterbi_finds_the_best_of_all_segmentations(scores, transitions):
    def total(starts):
        sizes = (stop - start for start, stop in spans_at(starts))
        path = [LABELS.index(label) for label in labels_of(sizes)]
        steps = sum(transitions[a][b] for a, b in pairwise(path))
        return steps + sum(row[label] for row, label in zip(scores, path, strict=True))

    every = ([True, *rest] for rest in product([False, True], repeat=len(scores) - 1))
    assert total(best_starts(scores, transitions)) == max(map(total, every))


def test_packed_weights_add_up_label_by_label():
    states = {"a": {"x": -500, "y": -500}, "b": {"x": 7}, "c": {"x": -1, "y": 500}}
    crf = Crf(CrfWeights(states, {}), "abc")
    none, both = crf.scores(0), crf.scores(crf.weigh(["x", "y", "unseen"]))
    assert [score - base for score, base in zip(both, none, strict=True)] == [-1000, 7, 499]


def test_training_keeps_odd_attributes_whole():
    odd = " a --> b: 1\t"
    weights = fit_crf([([[odd], ["c"]], ["X", "Y"])] * 20, l1=0, l2=0.1, iterations=20)
    assert weights.states["X"][odd] > 0
    assert odd not in weights.states["Y"]
