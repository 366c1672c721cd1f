"""The demo's utterances, and ways to make other audio and transcripts out of them."""

from dataclasses import dataclass, field

import numpy as np
from msgspec.structs import replace

from tonemill.schemas.recording import ANALYSIS_RATE
from tonemill.schemas.words import SpokenSyllable, Word


def here(function, items, *shared, label):
    return (function(item, *shared) for item in items)


def codes(utterance):
    return [finding.code for finding in utterance.findings]


def word(*readings, **fields):
    syllables = tuple(SpokenSyllable(reading or "□", reading) for reading in readings)
    return Word("".join(s.text for s in syllables), 0, 1, syllables, **fields)


def spelled(utterance, readings):
    """The utterance with another transcript, of one word for each syllable."""
    return replace(utterance, words=tuple(map(word, readings)))


def room(seconds):
    return np.random.default_rng(0).normal(0, 3e-4, round(seconds * ANALYSIS_RATE)).astype("f")


def assert_tiled(utterance):
    edges = [phone.start for phone in utterance.phones] + [utterance.duration]
    assert edges[0] == 0
    assert [phone.end for phone in utterance.phones] == edges[1:]
    assert min(np.diff(edges)) > 0.001
    assert all(utterance.syllable_phones())


@dataclass
class Studio:
    """Recordings by key, and utterances that have been found to be right."""

    utterances: list
    recordings: dict = field(default_factory=dict)

    def listen(self, utterance):
        first = round(utterance.offset * ANALYSIS_RATE)
        samples = self.recordings[utterance.recording]
        return samples[first : first + round(utterance.duration * ANALYSIS_RATE)]

    def recorded(self, utterance, *clips):
        """The utterance's transcript over these clips."""
        key = f"made-{len(self.recordings)}"
        self.recordings[key] = samples = np.concatenate(clips)
        return replace(utterance, recording=key, offset=0.0, duration=len(samples) / ANALYSIS_RATE)

    def talk(self, said, written):
        """One long row, in which some utterances are said and some are written."""
        text, words = "", []
        for utterance in written:
            words += (
                replace(w, char_start=w.char_start + len(text), char_end=w.char_end + len(text))
                for w in utterance.words
            )
            text += utterance.text_raw
        row = replace(written[0], id="talk", source_id="talk", text_raw=text, words=tuple(words))
        return self.recorded(row, *map(self.listen, said))
