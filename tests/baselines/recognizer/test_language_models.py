from collections import Counter
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import sparse

from tonemill.baselines.recognizer import bigrams
from tonemill.baselines.recognizer.arpa import arpa_lines
from tonemill.baselines.recognizer.language_models import LanguageModels, perplexity
from tonemill.baselines.recognizer.texts import EDGE, Counts
from tonemill.baselines.recognizer.vocabulary import UNKNOWN, Vocabulary
from tonemill.lexicons.dictionaries.dictionary import Sheet
from tonemill.lexicons.dictionaries.entry import Entry
from tonemill.lexicons.dictionaries.lexicon import Lexicon
from tonemill.schemas.words import Word

TAGS = {"Nh": "𠊎 你 佢 我 他", "VC": "食 啉 吃 喝 買", "Na": "飯 茶 水 書"}
TAG_OF = {word: tag for tag, words in TAGS.items() for word in words.split()}
WORDS = [EDGE, UNKNOWN, *"𠊎 你 佢 食 啉 飯 茶 水".split()]


def sentences(text):
    return [[Word(w, 0, 0, pos=TAG_OF[w]) for w in line.split()] for line in text.split(",")]


def counted(text, lang="hak-sixian", held_out=()):
    counts = Counts(lang, held_out)
    counts.add(sentences(text))
    return counts


def table(model):
    size = len(model.tag)
    return model.probabilities(*np.indices((size, size)).reshape(2, -1)).reshape(size, size)


@pytest.fixture(scope="module")
def models():
    glosses = {"𠊎": "我", "佢": "他", "食": "吃", "啉": "喝"}
    sheet = Sheet(Entry(word, ("a24",), glosses=(gloss,)) for word, gloss in glosses.items())
    vocabulary = Vocabulary(WORDS, [{}] * len(WORDS), np.ones(len(WORDS)))
    own = counted("𠊎 食 飯,你 食 飯,佢 啉 茶,水")
    mandarin = counted("我 喝 水,他 喝 水,我 喝 水,你 吃 飯,我 買 書", "cmn")
    return LanguageModels(vocabulary, Lexicon("hak-sixian", [sheet]), own, mandarin)


def test_each_aid_and_mixture_sums_to_one(models):
    mixtures = dict(models.mixtures(sentences("𠊎 啉 水")))
    assert list(mixtures) == ["bigram", "tags", "mandarin-tags", "mandarin-bigrams"]
    for mixed in mixtures.values():
        assert table(mixed.bigram).sum(axis=1) == pytest.approx(1)
        assert table(mixed.bigram).min() > 0


def test_each_aid_makes_an_unseen_sentence_likelier(models):
    dev = sentences("𠊎 啉 水")
    surprise = {n: perplexity(m.bigram, models.vocabulary, dev) for n, m in models.mixtures(dev)}
    assert surprise["mandarin-bigrams"] < surprise["tags"] < surprise["bigram"]


def test_mandarin_words_share_their_probability_and_the_rest_is_scaled(models):
    *_, (_, host) = models.mixtures(sentences("𠊎 啉 水"))
    mixed = table(bigrams.with_guests(host.bigram, models.unigram, np.array([0.25, 0.75]), 0.2))
    assert mixed.sum(axis=1) == pytest.approx(1)
    assert mixed[:, -2:] == pytest.approx(np.tile([0.05, 0.15], (len(mixed), 1)))
    assert mixed[:-2, :-2] == pytest.approx(0.8 * table(host.bigram))


@settings(max_examples=40)
@given(st.lists(st.lists(st.integers(1, 9), min_size=1, max_size=6), min_size=1, max_size=60))
def test_katz_sums_to_one_for_any_text(text):
    pairs = Counter(pair for sentence in text for pair in pairwise([0, *sentence, 0]))
    counts = sparse.csr_array((list(pairs.values()), tuple(np.array(list(pairs)).T)), (11, 11))
    unigram = bigrams.witten_bell(counts.sum(axis=0), np.ones(11))
    probabilities = table(bigrams.katz(counts, unigram, np.zeros(11, np.int32)))
    assert probabilities.sum(axis=1) == pytest.approx(1)
    assert probabilities.min() > 0


def test_good_turing_leaves_the_singletons_share_for_unseen_pairs():
    counts = np.repeat([1, 2, 3, 4, 5, 6, 20], [120, 40, 20, 12, 8, 6, 1])
    matrix = sparse.csr_array((counts, (0 * counts, np.arange(len(counts)))), (300, 300))
    row = table(bigrams.katz(matrix, np.full(300, 1 / 300), np.zeros(300, np.int32)))[0]
    assert row[len(counts) :].sum() == pytest.approx(120 / counts.sum())
    assert row[len(counts) - 1] == pytest.approx(20 / counts.sum())


def test_a_held_out_sentence_is_not_learned_however_it_is_cut():
    counts = counted("𠊎 食 飯,佢 啉 茶", held_out={"𠊎食飯"})
    assert (counts.withheld, set(counts.words)) == (1, {EDGE, "佢", "啉", "茶"})


def test_a_text_that_is_all_held_out_still_gives_a_model(models):
    """As when every speaker reads the same prompts."""
    nothing = counted("𠊎 食 飯", held_out={"𠊎食飯"})
    bare = LanguageModels(models.vocabulary, models.lexicon, nothing, Counts("cmn"))
    ((_, mixed),) = bare.mixtures(sentences("𠊎 食 飯"))
    assert table(mixed.bigram) == pytest.approx(1 / len(WORDS))


def test_kenlm_reads_the_same_probabilities(models, tmp_path):
    kenlm = pytest.importorskip("kenlm")
    path = tmp_path / "words.arpa"
    path.write_text("".join(f"{line}\n" for line in arpa_lines(models.katz, WORDS)), "utf-8")
    for sentence in ("𠊎 食 飯", "水 𠊎 啉 你"):
        expected = models.katz.probabilities(*models.vocabulary.pairs_in(sentences(sentence)))
        score = kenlm.Model(str(path)).score(sentence)
        assert score == pytest.approx(np.log10(expected).sum(), abs=1e-4)
