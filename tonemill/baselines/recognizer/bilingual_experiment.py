"""The bilingual systems, compared on spliced utterances."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from tonemill.baselines.recognizer import bilingual
from tonemill.baselines.recognizer.acoustic_training import (
    Alignment,
    train_monophones,
    train_triphones,
)
from tonemill.baselines.recognizer.bigrams import with_guests
from tonemill.baselines.recognizer.bilingual import GUEST, Merge, PhoneSet
from tonemill.baselines.recognizer.corpus import Corpus
from tonemill.baselines.recognizer.experiment import inventory
from tonemill.baselines.recognizer.language_models import LanguageModels
from tonemill.baselines.recognizer.rescoring import Rescorer
from tonemill.baselines.recognizer.systems import FirstPass, System
from tonemill.baselines.recognizer.texts import token
from tonemill.baselines.recognizer.trials import Lattices, Trial
from tonemill.baselines.recognizer.vocabulary import Vocabulary
from tonemill.lexicons.dictionaries.lexicon import Lexicon


class Bilingual(NamedTuple):
    trials: dict[str, Trial]
    share: float
    """Of the spliced dev split's words, those in Mandarin."""
    union_sounds: int
    merges: list[Merge]


def run_bilingual(
    host: Corpus, guest: Corpus, lexicon: Lexicon, language: LanguageModels, alone: System
) -> Bilingual:
    """`lexicon` is Mandarin's, and `alone` is a word system of the host's language."""
    dev, test = bilingual.spliced(host.dev, guest.dev), bilingual.spliced(host.test, guest.test)
    dev_words = [word for clip in dev for word in clip.utterance.words]
    share = sum(word.lang == GUEST for word in dev_words) / len(dev_words)

    guest_bases = inventory(guest)
    guests, hosts = Vocabulary.of(language.mandarin, lexicon, guest_bases), language.vocabulary
    words = [*hosts.words, *(token(word, guest=True) for word in guests.words)]
    guest_unigram = guests.unigram(language.mandarin)
    guest_unigram[0] = 1e-12  # Only the host's model ends a sentence.
    guest_unigram /= guest_unigram.sum()
    bigram = with_guests(alone.bigram, language.unigram, guest_unigram, share)
    unigram = np.concatenate([(1 - share) * language.unigram, share * guest_unigram])

    examples = [*host.examples, *guest.examples]
    union = Alignment.from_tables(examples, PhoneSet())
    monophones = train_monophones(union)
    merges = bilingual.nearest_pairs(bilingual.sound_distances(union, monophones))
    trials = {"spliced-monolingual": Lattices.of(alone.first_pass, dev, test).trial(alone)}
    for name, phones in (("spliced-union", PhoneSet()), ("spliced-merged", PhoneSet(merges))):
        model = train_triphones(Alignment.from_tables(examples, phones))
        first_pass = FirstPass.of(model, {*alone.first_pass.bases, *guest_bases}, phones)
        bases, before = first_pass.bases, list(trials)[-1]
        entries = [*hosts.entries(bases), *guests.entries(bases, len(hosts.words))]
        system = System(first_pass, words, Rescorer(entries, unigram), bigram, alone.weights)
        trials[name] = replace(Lattices.of(first_pass, dev, test).trial(system), against=before)
    return Bilingual(trials, share, len(monophones.tying.sounds) - 1, merges)
