"""The best words in a lattice: composing it with a lexicon, a bigram and the breaks' bigram."""

from collections import defaultdict
from collections.abc import Sequence
from math import log
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tonemill.annotators.alignment.search import Indices
from tonemill.annotators.kernel import kernel
from tonemill.baselines.recognizer.bigrams import Bigram
from tonemill.baselines.recognizer.lattice import NOTHING, Lattice
from tonemill.baselines.recognizer.units import BREAKS
from tonemill.schemas.arrays import Floats

BEAM = 200.0
WIDTH = 24
"""The most hypotheses that a node of the lattice keeps."""

_MOST_HOMOPHONES = 30  # Without tones, some syllables are hundreds of rare characters.
_PHRASE_BREAK = BREAKS.index("BT3")
_PLACE, _WORD, _BREAK, _HISTORY = range(4)


class Entry(NamedTuple):
    """One way to say a word: the labels of its syllables, and its probability given the word."""

    word: int
    syllables: tuple[int, ...]
    probability: float = 1.0


class Weights(NamedTuple):
    """Added to a path's acoustic score."""

    language: float = 0.0
    """Times the log probability of the words."""
    syllable: float = 0.0
    """For each syllable."""
    breaks: float = 0.0
    """Times the log probability of the breaks."""


class _Trie(NamedTuple):
    """The lexicon as a tree of syllables. Place 0 is its root, between words."""

    first_branch: Indices
    syllable: Indices
    """Of each branch, ascending within a place. Branch `n` leads to place `n + 1`."""
    lookahead: Floats
    """The log unigram of the likeliest word below each place: unigram look-ahead."""
    first_ending: Indices
    entry: Indices
    word: Indices
    pronunciation: Floats
    """The log probability of each entry, given its word."""


class _Language(NamedTuple):
    first_pair: Indices
    following: Indices
    listed: Floats
    tag: Indices
    scale: Floats
    table: Floats
    emit: Floats

    @classmethod
    def of(cls, bigram: Bigram) -> "_Language":
        listed = bigram.listed
        listed.sort_indices()
        rows = np.asarray(listed.indptr, np.int32), np.asarray(listed.indices, np.int32)
        return cls(*rows, listed.data, bigram.tag, bigram.scale, bigram.table, bigram.emit)


class Rescorer:
    """A lexicon, ready to be searched. `unigram` only steers the pruning."""

    def __init__(self, entries: Sequence[Entry], unigram: Floats) -> None:
        self.entries, self.unigram = entries, unigram
        self._trie = _trie(entries, unigram)

    def best(
        self,
        lattice: Lattice,
        bigram: Bigram,
        break_bigram: Floats | None,
        weights: Weights,
        beam: float = BEAM,
        width: int = WIDTH,
    ) -> list[Entry]:
        """No word holds a BT3. Empty if the lexicon allows no path.

        `break_bigram[a, b]` is the probability of class `b` after class `a`.
        """
        breaks = np.zeros((len(BREAKS), len(BREAKS)))
        if break_bigram is not None:
            breaks += weights.breaks * np.log(break_bigram)
        scales = float(weights.language), float(weights.syllable)
        found = _search(lattice, self._trie, _Language.of(bigram), breaks, *scales, beam, width)
        return [self.entries[number] for number in found[::-1]]


def _trie(entries: Sequence[Entry], unigram: Floats) -> _Trie:
    likelihood = [log(unigram[entry.word] * entry.probability) for entry in entries]
    endings: dict[tuple[int, ...], list[int]] = defaultdict(list)
    lookahead: dict[tuple[int, ...], float] = {(): 0.0}
    for number in sorted(range(len(entries)), key=lambda n: -likelihood[n]):
        syllables = entries[number].syllables
        endings[syllables].append(number)
        for size in range(1, len(syllables) + 1):
            lookahead.setdefault(syllables[:size], likelihood[number])
    prefixes = sorted(lookahead, key=lambda prefix: (len(prefix), prefix))
    place = {prefix: number for number, prefix in enumerate(prefixes)}
    parents = [place[prefix[:-1]] for prefix in prefixes[1:]]
    ending = [endings.get(prefix, [])[:_MOST_HOMOPHONES] for prefix in prefixes]
    numbers = [number for own in ending for number in own]
    return _Trie(
        np.searchsorted(parents, np.arange(len(prefixes) + 1)).astype(np.int32),
        np.array([prefix[-1] for prefix in prefixes[1:]], np.int32),
        np.array([lookahead[prefix] for prefix in prefixes]),
        np.cumsum([0, *map(len, ending)]).astype(np.int32),
        np.array(numbers, np.int32),
        np.array([entries[number].word for number in numbers], np.int32),
        np.log([entries[number].probability for number in numbers]),
    )


@kernel
def _search(
    lattice: Lattice,
    trie: _Trie,
    language: _Language,
    breaks: Floats,
    weight: float,
    per_syllable: float,
    beam: float,
    width: int,
) -> list[int]:
    """The best path's entries, last first.

    A hypothesis is a place in the trie, the last word, the last break, and its history of entries.
    Its score includes its place's lookahead. With the best acoustic score from its node to the end,
    that compares it with all others that span the same frame.
    """
    nodes, arcs = len(lattice.frame), len(lattice.source)
    gain = lattice.score + per_syllable * (lattice.label >= 0)
    ahead = np.full(nodes, -np.inf)
    ahead[-1] = 0.0
    for arc in range(arcs - 1, -1, -1):
        source = lattice.source[arc]
        ahead[source] = max(ahead[source], gain[arc] + ahead[lattice.target[arc]])
    leader = np.full(lattice.frame[-1] + 1, -np.inf)
    scores, held = np.full((nodes, width), -np.inf), np.zeros((nodes, width, 4), np.int32)
    scores[0, 0], held[0, 0, _BREAK] = 0.0, _PHRASE_BREAK
    histories = [(-1, -1)]

    for arc in range(arcs):
        source, target, label = lattice.source[arc], lattice.target[arc], lattice.label[arc]
        own, others, best = scores[target], held[target], -np.inf
        least = leader[lattice.frame[target]] - beam - ahead[target]
        for slot in range(width):
            if scores[source, slot] == -np.inf:
                break
            if scores[source, slot] + ahead[source] < leader[lattice.frame[source]] - beam:
                continue
            place, word, last_break, history = held[source, slot]
            score = scores[source, slot] + gain[arc]
            if label < NOTHING:
                if place and -2 - label == _PHRASE_BREAK:
                    continue
                score, last_break = score + breaks[last_break, -2 - label], -2 - label
            elif label >= 0:
                score -= weight * trie.lookahead[place]
                place = 1 + _find(trie.syllable, trie.first_branch, place, label)
                if not place:
                    continue
                for ending in range(trie.first_ending[place], trie.first_ending[place + 1]):
                    new = trie.word[ending] if weight else 0
                    prior = _log_probability(language, word, new) + trie.pronunciation[ending]
                    ended, link = score + weight * prior, len(histories)
                    if ended > least and _keep(own, others, ended, 0, new, last_break, link):
                        histories.append((int(trie.entry[ending]), int(history)))
                        best = max(best, ended)
                if trie.first_branch[place] == trie.first_branch[place + 1]:
                    continue
                score += weight * trie.lookahead[place]
            if score > least and _keep(own, others, score, place, word, last_break, history):
                best = score if score > best and not place else best
        for frame in range(lattice.frame[source] + 1, lattice.frame[target] + 1):
            leader[frame] = max(leader[frame], best + ahead[target])

    best, step = -np.inf, 0
    for slot in range(width):
        score = scores[-1, slot] + weight * _log_probability(language, held[-1, slot, _WORD], 0)
        if score > best and not held[-1, slot, _PLACE]:
            best, step = score, int(held[-1, slot, _HISTORY])
    found = []
    while step:
        entry, step = histories[step]
        found.append(entry)
    return found


@kernel
def _keep(
    scores: Floats,
    held: NDArray[np.int32],
    score: float,
    place: int,
    word: int,
    pause: int,
    history: int,
) -> bool:
    """Take the slot of a hypothesis with the same future, or else the worst, if this is better."""
    slot = 0
    for other in range(len(scores)):
        same = held[other, _PLACE] == place and held[other, _WORD] == word
        if scores[other] == -np.inf or (same and held[other, _BREAK] == pause):
            slot = other
            break
        if scores[other] < scores[slot]:
            slot = other
    if score <= scores[slot]:
        return False
    scores[slot], held[slot, _PLACE], held[slot, _WORD] = score, place, word
    held[slot, _BREAK], held[slot, _HISTORY] = pause, history
    return True


@kernel
def _log_probability(language: _Language, previous: int, word: int) -> float:
    pair = _find(language.following, language.first_pair, previous, word)
    probability = language.listed[pair] if pair >= 0 else 0.0
    for part in range(len(language.scale)):
        shared = language.table[part, language.tag[previous], language.tag[word]]
        probability += language.scale[part, previous] * shared * language.emit[part, word]
    return log(probability)


@kernel
def _find(values: Indices, firsts: Indices, row: int, value: int) -> int:
    """Where a sorted row holds the value, or -1."""
    low, high = int(firsts[row]), int(firsts[row + 1])
    while low < high:
        middle = (low + high) // 2
        if values[middle] == value:
            return middle
        low, high = (middle + 1, high) if values[middle] < value else (low, middle)
    return -1
