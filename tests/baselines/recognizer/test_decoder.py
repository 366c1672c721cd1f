"""The decoder and the lattice search against plain enumeration of every path."""

from itertools import combinations, pairwise, product

import numpy as np
import pytest
from scipy import sparse

from tonemill.annotators.alignment.sounds import PAUSE, Sound
from tonemill.annotators.alignment.tree import Split, Tree
from tonemill.baselines.recognizer import bigrams, units
from tonemill.baselines.recognizer.acoustics import Tying
from tonemill.baselines.recognizer.decoder import Chain, Decoder
from tonemill.baselines.recognizer.lattice import NOTHING, Lattice, break_label, slf_lines
from tonemill.baselines.recognizer.loop import syllable_loop, syllable_weight
from tonemill.baselines.recognizer.rescoring import Entry, Rescorer, Weights
from tonemill.baselines.recognizer.units import Base, Segment

BASES = [Base(letters, "nan") for letters in ("a", "i", "ah")]
FREE = Rescorer([Entry(0, (label,)) for label in range(3)], np.ones(1))
NO_MODEL = bigrams.Bigram.unigram(np.ones(1))


def tying_in_context(*, breaks=False):
    """Every state has three leaves, which depend on what is on either side."""
    facts = ("break=BT1" if breaks else "left=i"), "right=a"
    tree = Tree((Split(facts[0], ~0, 1), Split(facts[1], ~1, ~2)))
    sounds = {sound for base in BASES for sound in units.own_sounds(base)}
    pauses = [PAUSE, *(Sound(kind, "other") for kind in units.BREAKS if breaks)]
    trees = {(sound, n): tree for sound in sorted(sounds) for n in range(sound.states)}
    return Tying(trees | {(sound, n): Tree(()) for sound in pauses for n in range(3)})


def best_timing(columns, scores):
    """Try every way to share the frames among the states."""
    sums = np.vstack([np.zeros(scores.shape[1]), scores.cumsum(axis=0, dtype=float)])
    cuts = combinations(range(1, len(scores)), len(columns) - 1)
    edges = np.array([(0, *own, len(scores)) for own in cuts], int).reshape(-1, len(columns) + 1)
    return (sums[edges[:, 1:], columns] - sums[edges[:, :-1], columns]).sum(1).max(initial=-np.inf)


def cost(base):
    return syllable_weight(units.own_sounds(base))


def readings(bases, tying):
    """The states of these syllables and pauses. A syllable may also end as before a pause."""
    for parted in product((False, True), repeat=len(bases) - 1):
        ends = [0, *(place + 1 for place, cut in enumerate(parted) if cut), len(bases)]
        runs = ([Segment(base, 0, 0) for base in bases[a:b]] for a, b in pairwise(ends))
        parts = (part for run in runs for part in units.plain_units(run, units.own_sounds))
        yield [tying.leaf(unit) for part in parts for unit in part]


def paths(lattice, node=0):
    if node == len(lattice.frame) - 1:
        yield [], 0.0
    for arc in np.flatnonzero(lattice.source == node):
        for labels, score in paths(lattice, lattice.target[arc]):
            yield [int(lattice.label[arc]), *labels], lattice.score[arc] + score


@pytest.mark.parametrize("seed", range(8))
def test_the_syllable_loop_finds_what_exhaustive_search_finds(seed):
    tying = tying_in_context()
    scores = -np.random.default_rng(seed).uniform(0, 300, (11, len(tying))).astype(np.float32)
    sequences = (own for size in (1, 2, 3) for own in product([*BASES, None], repeat=size))
    expected_score, expected = max(
        (
            (best_timing(columns, scores) + sum(map(cost, said)), said)
            for own in sequences
            for said in [list(filter(None, own))]
            for columns in readings(own, tying)
        ),
        key=lambda pair: pair[0],
    )

    decoder = syllable_loop(list(map(units.own_sounds, BASES)), tying, breaks=False)
    lattice = decoder.lattice(scores, search_beam=np.inf)
    found = FREE.best(lattice, NO_MODEL, None, Weights())

    assert [BASES[entry.syllables[0]] for entry in found] == expected
    assert max(score for _, score in paths(lattice)) == pytest.approx(expected_score)


@pytest.mark.parametrize("kind", units.BREAKS)
def test_the_network_with_breaks_has_the_states_that_training_aligns(kind):
    tying = tying_in_context(breaks=True)
    said = [Segment(BASES[1], 0, 0, kind), Segment(BASES[0], 0, 0)]
    columns = [tying.leaf(unit) for unit in units.break_units(said, units.own_sounds)]
    scores = np.full((len(columns), len(tying)), -500, np.float32)
    scores[np.arange(len(columns)), columns] = 0

    lattice = syllable_loop(list(map(units.own_sounds, BASES)), tying, breaks=True).lattice(scores)

    labels, score = max(paths(lattice), key=lambda path: path[1])
    between = break_label(units.BREAKS.index(kind))
    assert ([label for label in labels if label != NOTHING][:3], score) == (
        [1, between, 0],
        2 * cost(BASES[0]),
    )


def test_a_state_that_may_not_repeat_takes_one_frame():
    decoder = Decoder([Chain(0, 0, (0, 1), 0, -100.0)], 0, np.array([False, True]))
    scores = np.array([[0, -5], [0, -5], [-5, 0]], np.float32)
    assert list(paths(decoder.lattice(scores))) == [([0], -105.0)]


def test_too_few_frames_give_no_words():
    decoder = Decoder([Chain(0, 0, (0, 0, 0), 0)], 0, np.array([True]))
    lattice = decoder.lattice(np.zeros((2, 1), np.float32))
    assert FREE.best(lattice, NO_MODEL, None, Weights()) == []


def random_lattice(random, syllables=4):
    """Any of three syllables, then any of the four breaks, again and again."""
    choices = [range(3), [break_label(n) for n in range(4)]] * syllables
    arcs = [(node, node + 1, label) for node, own in enumerate(choices) for label in own]
    frames = np.arange(len(choices) + 1, dtype=np.int32)
    return Lattice(frames, *np.array(arcs, np.int32).T.copy(), -random.uniform(0, 9, len(arcs)))


def wordings(syllables, breaks, entries):
    if not syllables:
        yield []
    for entry in entries:
        size = len(entry.syllables)
        if syllables[:size] == entry.syllables and 3 not in breaks[: size - 1]:
            yield from (
                [entry, *rest] for rest in wordings(syllables[size:], breaks[size:], entries)
            )


@pytest.mark.parametrize("seed", range(6))
def test_rescoring_finds_the_words_that_exhaustive_search_finds(seed):
    random = np.random.default_rng(seed)
    listed = [
        (1, (0,), 0.7),
        (1, (2,), 0.3),
        (2, (0,)),
        (3, (1, 2)),
        (4, (1, 2, 0)),
        (5, (0, 1)),
    ]
    entries = [Entry(*fields) for fields in listed]
    unigram, tag = random.dirichlet(np.ones(6)), np.array([0, 1, 1, 2, 2, 1], np.int32)
    katz = bigrams.katz(sparse.csr_array(random.poisson(0.7, (6, 6)) * 1.0), unigram, tag)
    classes = bigrams.class_model(random.poisson(3, (3, 3)), unigram, tag)
    model, after = bigrams.mixture([katz, classes], [0.6, 0.4]), random.dirichlet(np.ones(4), 4)
    table = np.log(model.probabilities(*np.indices((6, 6)).reshape(2, -1))).reshape(6, 6)
    lattice, weights = random_lattice(random, syllables=3), Weights(2.0, -1.0, 1.5)

    def scored():
        for labels, score in paths(lattice):
            breaks = [-2 - label for label in labels[1::2]]
            score += weights.breaks * sum(np.log(after[pair]) for pair in pairwise([3, *breaks]))
            for words in wordings(tuple(labels[::2]), breaks, entries):
                language = sum(table[pair] for pair in pairwise([0, *(w.word for w in words), 0]))
                language += sum(np.log(word.probability) for word in words)
                yield score + weights.language * language, words

    found = Rescorer(entries, unigram).best(lattice, model, after, weights, np.inf, 200)
    assert found == max(scored())[1]


@pytest.mark.parametrize(("kind", "expected"), [("BT2", [3]), ("BT3", [1, 2])])
def test_no_word_holds_a_phrase_break(kind, expected):
    labels = np.array([0, break_label(units.BREAKS.index(kind)), 1], np.int32)
    nodes = np.arange(4, dtype=np.int32)
    lattice = Lattice(nodes, nodes[:-1], nodes[1:], labels, np.zeros(3))
    unigram = np.array([0.1, 0.01, 0.01, 0.88])
    rescorer = Rescorer([Entry(1, (0,)), Entry(2, (1,)), Entry(3, (0, 1))], unigram)
    found = rescorer.best(lattice, bigrams.Bigram.unigram(unigram), None, Weights(language=1.0))
    assert [entry.word for entry in found] == expected


def test_a_lattice_is_written_for_htk():
    nodes, labels = np.arange(4, dtype=np.int32), np.array([NOTHING, 2, break_label(3)], np.int32)
    lattice = Lattice(nodes * 5, nodes[:-1], nodes[1:], labels, np.array([-1.0, -2.5, 0.0]))
    assert list(slf_lines(lattice, BASES, "u1"))[2:] == [
        "N=4 L=3",
        *("I=0 t=0.00", "I=1 t=0.05", "I=2 t=0.10", "I=3 t=0.15"),
        "J=0 S=0 E=1 W=!NULL a=-1.00",
        "J=1 S=1 E=2 W=ah a=-2.50",
        "J=2 S=2 E=3 W=BT3 a=0.00",
    ]
