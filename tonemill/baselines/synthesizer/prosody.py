"""The prosody generator: from a sentence to each syllable's pitch, durations and energy."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Self

import numpy as np

from tonemill.annotators.context_labels import Context
from tonemill.annotators.pitch.contour import ORDERS
from tonemill.annotators.pitch.spans import PAUSE
from tonemill.baselines.synthesizer import network
from tonemill.baselines.synthesizer.sentence import Sentence
from tonemill.lexicons.languages import get_language
from tonemill.lexicons.syllable import Syllable
from tonemill.schemas.arrays import Floats
from tonemill.schemas.utterance import Utterance

Plan = Floats
"""A row for each syllable, in the units of the `syllables` table, with these columns."""

F0 = slice(0, ORDERS)
INITIAL, FINAL, PAUSE_AFTER, ENERGY = range(ORDERS, ORDERS + 4)

Features = dict[str, float]

_NETWORKS = 4  # Their mean is steadier than any one, on so little speech.
_RARE = 3  # A feature that holds for fewer rows gets no input.
_FAR = 8  # Syllables.
_MAIN = 2.0  # A larger input needs smaller weights, which training holds back less.
_SHORTEST = 0.02  # Seconds.
# For what a corpus never shows, such as a pause or a voiced frame.
_USUAL = np.array([[150, 0, 0, 0, 0.06, 0.18, 0.25, -20]])


@dataclass(frozen=True)
class ProsodyGenerator:
    word_features: dict[str, int]
    syllable_features: dict[str, int]
    """The input that stands for each feature."""
    centre: Floats
    spread: Floats
    networks: list[network.Weights]

    @classmethod
    def train(cls, utterances: Sequence[Utterance]) -> Self:
        sentences = [Sentence.as_spoken(utterance) for utterance in utterances]
        targets = [_targets(measured(utterance)) for utterance in utterances]
        rows = np.concatenate([*targets, _targets(_USUAL)])
        centre, spread = np.nanmean(rows, axis=0), np.nanstd(rows, axis=0) + 1e-3
        # An error in any coefficient moves the contour as far, so the small ones count for less.
        spread[F0] = np.sqrt(spread[F0] * spread[0]) / 2
        generator = cls(
            _numbered([row for sentence in sentences for row in _word_features(sentence)]),
            _numbered([row for sentence in sentences for row in _syllable_features(sentence)]),
            centre,
            spread,
            networks=[],
        )
        inputs = [generator._inputs(sentence) for sentence in sentences]
        scaled = [((target - centre) / spread).astype(np.float32) for target in targets]
        generator.networks.extend(network.train(inputs, scaled, seed) for seed in range(_NETWORKS))
        return generator

    def plan(self, sentence: Sentence) -> Plan:
        inputs = self._inputs(sentence)
        outputs = np.mean([network.predict(weights, inputs) for weights in self.networks], axis=0)
        plan: Plan = self.centre + self.spread * outputs
        plan[:, [0, PAUSE_AFTER]] = np.exp(plan[:, [0, PAUSE_AFTER]])
        plan[:, 1:ORDERS] *= plan[:, :1]
        plan[:, [INITIAL, FINAL]] = np.maximum(plan[:, [INITIAL, FINAL]], _SHORTEST)
        plan[:, INITIAL] *= [bool(syllable.initial) for syllable in sentence.syllables]
        plan[:, PAUSE_AFTER] *= [*sentence.pauses[:-1], False]
        return plan

    def _inputs(self, sentence: Sentence) -> network.Inputs:
        lengths = [len(word.syllables) for word in sentence.words]
        return network.Inputs(
            _matrix(list(_word_features(sentence)), self.word_features),
            _matrix(list(_syllable_features(sentence)), self.syllable_features),
            np.repeat(np.arange(len(lengths)), lengths),
        )


def measured(utterance: Utterance) -> Plan:
    """What the speaker did, with NaN where there is nothing to measure."""
    timings = utterance.syllable_phones()
    plan = np.full((len(timings), ENERGY + 1), np.nan)
    for row, syllable, phones in zip(plan, utterance.syllables, timings, strict=True):
        row[F0] = syllable.prosody.f0_coefficients or np.nan
        row[INITIAL] = phones[-1].start - phones[0].start or np.nan
        row[FINAL] = phones[-1].end - phones[-1].start
        row[ENERGY] = np.nan if (energy := syllable.prosody.energy_db) is None else energy
    plan[:-1, PAUSE_AFTER] = [round(b[0].start - a[-1].end, 6) for a, b in pairwise(timings)]
    return plan


def _targets(plan: Plan) -> Floats:
    """Pitch as ratios. A pause's length is learnt only where there is one."""
    targets = plan.copy()
    targets[:, 1:ORDERS] /= plan[:, :1]
    targets[plan[:, PAUSE_AFTER] < PAUSE, PAUSE_AFTER] = np.nan
    targets[:, [0, PAUSE_AFTER]] = np.log(targets[:, [0, PAUSE_AFTER]])
    return targets


def _finals(sentence: Sentence) -> list[Context]:
    return [context for context in sentence.contexts if context.part == "final"]


def _word_features(sentence: Sentence) -> Iterator[Features]:
    ends = (context for context in _finals(sentence) if context.place_from_word_end == 1)
    for word, end in zip(sentence.words, ends, strict=True):
        yield _features(
            bias=None,
            word=word.text,
            tag=end.tag,
            next_tag=end.next_tag,
            length=end.word_length,
            next_length=end.next_word_length,
            punctuation=end.punctuation_after,
        )


def _syllable_features(sentence: Sentence) -> Iterator[Features]:
    finals, start = _finals(sentence), 0
    tones = [syllable.tone for syllable in sentence.syllables]
    for index, (context, syllable) in enumerate(zip(finals, sentence.syllables, strict=True)):
        stop = sentence.pauses.index(True, index) + 1
        before, tone, after = tones[start:index], syllable.tone, tones[index + 1 : stop]
        through_sentence = 2 * (index + 0.5) / len(finals) - 1
        through_phrase = 2 * (index - start + 0.5) / (stop - start) - 1
        yield {
            **_sound_features(syllable, context, sentence.lang),
            **_tone_features(before, tone, after, context),
            **_features(
                opening=(syllable.initial, not before),
                punctuation=context.punctuation_after,
                since_pause=min(len(before), _FAR),
                until_pause=min(len(after), _FAR),
                since_start=min(index, _FAR),
                until_end=min(len(finals) - index, _FAR),
                ending=(finals[-1].punctuation_after, len(finals) - index <= 2),
            ),
            **_features(_MAIN, tone=tone, initial=syllable.initial, phrase_final=not after),
            **_features(through_sentence, through_sentence=None, tone_through_sentence=tone),
            **_features(through_phrase, through_phrase=None, tone_through_phrase=tone),
            "length": float(np.log(len(finals) / _FAR)),
            "bias": _MAIN,
        }
        if not after:
            start = stop


def _sound_features(syllable: Syllable, context: Context, lang: str) -> Features:
    """With their classes, through which a rare initial or final learns from the others."""
    phonetics = get_language(lang).phonetics
    onset, rhyme = phonetics.initials.get(syllable.initial), phonetics.finals.get(syllable.final)
    next_onset = phonetics.initials.get(context.next_phone or "")
    return _features(
        syllable=syllable.initial + syllable.final,
        final=syllable.final,
        manner=onset and (onset.manner, onset.voiced, onset.aspirated),
        first_vowel=rhyme and rhyme.first_vowel,
        nucleus=rhyme and rhyme.nucleus,
        coda=rhyme and rhyme.coda,
        last_phone=context.phone_before_last if syllable.initial else context.last_phone,
        next_phone=context.next_phone,
        next_manner=next_onset and (next_onset.manner, next_onset.voiced),
    )


def _tone_features(before: list[str], tone: str, after: list[str], context: Context) -> Features:
    """`before` and `after` are the other tones of the phrase."""
    in_word = context.place_in_word == 1, context.place_from_word_end == 1
    return _features(
        citation=(context.citation_tone, tone),
        last_tone=before[-1:],
        next_tone=after[:1],
        tone_after_next=after[1:2],
        with_last=(before[-1:], tone),
        with_next=(tone, after[:1]),
        repeated=(tone, min(before.count(tone), 2)),
        in_word=in_word,
        tone_in_word=(tone, in_word),
        tone_in_tag=(tone, context.tag),
    )


def _features(strength: float = 1.0, /, **values: object) -> Features:
    return {f"{name}={value}": strength for name, value in values.items()}


def _numbered(rows: Sequence[Features]) -> dict[str, int]:
    counts = Counter(feature for row in rows for feature in row)
    usual = (feature for feature, count in counts.items() if count >= min(_RARE, len(rows)))
    return {feature: number for number, feature in enumerate(usual)}


def _matrix(rows: Sequence[Features], columns: dict[str, int]) -> network.Array:
    matrix = np.zeros((len(rows), len(columns)), np.float32)
    for row, features in zip(matrix, rows, strict=True):
        for feature in features.keys() & columns.keys():
            row[columns[feature]] = features[feature]
    return matrix
