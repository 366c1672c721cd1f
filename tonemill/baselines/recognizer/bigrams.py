"""Bigram models over numbered words, in one form that the search can read.

    P(w | v) = listed[v, w] + the sum over k of scale[k, v] * table[k, tag[v], tag[w]] * emit[k, w]

A back-off model, a class model and any mixture of them fit it, so none is ever expanded to all
pairs of words. Word 0 is the edge of the sentence, as history and as prediction.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from tonemill.annotators.alignment.gaussians import sum_by_label
from tonemill.annotators.alignment.search import Indices
from tonemill.schemas.arrays import Floats

_RELIABLE = 5  # Katz discounts no count above this.
_ABSOLUTE_DISCOUNT = 0.7
_MIXING_ROUNDS = 50


@dataclass(frozen=True)
class Bigram:
    listed: sparse.csr_array
    tag: Indices
    scale: Floats
    table: Floats
    emit: Floats

    @classmethod
    def backing_off(
        cls, listed: sparse.csr_array, scale: Floats, unigram: Floats, tag: Indices
    ) -> "Bigram":
        """`listed` holds what each pair has beyond its share of the unigram."""
        tags = tag.max() + 1
        return cls(listed, tag, scale[None], np.ones((1, tags, tags)), unigram[None])

    @classmethod
    def unigram(cls, probabilities: Floats) -> "Bigram":
        size = len(probabilities)
        nothing, tag = sparse.csr_array((size, size)), np.zeros(size, np.int32)
        return cls.backing_off(nothing, np.ones(size), probabilities, tag)

    def probabilities(self, previous: Indices, words: Indices) -> Floats:
        shared = self.table[:, self.tag[previous], self.tag[words]]
        smooth = (self.scale[:, previous] * shared * self.emit[:, words]).sum(axis=0)
        return np.asarray(self.listed[previous, words] + smooth)


def witten_bell(counts: Floats, prior: Floats) -> Floats:
    """Each row of counts as probabilities, the prior weighing as much as the types seen."""
    kinds = np.maximum(np.count_nonzero(counts, axis=-1, keepdims=True), 1)
    shares = prior / prior.sum()
    return np.asarray((counts + kinds * shares) / (counts.sum(axis=-1, keepdims=True) + kinds))


def katz(counts: sparse.csr_array, unigram: Floats, tag: Indices) -> Bigram:
    """Good-Turing discounts, whose mass goes to the unseen pairs in proportion to `unigram`."""
    pairs, size = counts.tocoo(), len(unigram)
    kept = _discounted(pairs.data.astype(np.int64))
    totals, kept_totals = (np.bincount(pairs.row, own, size) for own in (pairs.data, kept))
    # A history with only reliable counts would leave nothing for the other words.
    totals = np.maximum(totals, kept_totals + _ABSOLUTE_DISCOUNT / 2)
    unseen = 1 - np.bincount(pairs.row, unigram[pairs.col], size)
    scale = (1 - kept_totals / totals) / unseen
    beyond = kept / totals[pairs.row] - scale[pairs.row] * unigram[pairs.col]
    listed = sparse.csr_array((beyond, pairs.coords), counts.shape)
    return Bigram.backing_off(listed, scale, unigram, tag)


def _discounted(counts: Indices) -> Floats:
    """Where the counts of counts are too ragged for Good-Turing, all lose the same amount."""
    of_count = np.bincount(counts, minlength=_RELIABLE + 2)[: _RELIABLE + 2]
    for limit in range(_RELIABLE, 1, -1):
        if of_count[1 : limit + 2].all() and (limit + 1) * of_count[limit + 1] < of_count[1]:
            low = np.arange(1, limit + 1)
            spared = (limit + 1) * of_count[limit + 1] / of_count[1]
            ratio = ((low + 1) * of_count[low + 1] / (low * of_count[low]) - spared) / (1 - spared)
            if ((ratio > 0) & (ratio < 1)).all():
                return np.asarray(counts * np.append(ratio, 1)[np.minimum(counts, limit + 1) - 1])
    return np.asarray(counts - _ABSOLUTE_DISCOUNT)


def class_model(tag_counts: Floats, unigram: Floats, tag: Indices) -> Bigram:
    """A tag follows the tag before, and a word follows from its tag."""
    mass, size = sum_by_label(unigram, tag, len(tag_counts)), len(unigram)
    table = witten_bell(tag_counts * (mass > 0), mass)
    nothing, emit = sparse.csr_array((size, size)), unigram / mass[tag]
    return Bigram(nothing, tag, np.ones((1, size)), table[None], emit[None])


def through_glosses(
    counts: sparse.csr_array, gloss: Indices, unigram: Floats, tag: Indices
) -> Bigram:
    """A back-off model of another language's pairs, whose words stand for those that they gloss.

    `gloss` numbers each word's translation in `counts`, or is -1. Words with the same gloss
    share its probability by their `unigram`.
    """
    words = np.flatnonzero(gloss >= 0)
    members = sparse.csr_array(
        (np.ones(len(words)), (words, gloss[words])), (len(gloss), counts.shape[0])
    )
    mass = members.T @ unigram
    usable = sparse.csr_array(counts * (mass > 0))
    usable.eliminate_zeros()
    theirs = katz(usable, mass, np.zeros(len(mass), np.int32))
    shares = members.T * (unigram / np.where(gloss >= 0, mass[gloss], 1))
    scale = np.where(gloss >= 0, theirs.scale[0, gloss], 1.0)
    listed = sparse.csr_array(members @ theirs.listed @ shares)
    return Bigram.backing_off(listed, scale, unigram, tag)


def mixture(models: Sequence[Bigram], weights: Sequence[float]) -> Bigram:
    """Of models that tag their words alike."""
    weighted = list(zip(models, weights, strict=True))
    return Bigram(
        sparse.csr_array(sum(weight * model.listed for model, weight in weighted)),
        models[0].tag,
        np.vstack([weight * model.scale for model, weight in weighted]),
        np.vstack([model.table for model in models]),
        np.vstack([model.emit for model in models]),
    )


def mixing_weights(models: Sequence[Bigram], previous: Indices, words: Indices) -> list[float]:
    """The weights under which these pairs are likeliest, by expectation maximization."""
    likelihoods = np.array([model.probabilities(previous, words) for model in models])
    weights = np.full(len(models), 1 / len(models))
    for _ in range(_MIXING_ROUNDS):
        shares = weights[:, None] * likelihoods
        weights = (shares / shares.sum(axis=0)).sum(axis=1) + 1  # No model is ruled out.
        weights /= weights.sum()
    return list(map(float, weights))


def with_guests(host: Bigram, unigram: Floats, guests: Floats, share: float) -> Bigram:
    """Append another language's words, which together get `share` after any word.

    After one of them, the host's words follow its `unigram`.
    """
    size, more = len(unigram), len(guests)
    listed = sparse.block_diag([(1 - share) * host.listed, sparse.csr_array((more, more))], "csr")
    is_guest = np.arange(size + more) >= size
    after = (0, 0), (0, more)
    scale = [
        *np.pad((1 - share) * host.scale, after),
        (1 - share) * is_guest,
        [share] * len(is_guest),
    ]
    emit = [*np.pad(host.emit, after), np.pad(unigram, (0, more)), np.pad(guests, (size, 0))]
    table = np.vstack([host.table, np.ones((2, *host.table.shape[1:]))])
    tag = np.pad(host.tag, (0, more))
    return Bigram(sparse.csr_array(listed), tag, np.array(scale), table, np.array(emit))
