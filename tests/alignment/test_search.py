from itertools import pairwise, product

import numpy as np
import pytest

from tonemill.annotators.alignment.search import Graph, best_path, occupancy

ARCS = [(1, 0, -0.5), (2, 0, -1.0), (3, 1, 0.0), (3, 2, -0.2), (0, 3, -2.0)]
STARTS, ENDS = [(0, 0.0), (1, -1.0)], [(3, 0.0), (2, -0.7)]
COLUMNS = [0, 1, 2, 1]


def every_path(scores):
    steps = {(source, target): weight for target, source, weight in ARCS}
    steps |= {(state, state): 0.0 for state in range(4)}
    for path in product(range(4), repeat=len(scores)):
        weights = [dict(STARTS).get(path[0]), dict(ENDS).get(path[-1])]
        weights += map(steps.get, pairwise(path))
        if None not in weights:
            yield sum(weights) + sum(scores[t, COLUMNS[s]] for t, s in enumerate(path)), path


@pytest.mark.parametrize("seed", range(5))
def test_both_searches_agree_with_trying_every_path(seed):
    scores = np.random.default_rng(seed).normal(0, 2, (5, 3)).astype("f")
    graph, paths = Graph.of(COLUMNS, ARCS, STARTS, ENDS), list(every_path(scores))
    expected = np.zeros((5, 4))
    for score, path in paths:
        expected[range(5), path] += np.exp(score)
    assert tuple(best_path(graph, scores)) == max(paths)[1]
    np.testing.assert_allclose(occupancy(graph, scores), expected / expected[0].sum(), atol=1e-5)


def test_fewer_frames_than_states_leave_no_path():
    graph, scores = Graph.line(np.zeros(4, np.int32)), np.zeros((3, 1), "f")
    assert best_path(graph, scores) is None
    assert occupancy(graph, scores) is None


def test_a_path_that_the_audio_hates_does_not_underflow():
    graph = Graph.line(np.array([0] + [1] * 99, np.int32))
    posterior = occupancy(graph, np.tile(np.array([0, -500], "f"), (300, 1)))
    np.testing.assert_allclose(posterior.sum(axis=1), 1, atol=1e-5)
    assert posterior[-1, -1] == 1


def test_a_band_confines_the_states():
    band = np.array([[0, 1]] * 4 + [[0, 2]] * 2, np.int32)
    posterior = occupancy(Graph.line(np.zeros(2, np.int32)), np.zeros((6, 1), "f"), band)
    assert posterior[:, 1].tolist() == [0, 0, 0, 0, 0.5, 1]
