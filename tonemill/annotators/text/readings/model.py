"""What training learns about readings. A reading of a word is its syllables, joined by spaces."""

from msgspec import Struct
from msgspec.structs import replace

from tonemill.annotators.text.readings.choices import Weights

Votes = dict[str, float]
"""The support for each reading, in units of one dictionary entry."""


class ReadingModel(Struct, frozen=True, omit_defaults=True):
    words: dict[str, Votes] = {}
    parts: dict[str, Votes] = {}
    """For reading new words: a character and its role, as `part_roles` names it."""
    contexts: dict[str, Weights] = {}
    """How a word's neighbours sway its reading."""
    neutral: dict[str, Weights] = {}
    """How a character's neighbours decide on the neutral tone."""
    northern: dict[str, dict[str, str]] = {}
    """By character, the northern form of a southern reading. All other tables are southern."""
    variants: dict[str, dict[str, list[str]]] = {}
    """By word, what some speakers say in place of a reading, whatever the context."""

    def under(self, own: "ReadingModel") -> "ReadingModel":
        """With the user's model on top."""
        return replace(
            self,
            words=self.words | own.words,
            contexts=self.contexts | own.contexts,
            neutral=self.neutral | own.neutral,
        )


def part_roles(index: int, size: int, is_name: bool) -> list[str]:
    """A character's roles in a word, from the most general to the most telling."""
    roles = ["-", "<" if index == 0 else ">" if index == size - 1 else "="]
    return [*roles, "S" if index == 0 else "N"] if is_name else roles
