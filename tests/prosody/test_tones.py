import dataclasses

import pytest
from msgspec.structs import replace

from tests.prosody.simulation import simulate
from tonemill.annotators.prosody.tones import ToneClassifier, settle_tones


@pytest.fixture(scope="module")
def classifier():
    corpus, patterns, _ = simulate(60)
    return ToneClassifier.fit(corpus, patterns)


def settled(classifier, written, choose=True, **fields):
    """What becomes of a syllable spoken in tone 1, when the text gives it the tone `written`."""
    (measures,), _, _ = simulate(1, seed=5)
    row = next(i for i, span in enumerate(measures.spans) if span.tone == "1" and i > 1)
    syllables, spans = measures.utterance.syllables, list(measures.spans)
    syllables[row] = replace(syllables[row], surface=f"ta{written}", **fields)
    spans[row] = spans[row]._replace(tone=written)
    utterance = measures.utterance.with_syllables(syllables)
    result, _ = settle_tones(
        dataclasses.replace(measures, utterance=utterance, spans=spans), classifier, choose=choose
    )
    syllable = result.utterance.syllables[row]
    assert result.spans[row].tone == syllable.surface[-1]
    return syllable.surface, syllable.tone_source, [f.code for f in result.utterance.findings]


@pytest.mark.parametrize(
    ("written", "others", "source", "expected"),
    [
        ("1", (), "rule", ("ta1", "rule", [])),
        ("1", ("ta3",), "rule", ("ta1", "rule", [])),
        ("3", ("ta5", "ta1"), "rule", ("ta1", "contour", [])),
        ("3", (), "rule", ("ta3", "rule", ["tone_mismatch"])),
        ("3", ("ta9",), "rule", ("ta3", "rule", ["tone_mismatch"])),
        ("3", ("ta1",), "given", ("ta3", "given", ["tone_mismatch"])),
        ("3", ("ta1",), "corrected", ("ta3", "corrected", [])),
        ("9", ("ta1",), "rule", ("ta9", "rule", [])),
    ],
)
def test_the_contour_chooses_only_where_it_may(classifier, written, others, source, expected):
    assert settled(classifier, written, other_surfaces=others, tone_source=source) == expected


def test_a_contour_that_may_not_choose_still_reports(classifier):
    result = settled(classifier, "3", choose=False, other_surfaces=("ta1",), tone_source="rule")
    assert result == ("ta3", "rule", ["tone_mismatch"])


def test_right_tones_are_not_contradicted(classifier):
    counts = [settle_tones(measures, classifier)[1] for measures in simulate(40, seed=1)[0]]
    heard, agreeing, contradicted = (
        sum(c[key] for c in counts) for key in ("heard", "surface", "contradicted")
    )
    assert agreeing / heard > 0.98 and contradicted == 0


def test_too_few_examples_check_nothing():
    (measures,), patterns, _ = simulate(1)
    result, counts = settle_tones(measures, ToneClassifier.fit([measures], patterns))
    assert result.utterance == measures.utterance and not counts
