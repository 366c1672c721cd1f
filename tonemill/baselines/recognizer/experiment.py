"""Training every system of one language, each a step beyond the one before."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

from tonemill.baselines.recognizer import acoustic_training
from tonemill.baselines.recognizer.corpus import Corpus
from tonemill.baselines.recognizer.language_models import LanguageModels, perplexity
from tonemill.baselines.recognizer.rescoring import Rescorer, Weights
from tonemill.baselines.recognizer.systems import Ear, System, break_bigram
from tonemill.baselines.recognizer.texts import Counts
from tonemill.baselines.recognizer.trials import Hearing, Trial
from tonemill.baselines.recognizer.units import Base, own_sounds
from tonemill.baselines.recognizer.vocabulary import Vocabulary, listed_bases
from tonemill.lexicons.dictionaries.lexicon import Lexicon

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
    hearing: Hearing
    """Of the system `syllable`."""
    language: LanguageModels | None
    """None for a corpus of phones."""
    best: str | None
    """The word system with the fewest errors on dev."""

    @property
    def fullest_word_system(self) -> System:
        """With every aid but no break-dependent models, which is what `word-breaks` adds to."""
        name = self.trials["word-breaks"].against
        assert name is not None
        return self.trials[name].system


def inventory(corpus: Corpus) -> set[Base]:
    return corpus.heard_bases | listed_bases(corpus.lang)


def run_experiment(corpus: Corpus, texts: Texts | None, tell: Tell) -> Experiment:
    tell("Training the acoustic models")
    alignment = acoustic_training.Alignment.from_tables(corpus.examples, own_sounds)
    model = acoustic_training.train_triphones(alignment)
    ear = Ear.of(model, inventory(corpus) if texts else corpus.heard_bases, own_sounds)
    hearing = Hearing.of(ear, corpus.dev, corpus.test)
    trials = {"syllable": hearing.trial(System.free(ear, Weights()))}
    if texts is None:
        return Experiment(trials, hearing, None, None)

    tell("Training the language models")
    vocabulary = Vocabulary.of(texts.own, texts.lexicon, ear.bases)
    language = LanguageModels(vocabulary, *texts)
    words = _word_trials(corpus, language, ear, hearing)
    tell("Training the break-dependent models")
    break_ear = replace(
        ear,
        model=acoustic_training.train_break_models(corpus.examples, own_sounds, model),
        break_bigram=break_bigram(example.said for example in corpus.examples),
    )
    break_hearing = Hearing.of(break_ear, corpus.dev, corpus.test)
    fullest_first = list(reversed(words))  # A tie on dev goes to the system with more aids.
    trials["syllable-breaks"] = _with_breaks(trials, "syllable", break_ear, break_hearing)
    words["word-breaks"] = _with_breaks(words, fullest_first[0], break_ear, break_hearing)
    best = min([*fullest_first, "word-breaks"], key=lambda name: words[name].dev_errors)
    trials |= {**words, "word": replace(words[best], against="syllable")}
    return Experiment(trials, hearing, language, best)


def _word_trials(
    corpus: Corpus, language: LanguageModels, ear: Ear, hearing: Hearing
) -> dict[str, Trial]:
    vocabulary = language.vocabulary
    rescorer = Rescorer(vocabulary.entries(ear.bases), language.unigram)
    dev, test = ([clip.utterance.words for clip in own] for own in (corpus.dev, corpus.test))
    trials, weights, before = {}, _WORD_WEIGHTS, "syllable"
    for part, (bigram, mixture) in language.mixtures(dev):
        trial = hearing.trial(System(ear, vocabulary.words, rescorer, bigram, weights))
        trials[f"word-{part}"] = replace(
            trial, against=before, perplexity=perplexity(bigram, vocabulary, test), mixture=mixture
        )
        weights, before = trial.system.weights, f"word-{part}"
    return trials


def _with_breaks(trials: dict[str, Trial], name: str, ear: Ear, hearing: Hearing) -> Trial:
    plain = trials[name]
    weights = plain.system.weights._replace(breaks=_BREAK_WEIGHT)
    trial = hearing.trial(replace(plain.system, ear=ear, weights=weights))
    return replace(trial, against=name, perplexity=plain.perplexity, mixture=plain.mixture)
