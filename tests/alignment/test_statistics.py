import numpy as np
import pytest
from scipy.stats import norm

from tonemill.annotators.alignment import features
from tonemill.annotators.alignment.gaussians import Mixtures, mean_and_variance, moments_by_label
from tonemill.annotators.alignment.projection import Projection, scatter
from tonemill.annotators.alignment.tree import grow_tree


@pytest.fixture
def random():
    return np.random.default_rng(0)


def test_a_state_scores_as_its_best_component(random):
    state, weight = np.array([0, 1, 1, 1, 2, 2], np.int32), np.array([1, 0.2, 0.3, 0.5, 0.9, 0.1])
    mean, variance = random.normal(size=(6, 3)), random.uniform(0.5, 2, (6, 3))
    frames = random.normal(size=(20, 3)).astype("f")
    each = norm.logpdf(frames[:, None], mean, np.sqrt(variance)).sum(axis=2) + np.log(weight)
    expected = np.column_stack([each[:, state == own].max(axis=1) for own in range(3)])
    scores = Mixtures(state, weight, mean, variance).scores(frames)
    np.testing.assert_allclose(scores, expected, atol=1e-4)


def test_only_a_state_with_frames_to_spare_grows_and_it_finds_both_modes(random):
    frames = np.concatenate([random.normal(mean, 1, (n, 1)) for mean, n in [(-4, 300), (4, 300)]])
    frames = np.vstack([frames, random.normal(9, 1, (30, 1))]).astype("f")
    states = np.repeat(np.array([0, 1], np.int32), [600, 30])
    moments = moments_by_label(frames, states, 2)
    mixtures = Mixtures.single(*mean_and_variance(moments)).split(moments[:, 0], 50, 8)
    for _ in range(80):
        mixtures = mixtures.updated(mixtures.accumulate(frames, states))
    assert mixtures.state.tolist() == [0, 0, 1]
    np.testing.assert_allclose(mixtures.mean[:, 0], [4, -4, 9], atol=0.4)


def test_the_tree_asks_what_matters_and_places_unseen_contexts(random):
    contexts = [{f"left={left}", f"right={right}"} for left in "mnpt" for right in "ai"]
    for context in contexts[:4]:
        context.add("left:nasal")
    labels = np.repeat(np.arange(8, dtype=np.int32), 100)
    frames = (random.normal(size=(800, 2)) + 5 * (labels < 4)[:, None]).astype("f")
    moments = moments_by_label(frames, labels, 8)
    tree = grow_tree(contexts, moments, most_leaves=8, least_count=50, least_gain=30)
    assert [split.fact for split in tree.splits] == ["left:nasal"]
    assert tree.leaf({"left=ŋ", "left:nasal"}) == tree.leaf(contexts[0]) != tree.leaf({"left=k"})
    assert grow_tree(contexts, moments, most_leaves=3, least_count=1).leaves == 3
    stump = grow_tree(contexts, moments, most_leaves=8, least_count=401)
    assert (stump.leaves, stump.leaf(contexts[0])) == (1, 0)


def test_adapting_brings_another_voice_back_to_the_states(random):
    states = np.repeat(random.integers(0, 20, 1500), 8).astype(np.int32)
    fine = (3 * random.normal(size=(20, 14)))[states.repeat(2)] + random.normal(size=(24000, 14))
    other = (fine @ (np.eye(14) + random.normal(0, 0.1, (14, 14))) + 2).astype("f")
    projection = Projection.fitted(scatter(fine.astype("f"), states, 20))
    [adapted] = projection.adapted([other], ["voice"], [states])
    [untaught] = projection.adapted([other], ["voice"], [np.full_like(states, -1)])
    assert np.mean((untaught - projection.targets[states]) ** 2) > 3
    assert np.mean((adapted - projection.targets[states]) ** 2) < 1.5
    np.testing.assert_allclose(untaught, projection.project(other), atol=1e-3)


def test_frames_are_timed_by_their_centres_and_ignore_gain():
    samples = np.zeros(16000, "f")
    samples[8000:8160] = np.hanning(160) * np.sin(np.arange(160))  # From 0.5 to 0.51 s.
    frames = features.analyse(samples)
    power = 10 ** (frames[:, features.LEVEL] / 10)
    centres = (np.arange(len(frames)) + 0.5) * features.FINE_STEP
    assert np.average(centres, weights=power) == pytest.approx(0.505, abs=0.0005)
    np.testing.assert_allclose(features.analyse(samples / 16), frames, atol=1e-2)


@pytest.mark.parametrize("length", [0, 1, 320, 16000])
def test_digital_silence_of_any_length_gives_finite_frames(length):
    frames = features.analyse(np.zeros(length, "f"))
    assert len(frames) == max(2, length // 80)
    assert np.isfinite(frames).all()
