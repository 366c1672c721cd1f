"""Adding up the sources' votes for readings."""

from collections import defaultdict
from collections.abc import Container, Mapping

from tonemill.annotators.text.readings.choices import Weights
from tonemill.annotators.text.readings.model import Votes, part_roles
from tonemill.lexicons.dictionaries.lexicon import Lexicon
from tonemill.lexicons.languages import get_language
from tools.text_models.sources import is_han_word

_SMALLEST_SHARE = 0.005
_RULE_WEIGHT = 6.0


class VoteTable:
    """Votes for a reading with an illegal syllable, which is a typing mistake, are dropped."""

    def __init__(self, lang: str) -> None:
        self._is_legal = get_language(lang).is_legal
        self._votes: defaultdict[str, Votes] = defaultdict(lambda: defaultdict(float))

    def add(self, key: str, reading: str, vote: float) -> None:
        if is_han_word(key) and all(map(self._is_legal, reading.split())):
            self._votes[key][reading] += vote

    def add_parts(self, key: str, reading: str, *, is_name: bool) -> None:
        for index, (character, syllable) in enumerate(zip(key, reading.split(), strict=True)):
            if self._is_legal(syllable):
                for role in part_roles(index, len(key), is_name):
                    self._votes[character + role][syllable] += 1

    def outvote(self, part: str, reading: str) -> None:
        """Give a reading twice the votes that all readings have so far."""
        if self._is_legal(reading):
            self._votes[part][reading] += 2 * sum(self._votes[part].values()) + 1

    def rounded(self) -> dict[str, Votes]:
        return {
            key: {
                reading: round(vote, 2)
                for reading, vote in sorted(votes.items())
                if vote >= _SMALLEST_SHARE * sum(votes.values())
            }
            for key, votes in sorted(self._votes.items())
        }

    def telling_parts(self) -> dict[str, Votes]:
        """The role of a character with one reading tells nothing."""
        parts = self.rounded()
        return {
            part: votes
            for part, votes in parts.items()
            if part.endswith("-") or len(parts[f"{part[0]}-"]) > 1
        }


def worth_storing(
    words: dict[str, Votes], lexicon: Lexicon, known_words: Container[str]
) -> dict[str, Votes]:
    """Leave out what the lexicon says already, and strings that are no word to the segmenter."""

    def is_certain(key: str, votes: Votes) -> bool:
        return len(votes) == 1 and lexicon.readings(key) == [tuple(r.split()) for r in votes]

    return {
        key: votes
        for key, votes in words.items()
        if len(key) == 1 or (key in known_words and not is_certain(key, votes))
    }


def context_rules(rules: Mapping[str, Mapping[str, str]]) -> dict[str, Weights]:
    """Weights by which one feature settles a word's reading."""
    return {
        word: {feature: {reading: _RULE_WEIGHT} for feature, reading in by_feature.items()}
        for word, by_feature in rules.items()
        if by_feature
    }
