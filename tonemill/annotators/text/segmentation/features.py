"""The segmenter's features."""

from collections.abc import Mapping, Sequence
from itertools import repeat

from tonemill.annotators.text.characters import character_class
from tonemill.annotators.text.crf.templates import Features, Items, Templates
from tonemill.annotators.text.segmentation.dictionary import Matches, WordList, likeliest_sizes
from tonemill.annotators.text.segmentation.words import labels_of, spans_at

BASE_LABEL = "x"

TEMPLATES = Templates(
    {
        "char": ("^", "$"),
        "radical": ("^", "$"),
        "tag": ("^", "$"),  # Its usual tag as a word by itself.
        "label": ("^", "$"),  # On the best path through the word list.
        "frequency": ("", ""),
        "begins": ("", ""),  # The longest listed word that begins here, ends here or covers it.
        "ends": ("", ""),
        "covers": ("", ""),
        "pair_sources": ("", ""),  # Of the word that it makes with the next character.
        "pair_frequency": ("", ""),
    },
    [
        "a{char}",
        "b{char-1}",
        "c{char+1}",
        "d{char-1}{char}",
        "e{char}{char+1}",
        "f{char-1}{char+1}",
        "g{radical-1}{radical}",
        "h{radical}{radical+1}",
        "i{label-1}{label}{label+1}",
        "j{char}{label}",
        "k{begins}",
        "l{ends}",
        "m{covers}",
        "n{pair_sources-1}",
        "o{pair_sources}",
        "p{pair_frequency-1} {pair_frequency}",
        "q{tag-1} {tag}{label}",
        "r{tag} {tag+1}{label}",
        "s{frequency}{label}",
        "t{char}{tag-1}{label-1}",
        "u{char}{tag+1}{label+1}",
    ],
)


class CharacterFeatures:
    """`base_starts` is the answer of the segmenter that this one corrects, if any."""

    def __init__(self, standings: Mapping[str, str], tags: Mapping[str, str]) -> None:
        self._words = WordList(standings)
        self._tags = {word: usual[:2] for word, usual in tags.items() if len(word) == 1}

    def __call__(self, key: str, base_starts: Sequence[bool] = ()) -> Features:
        return TEMPLATES.spelled_out(self.items(key, base_starts))

    def items(self, key: str, base_starts: Sequence[bool] = ()) -> Items:
        matches, characters = self._words.find(key), list(key)
        rows = zip(
            characters,
            map(character_class, characters),
            map(self._tags.get, characters, repeat("")),
            labels_of(likeliest_sizes(matches)),
            [standing[-1] for standing in matches.singles],
            *_longest_words(matches),
            [standing[:-1] for standing in matches.pairs],
            [standing[-1:] for standing in matches.pairs],
            strict=True,
        )
        extras = _repeats(key) if len(set(characters)) < len(key) else {}
        if base_starts:
            sizes = (stop - start for start, stop in spans_at(base_starts))
            for index, label in enumerate(labels_of(sizes)):
                extras.setdefault(index, []).extend([BASE_LABEL + label, f"y{label}{key[index]}"])
        return Items(list(rows), extras)


def _repeats(key: str) -> dict[int, list[str]]:
    """Characters that occur again within two places, and pairs that occurred earlier."""
    text, repeats = f"^^{key}$$", {}
    for index, here in enumerate(key):
        near = text[index : index + 2] + text[index + 3 : index + 5]
        if here in near:
            repeats[index] = [f"v{[other == here for other in near]}"]
        if here + near[2] in key[:index]:
            repeats.setdefault(index, []).append("w")
    return repeats


def _longest_words(matches: Matches) -> tuple[list[str], list[str], list[str]]:
    """The longest word of 3 or more that begins at, ends at and runs through each character."""
    beginning = [""] * len(matches.singles)
    ending, covering = beginning[:], beginning[:]
    for start, found in matches.longer.items():
        for size, standing in found:
            name = f"{size}{standing[:-1]}"
            beginning[start] = name
            ending[start + size - 1] = ending[start + size - 1] or name
            for inside in range(start + 1, start + size - 1):
                covering[inside] = max(covering[inside], name)
    return beginning, ending, covering
