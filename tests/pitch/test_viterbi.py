from itertools import product

import numpy as np
import pytest

from tonemill.annotators.viterbi import viterbi


@pytest.mark.parametrize("kinds", [None, np.array([1, 0, 0, 4, 1])])
@pytest.mark.parametrize("seed", range(3))
def test_the_search_agrees_with_trying_every_path(seed, kinds):
    random = np.random.default_rng(seed)
    scores, transitions = random.normal(size=(5, 3)), random.normal(size=(5, 3, 3))
    scores[2, 1] = -np.inf
    into = transitions if kinds is None else transitions[kinds]

    def total(path):
        return (scores[range(5), path[1:]] + into[range(5), path[:-1], path[1:]]).sum()

    best = max(product(range(3), repeat=6), key=total)
    assert tuple(viterbi(scores, transitions, kinds)) == best[1:]


def test_no_rows_give_an_empty_path():
    assert len(viterbi(np.zeros((0, 3)), np.zeros((0, 3, 3)))) == 0
