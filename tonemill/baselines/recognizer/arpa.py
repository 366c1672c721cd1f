"""A back-off bigram in the ARPA format, as kenlm, SRILM and Kaldi read it."""

from collections.abc import Iterator, Sequence

import numpy as np

from tonemill.baselines.recognizer.bigrams import Bigram

_NEVER = -99


def arpa_lines(model: Bigram, words: Sequence[str]) -> Iterator[str]:
    """`model` has one back-off part, as `katz` makes it, and `words[0]` is `</s>`."""
    (unigram,), (backoff,) = np.log10(model.emit), np.log10(model.scale)
    previous, following = model.listed.tocoo().coords
    pairs = np.log10(model.probabilities(previous, following))
    yield from ("\\data\\", f"ngram 1={len(words) + 1}", f"ngram 2={len(pairs)}", "", "\\1-grams:")
    yield f"{_NEVER}\t<s>\t{backoff[0]:.6f}"
    yield f"{unigram[0]:.6f}\t{words[0]}"
    for word, own, weight in zip(words[1:], unigram[1:], backoff[1:], strict=True):
        yield f"{own:.6f}\t{word}\t{weight:.6f}"
    yield from ("", "\\2-grams:")
    for first, second, own in zip(previous, following, pairs, strict=True):
        yield f"{own:.6f}\t{words[first] if first else '<s>'} {words[second]}"
    yield from ("", "\\end\\")
