"""A tone classifier trained on the corpus, and what it says about each syllable.

A contour is its speaker's pattern for the tone, moved by its context, plus heavy-tailed noise.
"""

import dataclasses
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from msgspec.structs import replace

from tonemill.annotators.pitch.contour import ORDERS
from tonemill.annotators.pitch.spans import Span, phrases
from tonemill.annotators.pitch.tone_patterns import TonePatterns
from tonemill.annotators.prosody.measures import Measures
from tonemill.lexicons.languages import get_language
from tonemill.lexicons.syllable import NEUTRAL_TONE
from tonemill.schemas.arrays import Floats
from tonemill.schemas.findings import prosody as codes
from tonemill.schemas.words import SpokenSyllable

FEWEST_EXAMPLES = 30
"""A tone with fewer syllables than this is neither checked nor chosen."""

_FREEDOM = 5.0  # Degrees, of Student t noise, which keeps wrong labels from bending the fit.
_RIDGE = 3.0
_REWEIGHTINGS = 5  # Rounds of iteratively reweighted least squares.
_LEAST_NOISE = np.diag([0.3, 0.15, 0.1, 0.1, 0.05]) ** 2  # Four coefficients, and log duration.
_RULE_ODDS = np.log(5)  # By which the contour must favour another form that the text allows.
_CONTRADICTION = np.log(300)  # By which it must favour another tone for a finding.
_POSSIBLE = 0.02  # A tone's least share among the checked, or the open, syllables.
_ENDS = np.array([[1, -1.5, 1.2, -0.5], [1, 1.5, 1.2, 0.5]])  # A contour near its start and end.


@dataclass(frozen=True)
class ToneShape:
    """How one tone departs from its pattern: a regression on the context, and what is left."""

    weights: Floats
    precision: Floats
    log_scale: float

    @classmethod
    def fit(cls, context: Floats, shapes: Floats) -> Self:
        trust = np.ones((len(shapes), 1))
        ridge = _RIDGE * np.diag(np.arange(context.shape[1]) > 0)
        for _ in range(_REWEIGHTINGS):
            weighted = (trust * context).T
            weights = np.linalg.solve(weighted @ context + ridge, weighted @ shapes)
            errors = shapes - context @ weights
            scatter = (trust * errors).T @ errors / (len(errors) - context.shape[1])
            precision = np.linalg.inv(scatter + _LEAST_NOISE)
            distances = (errors @ precision * errors).sum(axis=1, keepdims=True)
            trust = (_FREEDOM + shapes.shape[1]) / (_FREEDOM + distances)
        return cls(
            weights.astype(np.float64), precision, float(np.linalg.slogdet(precision)[1] / 2)
        )

    def log_likelihood(self, context: Floats, shapes: Floats) -> Floats:
        errors = shapes - context @ self.weights
        distances = (errors @ self.precision * errors).sum(axis=1)
        power = (_FREEDOM + shapes.shape[1]) / 2
        result: Floats = self.log_scale - power * np.log1p(distances / _FREEDOM)
        return result


@dataclass(frozen=True)
class ToneClassifier:
    patterns: TonePatterns
    shapes: dict[tuple[str, str], ToneShape]
    """By language and tone."""
    shares: dict[tuple[str, bool], dict[str, float]]
    """How common each tone is, by language and by whether the syllable is checked."""

    @classmethod
    def fit(cls, corpus: Sequence[Measures], patterns: TonePatterns) -> Self:
        rows = defaultdict(list)
        counts: defaultdict[tuple[str, bool], Counter[str]] = defaultdict(Counter)
        for measures in corpus:
            context, shapes = _context(measures, patterns), _departures(measures, patterns)
            for span, around, shape in zip(measures.spans, context, shapes, strict=True):
                if not np.isnan(shape[0]):
                    rows[span.lang, span.tone].append((around, shape))
                    counts[span.lang, span.checked][span.tone] += 1
        fitted = {
            key: ToneShape.fit(*map(np.array, zip(*examples, strict=True)))
            for key, examples in rows.items()
            if len(examples) >= FEWEST_EXAMPLES
        }
        shares = {key: {t: n / c.total() for t, n in c.items()} for key, c in counts.items()}
        return cls(patterns, fitted, shares)

    def log_likelihoods(self, measures: Measures) -> list[dict[str, float]]:
        """Each syllable's log likelihood under each tone; nothing for one without a contour."""
        context = _context(measures, self.patterns)
        heard: list[dict[str, float]] = [{} for _ in measures.spans]
        for (lang, tone), shape in self.shapes.items():
            pattern = self.patterns.of(measures.utterance.speaker, lang, tone)
            scores = shape.log_likelihood(context, _with_duration(measures, pattern))
            for span, tones, score in zip(measures.spans, heard, scores.tolist(), strict=True):
                if span.lang == lang and not np.isnan(score):
                    tones[tone] = score
        return heard

    def likeliest(self, span: Span, heard: dict[str, float]) -> str | None:
        """The full tone that the contour alone suggests, of those that such a syllable can have."""
        shares = self.shares.get((span.lang, span.checked), {})
        possible = [t for t in heard if t != NEUTRAL_TONE and shares.get(t, 0) >= _POSSIBLE]
        return max(possible, key=lambda tone: heard[tone] + np.log(shares[tone]), default=None)


def settle_tones(
    measures: Measures, classifier: ToneClassifier, *, choose: bool = True
) -> tuple[Measures, Counter[str]]:
    """Let contours choose where the text allows it, and report those that contradict the text.

    The counts compare contours with the tones as they were before any was chosen.
    """
    syllables, spans, findings = measures.utterance.syllables, list(measures.spans), []
    counts: Counter[str] = Counter()
    for row, heard in enumerate(classifier.log_likelihoods(measures)):
        span = spans[row]
        likeliest = classifier.likeliest(span, heard)
        if span.tone not in heard or likeliest is None:
            continue
        syllable = syllables[span.place]
        if span.tone != NEUTRAL_TONE:
            counts["heard"] += 1
            counts["surface"] += likeliest == span.tone
            counts["reading"] += likeliest == _tone(syllable.reading, span)
        chosen = _choose(syllable, span, heard) if choose else syllable
        if chosen is not syllable:
            syllables[span.place] = chosen
            spans[row] = span._replace(tone=_tone(chosen.surface, span))
            counts["chosen"] += 1
        elif _contradicts(syllable, span, heard[likeliest] - heard[span.tone]):
            message = f"{span.name} sounds like tone {likeliest}, not {span.tone}."
            findings.append(codes.TONE_MISMATCH.found(message, span.start, span.end))
            counts["contradicted"] += 1
    utterance = measures.utterance.with_syllables(syllables).with_findings(*findings)
    return dataclasses.replace(measures, utterance=utterance, spans=spans), counts


def _choose(syllable: SpokenSyllable, span: Span, heard: dict[str, float]) -> SpokenSyllable:
    if syllable.surface is None or syllable.tone_source in ("given", "corrected"):
        return syllable
    scores = {form: heard.get(_tone(form, span), -np.inf) for form in syllable.other_surfaces}
    best = max(scores, key=scores.__getitem__, default=None)
    if best is None or scores[best] <= heard[span.tone] + _RULE_ODDS:
        return syllable
    others = tuple(syllable.surface if form == best else form for form in scores)
    return replace(syllable, surface=best, other_surfaces=others, tone_source="contour")


def _contradicts(syllable: SpokenSyllable, span: Span, log_odds: float) -> bool:
    """A neutral syllable takes any pitch from the one before it, and a person has the last word."""
    exempt = span.tone == NEUTRAL_TONE or syllable.tone_source == "corrected"
    return not exempt and bool(log_odds > _CONTRADICTION)


def _tone(form: str | None, span: Span) -> str:
    return get_language(span.lang).split(form).tone if form else ""


def _departures(measures: Measures, patterns: TonePatterns) -> Floats:
    return _with_duration(measures, patterns.expected(measures.utterance.speaker, measures.spans))


def _with_duration(measures: Measures, pattern: Floats | None) -> Floats:
    """Each contour less the pattern, then the final's log duration: neutral tones are short."""
    finals = [max(span.end - span.final_start, 0.01) for span in measures.spans]
    unknown = np.full(ORDERS, np.nan)
    contour = measures.contour - (unknown if pattern is None else pattern)
    return np.column_stack([contour, np.log(finals)])


def _context(measures: Measures, patterns: TonePatterns) -> Floats:
    """What moves a contour besides its tone. Nothing here depends on the syllable's own pitch."""
    register = _departures(measures, patterns)[:, 0]
    starts, ends = _ENDS @ np.nan_to_num(measures.contour).T
    rows = []
    for row, span, position, size in _in_phrases(measures.spans):
        first, last = position == 0, position == size - 1
        before = 0.0 if first else ends[row - 1]
        nearby = register[row - min(position, 2) : row + min(size - position, 3)]
        rows.append(
            (
                1.0,
                first,
                last,
                np.log1p(position),
                row == len(measures.spans) - 1,
                span.sonorant_onset,
                before,
                before * span.sonorant_onset,
                0.0 if last else starts[row + 1],
                _mean_without(nearby, register[row]),
                _mean_without(register, register[row]),
            )
        )
    return np.array(rows, np.float64)


def _in_phrases(spans: Sequence[Span]) -> Iterator[tuple[int, Span, int, int]]:
    """Each syllable with its row, its position in its phrase, and that phrase's size."""
    places = ((s, i, len(phrase)) for phrase in phrases(spans) for i, s in enumerate(phrase))
    return ((row, *place) for row, place in enumerate(places))


def _mean_without(values: Floats, own: float) -> float:
    """The mean of the other known values, drawn towards 0 by one more."""
    known = values[~np.isnan(values)]
    if np.isnan(own):
        return float(known.sum() / (len(known) + 1))
    return float((known.sum() - own) / len(known))
