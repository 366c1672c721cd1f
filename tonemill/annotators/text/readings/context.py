"""The features by which a clause sways a reading or a neutral tone."""

import re
from collections.abc import Sequence

FULL, NEUTRAL = "full", "neutral"
HOME = "home"
"""A feature of all text except training text in another style, which gets its own."""

_LISTED_NEUTRAL = {FULL: 0.3, NEUTRAL: 0.7}
_USUALLY_FULL = {FULL: 0.95, NEUTRAL: 0.05}
_SHORT_TAIL = 3
_MERE_DEGREE = re.compile("(多|很)[了呢啊的]?")


class Context:
    def __init__(
        self, lang: str, keys: Sequence[str], tags: list[str], mark: str, style: str = HOME
    ) -> None:
        if lang == "cmn":
            tags = _with_action_verbs(keys, tags)
        self._end = "?" if mark in ("?", "？") else "$"
        self._keys = ["^", *keys, self._end, self._end]
        self._tags = ["^", *tags, "$", "$"]
        self._style = style

    def of_word(self, index: int) -> list[str]:
        """A letter names each feature. The stored models and the tables of rules use them."""
        before, _, after, second_after = self._keys[index : index + 4]
        tag_before, tag, tag_after = self._tags[index : index + 3]
        return [
            self._style,
            f"t{tag}",
            f"a{before}",
            f"b{after}",
            f"c{before[-1]}",
            f"d{after[0]}",
            f"e{tag_before}",
            f"f{tag_after}",
            f"g{tag_before[0]}{tag_after[0]}",
            f"h{after[0]}{second_after[0]}",
        ]

    def of_syllable(self, index: int, position: int, after_neutral: bool) -> list[str]:
        before, word, after, second_after = self._keys[index : index + 4]
        tag_before, tag, tag_after = self._tags[index : index + 3]
        last_character = (before + word)[len(before) + position - 1]
        tail = word[position + 1 :] + after + second_after * (after != self._end)
        edge = tag_after if tag_after in ("$", "T", "Di", "DE") else tag_after[0]
        return [
            f"p{min(position, 1)}{min(len(word) - position, 3)}",
            f"w{word}",
            f"x{word} {edge}",
            f"a{last_character}",
            f"b{tail[0]}",
            f"c{tail[:_SHORT_TAIL]}",
            f"d{last_character} {edge}",
            f"e{tag_before[0] if position == 0 else '-'} {edge}",
            f"f{tag_before} {tag} {position == 0}",
            f"g{edge} {len(word) - position} {position == 0}",
            f"n{after_neutral}",
        ]


def neutral_priors(listed_as_neutral: bool) -> dict[str, float]:
    return _LISTED_NEUTRAL if listed_as_neutral else _USUALLY_FULL


def _with_action_verbs(keys: Sequence[str], tags: list[str]) -> list[str]:
    """Mandarin tags for choosing readings: a verb with 得 and a complement is read as an action.

    CKIP tags both "long" and "grow" as `VH`, but only the second is meant in 長得很高. A complement
    of mere degree follows an adjective: 長得多, 長得很.
    """
    changed = tags.copy()
    for i in range(1, len(keys)):
        has_complement = (tags[i - 1], keys[i], tags[i]) == ("VH", "得", "DE")
        if has_complement and not _MERE_DEGREE.fullmatch("".join(keys[i + 1 :])):
            changed[i - 1] = "VC"
    return changed
