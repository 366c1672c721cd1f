"""Guessing a word's tag from the company that it keeps in text without labels."""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.linalg import svds

_NEIGHBOURS = 1500
_DIMENSIONS = 150
_RIDGE = 1.0


def distributional_hints(
    clauses: Sequence[Sequence[str]], known: Mapping[str, Counter[str]]
) -> dict[str, list[str]]:
    """Each word's likeliest tag, that tag with how sure it is, and the runner-up.

    A labelled word is guessed with its own label left out, so it fares as a new word does.
    """
    counts = Counter(word for clause in clauses for word in clause)
    words = [word for word, count in counts.most_common() if count > 1]
    vectors = _vectors(clauses, words)
    tags = sorted({tag for seen in known.values() for tag in seen})
    rows = [row for row, word in enumerate(words) if word in known]
    shares = np.array([[known[words[row]][tag] for tag in tags] for row in rows], float)
    shares /= shares.sum(axis=1, keepdims=True)

    inputs = vectors[rows]
    inverse = np.linalg.inv(inputs.T @ inputs + _RIDGE * np.eye(inputs.shape[1]))
    scores = vectors @ inverse @ inputs.T @ shares
    leverage = ((inputs @ inverse) * inputs).sum(axis=1, keepdims=True)
    scores[rows] = (scores[rows] - leverage * shares) / (1 - leverage)

    hints = {}
    for word, row in zip(words, scores, strict=True):
        second, best = np.argsort(row)[-2:]
        sureness = min(int(5 * (row[best] - row[second])), 3)
        hints[word] = [tags[best], f"{tags[best]}{sureness}", f"/{tags[second]}"]
    return hints


def _vectors(clauses: Sequence[Sequence[str]], words: list[str]) -> NDArray[np.float64]:
    """Mutual information with the word before and the word after, in few dimensions."""
    rows = {word: row for row, word in enumerate(words)}
    columns = {word: column for column, word in enumerate(["", *words[: _NEIGHBOURS - 1]])}
    pairs: Counter[tuple[int, int]] = Counter()
    for clause in clauses:
        for left, right in pairwise(["", *clause, ""]):
            if left in rows and right in columns:
                pairs[rows[left], columns[right]] += 1
            if right in rows and left in columns:
                pairs[rows[right], _NEIGHBOURS + columns[left]] += 1
    row, column = np.array(list(pairs)).T
    count = np.array(list(pairs.values()), float)
    expected = np.bincount(row, count)[row] * np.bincount(column, count)[column] / count.sum()
    information = coo_array((np.log1p(count / expected), (row, column)))
    information.resize((len(words), 2 * _NEIGHBOURS))
    basis, weights, _ = svds(information.tocsr(), _DIMENSIONS, random_state=0)
    vectors = basis * np.sqrt(weights)
    vectors /= np.linalg.norm(vectors, axis=1, keepdims=True) + 1e-9
    return np.column_stack([vectors, np.ones(len(words))])
