from itertools import pairwise, product

from hypothesis import given
from hypothesis import strategies as st

from tonemill.annotators.text.crf.model import Crf, CrfWeights
from tonemill.annotators.text.crf.templates import Items, Templates
from tonemill.annotators.text.crf.training import fit_crf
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


TEMPLATES = Templates(
    {"word": ("^", "$"), "tag": ("", "")}, ["a{word}", "b{word-2} {tag}{word+1}", "{tag-1}c"]
)
FIELD = st.text("ab 字𠊎", max_size=3)
CLAUSE = st.builds(
    Items,
    st.lists(st.tuples(FIELD, FIELD), min_size=1, max_size=4),
    st.dictionaries(st.just(0), st.lists(FIELD, min_size=1, max_size=2)),
)


def test_templates_reach_past_the_edges_of_a_clause():
    assert TEMPLATES.spelled_out(Items([("我", "N"), ("來", "V")], {1: ["x"]})) == [
        ["a我", "b^ N來", "c"],
        ["a來", "b^ V$", "Nc", "x"],
    ]


@given(st.lists(CLAUSE, min_size=1, max_size=3), st.randoms())
def test_decoding_weighs_the_attributes_that_training_sees(batch, random):
    features = [item for clause in batch for item in TEMPLATES.spelled_out(clause)]
    learned = [a for item in features for a in item if random.random() < 0.7]
    states = {label: {a: random.randint(-500, 500) for a in learned} for label in "XY"}
    assert Crf(CrfWeights(states, {}), "XYZ", TEMPLATES).scores(batch).tolist() == [
        [sum(states.get(label, {}).get(a, 0) for a in item) for label in "XYZ"] for item in features
    ]


def test_training_keeps_odd_attributes_whole():
    odd = " a --> b: 1\t"
    weights = fit_crf([([[odd], ["c"]], ["X", "Y"])] * 20, l1=0, l2=0.1, iterations=20)
    assert weights.states["X"][odd] > 0
    assert odd not in weights.states["Y"]
