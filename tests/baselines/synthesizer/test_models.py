"""The numerical parts, each against an independent calculation or a planted answer."""

import numpy as np
import pytest

from tonemill.annotators.alignment.gaussians import moments_by_label
from tonemill.baselines.synthesizer import network
from tonemill.baselines.synthesizer.clustering import Tied, TreeSettings
from tonemill.baselines.synthesizer.states import state_lengths
from tonemill.baselines.synthesizer.trajectories import generate, with_differences


def sentence(random, lengths):
    words, syllables = random.normal(size=(len(lengths), 3)), random.normal(size=(sum(lengths), 4))
    return network.Inputs(words, syllables, np.repeat(np.arange(len(lengths)), lengths))


def large_weights(inputs, random):
    weights = network.initial_weights(inputs, 2, random)
    return {name: random.normal(0, 0.3, weight.shape) for name, weight in weights.items()}


def test_gradients_match_finite_differences():
    random = np.random.default_rng(0)
    sentences = [sentence(random, [2, 1, 3]), sentence(random, [1, 2])]
    batch, weights = network.Batch.of(sentences), large_weights(sentences[0], random)
    outputs, backward = network.forward(weights, batch)
    pull = random.normal(size=outputs.shape)
    gradients = backward(pull)
    assert gradients.keys() == weights.keys()
    for name, weight in weights.items():
        nudge = 1e-7 * random.normal(size=weight.shape)
        moved = network.forward(weights | {name: weight + nudge}, batch)[0]
        expected = ((moved - outputs) * pull).sum()
        assert (gradients[name] * nudge).sum() == pytest.approx(expected, rel=1e-4), name


def test_padding_does_not_change_a_sentence():
    random = np.random.default_rng(1)
    short, long = sentence(random, [1, 2]), sentence(random, [3, 3, 2])
    weights = large_weights(short, random)
    together = network.forward(weights, network.Batch.of([short, long]))[0]
    np.testing.assert_allclose(together[:3, 0], network.predict(weights, short), atol=1e-9)


def test_the_network_learns_what_only_the_next_word_tells():
    random = np.random.default_rng(2)
    kinds = random.integers(2, size=(60, 5))
    eye, ones = np.eye(2, dtype=np.float32), np.ones((5, 1), np.float32)
    sentences = [network.Inputs(eye[own], ones, np.arange(5)) for own in kinds]
    targets = [np.append(2.0 * own[1:] - 1, np.nan)[:, None].astype(np.float32) for own in kinds]
    weights = network.train(sentences[:48], targets[:48], seed=0)
    for unseen, wanted in zip(sentences[48:], targets[48:], strict=True):
        assert (np.sign(network.predict(weights, unseen)[:4]) == wanted[:4]).all()


@pytest.mark.parametrize("frames", [3, 4, 12])
def test_generation_is_the_weighted_least_squares_track(frames):
    random = np.random.default_rng(3)
    means, variances = random.normal(size=(frames, 3)), random.uniform(0.1, 2, (frames, 3))
    windows = with_differences(np.eye(frames)).reshape(frames, 3, frames)
    weights = variances**-0.5
    weights[[0, -1], 1:] = 0
    system = (windows * weights[..., None]).reshape(-1, frames)
    expected = np.linalg.lstsq(system, (means * weights).ravel())[0]
    np.testing.assert_allclose(generate(means, variances)[:, 0], expected, atol=1e-9)


def test_states_find_planted_steps_and_short_phones_skip_some():
    planted = np.array([[2, 5, 3], [4, 2, 4], [3, 3, 6], [4, 4, 1], [1, 0, 1]])
    frames = np.repeat(np.tile([0.0, 5.0, 10.0], len(planted)), planted.ravel())[:, None]
    found = state_lengths(frames, planted.sum(axis=1), ["a"] * len(planted), 3)
    assert found.tolist() == planted.tolist()


def test_a_tree_asks_only_what_matters_and_serves_unseen_contexts():
    contexts = [frozenset({f"tone:{i % 2}", f"tag:{i % 5}"}) for i in range(200)]
    values = np.random.default_rng(4).normal(10 * (np.arange(200) % 2), 1)[:, None]
    tied = Tied.train(
        contexts, moments_by_label(values, np.arange(200), 200), TreeSettings(2.0, 10)
    )
    assert tied.forest[0].tree.leaves == 2
    mean, variance = tied.gaussian(frozenset({"tone:1", "tag:new"}))
    assert (mean[0], variance[0]) == pytest.approx((10, 1), abs=0.3)
