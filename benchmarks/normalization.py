"""Normalization

- **Splitting.** The words are those of two or more syllables in the Taihoa dictionary whose
  toneless letters match no built-in word, in Tâi-lô without tones or hyphens. A word is right if
  every cut is. The first row asks the splitter itself; the second asks the normalizer, which may
  also take a word for English. The peer is the published rule, the largest sum of squared
  syllable lengths, which scored 90.76% on its own dictionary.
- **Han characters.** The readings of the gold sentences are normalized as numbered Tâi-lô, and
  each syllable that gets a character is compared with the writer's. The word counts that choose
  among homophones come from other sentences of the dictionary that `nan-moe` is from; the writers
  of `nan-hanlo` often prefer other characters than the Ministry's.
- **Han-Lo.** The romanized syllables of `nan-hanlo`, in sentences that come out with as many
  syllables as the gold has.
- **Pairing.** Each `nan-moe` sentence is given its romanization with one syllable removed, or one
  added, at a seeded place. Every other character must still get its own reading.
- **Twice.** The normalized text of all the sentences above is normalized again.
- **Length.** CPU time for one line of 400 sentences with its romanization, less one syllable,
  over the time for a line of 50. Linear time gives 8.
"""

import csv
import gzip
import json
import random
import re
import time
from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any

from benchmarks.harness import Bench, Figure
from tonemill.annotators.text.normalization.normalizer import Normalizer
from tonemill.annotators.text.normalization.toneless import TonelessWords
from tonemill.lexicons.dictionaries.lexicon import builtin_lexicon
from tonemill.lexicons.languages import get_language
from tonemill.lexicons.romanized import scan
from tonemill.lexicons.syllable import letters_of
from tonemill.schemas.words import Token

Sentence = dict[str, Any]
TAIGI = get_language("nan")


def measure(bench: Bench) -> Iterator[Figure]:
    normalizer = Normalizer(builtin_lexicon("nan"))
    moe, han_lo = _gold(bench, "nan-moe"), _gold(bench, "nan-hanlo")
    yield from _splitting(bench, normalizer)
    yield from _han_characters("nan-moe", moe, normalizer)
    yield from _han_characters("nan-hanlo", han_lo, normalizer)
    yield from _han_lo(han_lo, normalizer)
    yield _pairing(moe, normalizer)
    texts = [*(s["text"] for s in moe + han_lo), *map(_romanization, moe)]
    once = [normalizer.normalize(text).text for text in texts]
    same = [normalizer.normalize(text).text == text for text in once]
    yield Figure(f"Texts unchanged by normalizing twice ({len(same):,})", _share(same), "%")
    ratio = _seconds(moe[:400], normalizer) / _seconds(moe[:50], normalizer)
    yield Figure("Time for a line 8 times as long", ratio, "×", at_most=12)


def _splitting(bench: Bench, normalizer: Normalizer) -> Iterator[Figure]:
    splitter = TonelessWords(normalizer.lexicon, TAIGI)
    words = [word for word in _taihoa(bench) if not splitter.readings(word)]
    runs = ["".join(word) for word in words]
    cuts = [cut.letters if (cut := splitter.split(run)) else () for run in runs]
    tokens = [_as_cut(run, normalizer) for run in runs]

    def right(found: Sequence[tuple[str, ...] | None]) -> float:
        return _share([ours == word for ours, word in zip(found, words, strict=True)])

    peer = f"squared lengths {right([_by_squared_lengths(run) for run in runs]):.2f}"
    measure = f"Toneless words outside the lexicon split right ({len(words):,})"
    yield Figure(measure, right(cuts), "%", at_least=90.76, peer=peer)
    yield Figure("The same, through the whole normalizer", right(tokens), "%", at_least=90.76)


def _as_cut(run: str, normalizer: Normalizer) -> tuple[str, ...]:
    return tuple(run[t.char_start : t.char_end] for t in normalizer.normalize(run).tokens)


def _taihoa(bench: Bench) -> list[tuple[str, ...]]:
    path = bench.data / "text/nan-taihoa/Taihoa.csv.gz"
    with gzip.open(path, "rt", encoding="utf-8-sig") as file:
        scanned = [scan(row["台語羅馬字"], TAIGI) for row in csv.DictReader(file)]
    whole = (pieces for pieces in scanned if len(pieces) > 1 and all(p.syllable for p in pieces))
    return sorted({tuple(letters_of(str(piece.syllable)) for piece in word) for word in whole})


@cache
def _by_squared_lengths(run: str) -> tuple[str, ...] | None:
    heads = (run[:end] for end in range(len(run), 0, -1) if run[:end] in TAIGI.grammar.bases)
    tails = ((head, _by_squared_lengths(run[len(head) :])) for head in heads)
    cuts = [(head, *tail) for head, tail in tails if tail is not None]
    return max(cuts, key=lambda cut: sum(len(s) ** 2 for s in cut), default=None) if run else ()


def _han_characters(
    name: str, sentences: Sequence[Sentence], normalizer: Normalizer
) -> Iterator[Figure]:
    pairs = [pair for s in sentences for pair in _paired(s, _romanization(s), normalizer)]
    written = [(token.text, gold["text"]) for token, gold in pairs if not token.text.isascii()]
    key = normalizer.lexicon.key
    right = [key(ours) == key(gold) for ours, gold in written if not gold.isascii()]
    share = 100 * len(written) / len(pairs)
    yield Figure(f"Romanized syllables given a character, `{name}`", share, "%")
    yield Figure(f"Of those, the writer's own character, `{name}`", _share(right), "%")


def _han_lo(sentences: Sequence[Sentence], normalizer: Normalizer) -> Iterator[Figure]:
    paired = [_paired(sentence, sentence["text"], normalizer) for sentence in sentences]
    yield Figure("Han-Lo sentences with the right syllable count", _share(paired), "%")
    pairs = (pair for pairs in paired for pair in pairs if re.match("[A-Za-z]", pair[1]["text"]))
    right = [token.reading == gold["reading"] for token, gold in pairs]
    yield Figure("Their romanized syllables read right", _share(right), "%")


def _pairing(sentences: Sequence[Sentence], normalizer: Normalizer) -> Figure:
    chance = random.Random(0)
    pool = [syllable["reading"] for sentence in sentences for syllable in _syllables(sentence)]
    right = []
    for sentence in sentences:
        gold = [syllable["reading"] for syllable in _syllables(sentence)]
        place, removed = chance.randrange(len(gold)), chance.random() < 0.5
        given = gold[:place] + ([] if removed else [chance.choice(pool), gold[place]])
        tokens = normalizer.normalize(sentence["text"], " ".join(given + gold[place + 1 :])).tokens
        found = [token.reading for token in tokens if token.kind == "syllable"]
        wrong = sum(ours != theirs for ours, theirs in zip(found, gold, strict=False))
        right.append(len(found) == len(gold) and wrong <= removed)
    return Figure("Sentences paired right despite a missing or extra syllable", _share(right), "%")


def _seconds(sentences: Sequence[Sentence], normalizer: Normalizer) -> float:
    text = "".join(sentence["text"] for sentence in sentences)
    romanization = " ".join(map(_romanization, sentences)).partition(" ")[2]
    times = []
    for _ in range(3):
        started = time.process_time()
        normalizer.normalize(text, romanization)
        times.append(time.process_time() - started)
    return min(times)


def _gold(bench: Bench, name: str) -> list[Sentence]:
    lines = (bench.data / "gold" / f"{name}.jsonl").read_text("utf-8").splitlines()
    return [json.loads(line) for line in lines]


def _syllables(sentence: Sentence) -> list[dict[str, str]]:
    return [syllable for word in sentence["words"] for syllable in word["syllables"]]


def _romanization(sentence: Sentence) -> str:
    return " ".join("-".join(s["reading"] for s in w["syllables"]) for w in sentence["words"])


def _paired(
    sentence: Sentence, text: str, normalizer: Normalizer
) -> list[tuple[Token, dict[str, str]]]:
    tokens = [token for token in normalizer.normalize(text).tokens if token.kind == "syllable"]
    gold = _syllables(sentence)
    return list(zip(tokens, gold, strict=True)) if len(tokens) == len(gold) else []


def _share(outcomes: Sequence[object]) -> float:
    return 100 * sum(map(bool, outcomes)) / len(outcomes)
