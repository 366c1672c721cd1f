"""Training every system of one language, each a step beyond the one before."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

from tonemill.baselines.recognizer import acoustic_training
from tonemill.baselines.recognizer.corpus import Corpus
from tonemill.baselines.recognizer.language_models import LanguageModels, perplexity
from tonemill.baselines.recognizer.rescoring import Rescorer, Weights
from tonemill.baselines.recognizer.systems import FirstPass, System, break_bigram
from tonemill.baselines.recognizer.texts import Counts
from tonemill.baselines.recognizer.trials import Lattices, Trial
from tonemill.baselines.recognizer.units import Base, own_sounds
from tonemill.baselines.recognizer.vocabulary import Vocabulary, listed_bases
from tonemill.lexicons.dictionaries.lexicon import Lexicon
from tonemill.lexicons.languages import get_language

Tell = Callable[[str], None]

_WORD_WEIGHTS = Weights(language=23.0, syllable=50.0)  # The words' cost replaces the syllables'.
_BREAK_WEIGHT = 6.0


class Texts(NamedTuple):
    """What the language models learn from."""

    lexicon: Lexicon
    own: Counts
    mandarin: Counts


@dataclass(frozen=True)
class Experiment:
    trials: dict[str, Trial]
    lattices: Lattices
    """Of the system `syllable`."""
    language: LanguageModels | None
    """None for a corpus of phones."""
    best: str | None
    """The word system with the fewest errors on dev."""

    @property
    def fullest_word_system(self) -> System:
        """The one with every language model, to which `word-breaks` adds break-dependent models."""
        name = self.trials["word-breaks"].against
        assert name is not None
        return self.trials[name].system


def inventory(corpus: Corpus) -> set[Base]:
    has_dictionary = get_language(corpus.lang).family != "phones"
    return corpus.heard_bases | (listed_bases(corpus.lang) if has_dictionary else set())


def train_syllable_system(corpus: Corpus) -> tuple[Trial, Lattices]:
    alignment = acoustic_training.Alignment.from_tables(corpus.examples, own_sounds)
    model = acoustic_training.train_triphones(alignment)
    first_pass = FirstPass.of(model, inventory(corpus), own_sounds)
    lattices = Lattices.of(first_pass, corpus.dev, corpus.test)
    return lattices.trial(System.free(first_pass)), lattices


def run_experiment(corpus: Corpus, texts: Texts | None, tell: Tell) -> Experiment:
    tell("Training the acoustic models")
    free, lattices = train_syllable_system(corpus)
    trials, first_pass = {"syllable": free}, free.system.first_pass
    if texts is None:
        return Experiment(trials, lattices, None, None)

    tell("Training the language models")
    vocabulary = Vocabulary.of(texts.own, texts.lexicon, first_pass.bases)
    language = LanguageModels(vocabulary, *texts)
    words = _word_trials(corpus, language, first_pass, lattices)
    tell("Training the break-dependent models")
    break_pass = replace(
        first_pass,
        model=acoustic_training.train_break_models(corpus.examples, own_sounds, first_pass.model),
        break_bigram=break_bigram(example.segments for example in corpus.examples),
    )
    break_lattices = Lattices.of(break_pass, corpus.dev, corpus.test)
    fullest_first = list(reversed(words))  # A tie on dev goes to more language models.
    trials["syllable-breaks"] = _with_breaks(trials, "syllable", break_pass, break_lattices)
    words["word-breaks"] = _with_breaks(words, fullest_first[0], break_pass, break_lattices)
    best = min([*fullest_first, "word-breaks"], key=lambda name: words[name].dev_errors)
    trials |= {**words, "word": replace(words[best], against="syllable")}
    return Experiment(trials, lattices, language, best)


def _word_trials(
    corpus: Corpus, language: LanguageModels, first_pass: FirstPass, lattices: Lattices
) -> dict[str, Trial]:
    vocabulary = language.vocabulary
    rescorer = Rescorer(vocabulary.entries(first_pass.bases), language.unigram)
    dev, test = ([clip.utterance.words for clip in own] for own in (corpus.dev, corpus.test))
    trials, weights, before = {}, _WORD_WEIGHTS, "syllable"
    for part, (bigram, mixture) in language.mixtures(dev):
        trial = lattices.trial(System(first_pass, vocabulary.words, rescorer, bigram, weights))
        trials[f"word-{part}"] = replace(
            trial, against=before, perplexity=perplexity(bigram, vocabulary, test), mixture=mixture
        )
        weights, before = trial.system.weights, f"word-{part}"
    return trials


def _with_breaks(
    trials: dict[str, Trial], name: str, first_pass: FirstPass, lattices: Lattices
) -> Trial:
    plain = trials[name]
    weights = plain.system.weights._replace(breaks=_BREAK_WEIGHT)
    trial = lattices.trial(replace(plain.system, first_pass=first_pass, weights=weights))
    return replace(trial, against=name, perplexity=plain.perplexity, mixture=plain.mixture)
