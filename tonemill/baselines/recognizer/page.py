"""The recognizer's page."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from tonemill import __version__
from tonemill.annotators.text.letters import in_letters
from tonemill.baselines.recognizer.corpus import Clip
from tonemill.baselines.recognizer.metrics import Metrics
from tonemill.baselines.recognizer.trials import Trial
from tonemill.lexicons.languages import get_language
from tonemill.reports.page import layout

METHODS = {
    "syllable": "Any syllable after any other, with no language model",
    "syllable-breaks": "The same with break-dependent models",
    "word-bigram": "Words, by a back-off bigram",
    "word-tags": "Adds a class model over tags",
    "word-mandarin-tags": "Adds Mandarin tag statistics, through the glosses",
    "word-mandarin-bigrams": "Adds Mandarin bigrams, through the glosses",
    "word-breaks": "Adds break-dependent models, with no BT3 inside a word",
    "word": "The word system with the fewest errors on dev",
    "spliced-monolingual": "The word system that knows no Mandarin",
    "spliced-union": "Both sets of sounds side by side, and the mixed language model",
    "spliced-merged": "The same with the nearest sounds merged",
}

_MOST_EXAMPLES = 60

Marked = list[tuple[str, bool]]
"""Tokens, each with whether it is right."""


class _Example(NamedTuple):
    id: str
    text: str
    said: list[str]
    syllables: Marked
    characters: Marked


def recognizer_page(
    name: str, metrics: Metrics, test: Sequence[Clip], trials: Mapping[str, Trial]
) -> str:
    free, words = trials["syllable"], trials.get("word")
    examples = [
        _Example(
            clip.utterance.id,
            clip.utterance.text or "",
            said.letters,
            _marked(said.letters, free.heard[number].letters),
            _marked(said.characters, words.heard[number].characters) if words else [],
        )
        for number, (clip, said) in enumerate(zip(test[:_MOST_EXAMPLES], free.said, strict=False))
    ]
    return layout.render(
        __package__,
        "recognizer.html",
        title=f"{name}: recognizer",
        version=__version__,
        name=name,
        language=get_language(metrics.lang),
        metrics=metrics,
        methods=METHODS,
        examples=examples,
        in_letters=in_letters,
    )


def _marked(said: Sequence[str], heard: Sequence[str]) -> Marked:
    """A gap shows where something was missed."""
    return [
        (token, block.tag == "equal")
        for block in Levenshtein.opcodes(said, heard)
        for token in heard[block.dest_start : block.dest_end] or ["_"]
    ]
