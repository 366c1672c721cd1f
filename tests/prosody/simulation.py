"""Measured Taigi speech, drawn from known tones, breaks and pauses."""

import numpy as np

from tonemill.annotators.pitch.spans import spans_of
from tonemill.annotators.pitch.tone_patterns import TonePatterns
from tonemill.annotators.pitch.track import Track
from tonemill.annotators.prosody.measures import Measures
from tonemill.schemas.utterance import Phone, Utterance
from tonemill.schemas.words import SpokenSyllable, Word

TONES = {"1": (4, 0, 0, 0), "2": (2, -2, -0.5, 0), "3": (-4, -1, 0, 0), "5": (-2, 1.5, 1, 0)}
FINALS = {"a": 0.2, "i": 0.15, "ang": 0.24}
# Each break's mean pause, mean dip, lengthening and pitch step. This speaker pauses briefly and
# dips deeply, so the thresholds are in the wrong places.
CUES = {
    "B0": (0, 5, 1, -0.6),
    "B1": (0, 14, 1, -0.6),
    "B2-1": (0, 14, 1, 2.5),
    "B2-2": (0.06, 30, 1.1, 0),
    "B2-3": (0, 14, 1.5, -0.6),
    "B3": (0.22, 40, 1.4, 2.5),
    "B4": (0.6, 40, 1.4, 3),
}
INSIDE_A_WORD = ["B0", "B1", "B1"]
AFTER_TAG = {
    "Na": ["B2-1", "B2-2", "B2-3", "B3", "B4"],
    "VC": ["B2-1", "B2-3", "B1"],
    "D": INSIDE_A_WORD,
    "Cbb": ["B3"],
}


def simulate(count, seed=0):
    """The measured utterances, the speaker's patterns, and the break after every syllable."""
    random = np.random.default_rng(seed)
    corpus, patterns, breaks = [], TonePatterns(), []
    for number in range(count):
        words = [_word(random) for _ in range(6)]
        own = [
            str(random.choice(choices))
            for word in words
            for choices in [*[INSIDE_A_WORD] * (len(word.syllables) - 1), AFTER_TAG[word.pos]]
        ]
        own[-1] = "B4"
        corpus.append(_spoken(f"u{number}", words, own, random))
        patterns.add(None, corpus[-1].spans, corpus[-1].contour)
        breaks += own
    return corpus, patterns, breaks


def _word(random):
    size, tag = random.integers(1, 4), str(random.choice(list(AFTER_TAG), p=[0.5, 0.25, 0.15, 0.1]))
    forms = [f"t{random.choice(list(FINALS))}{random.choice(list(TONES))}" for _ in range(size)]
    syllables = tuple(SpokenSyllable(form, form, "lexicon", form, "rule") for form in forms)
    return Word("".join(forms), 0, 0, syllables, tag)


def _spoken(name, words, breaks, random):
    phones, contours, dips, time, height = [], [], [], 0.0, random.normal(0, 1)
    forms = [syllable.surface for word in words for syllable in word.syllables]
    for index, (form, label) in enumerate(zip(forms, breaks, strict=True)):
        pause, dip, lengthening, step = CUES[label]
        end = time + FINALS[form[1:-1]] * lengthening * random.lognormal(0, 0.06)
        phones.append(Phone(form, time, end, index))
        contours.append(np.add(TONES[form[-1]], [height, 0, 0, 0]) + random.normal(0, 0.3, 4))
        dips.append(random.normal(dip, 2))
        time, height = end + pause * random.gamma(25, 1 / 25), 0.9 * height + step
    utterance = Utterance(
        id=name, source_id=name, lang="nan", text_raw="", words=tuple(words), phones=tuple(phones)
    )
    spans = spans_of(utterance, Track.unrepaired(np.zeros(0), np.zeros(0)))
    contour, energy = np.array(contours), random.normal(-20, 2, len(forms))
    return Measures(utterance, spans, 200 + contour[:, 0], contour, contour, energy, np.array(dips))
