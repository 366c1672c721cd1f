"""The segmenter's features. The stored models name each template by its letter."""

from collections.abc import Iterator, Mapping, Sequence

from tonemill.annotators.text.characters import character_class
from tonemill.annotators.text.crf import Features
from tonemill.annotators.text.segmentation.dictionary import Matches, WordList, likeliest_sizes
from tonemill.annotators.text.segmentation.words import labels_of, spans_at

BASE_LABEL = "x"


class CharacterFeatures:
    def __init__(self, standings: Mapping[str, str], tags: Mapping[str, str]) -> None:
        self._words = WordList(standings)
        self._tags = {word: usual[:2] for word, usual in tags.items() if len(word) == 1}

    def __call__(self, key: str, base_starts: Sequence[bool] = ()) -> Features:
        """`base_starts` is the answer of the segmenter that this one corrects, if any."""
        matches = self._words.find(key)
        beginning, ending, covering = _longest_words(matches)
        singles, pairs = matches.singles, ["", *matches.pairs]
        text = ["^", *key, "$"]
        radicals = ["^", *map(character_class, key), "$"]
        tags = ["^", *[self._tags.get(character, "") for character in key], "$"]
        labels = ["^", *labels_of(likeliest_sizes(matches)), "$"]  # By the word list alone.
        features = []
        for i in range(len(key)):
            last, here, following = text[i : i + 3]
            tag_before, tag, tag_after = tags[i : i + 3]
            label_before, label, label_after = labels[i : i + 3]
            features.append(
                [
                    f"a{here}",
                    f"b{last}",
                    f"c{following}",
                    f"d{last}{here}",
                    f"e{here}{following}",
                    f"f{last}{following}",
                    f"g{radicals[i]}{radicals[i + 1]}",
                    f"h{radicals[i + 1]}{radicals[i + 2]}",
                    f"i{label_before}{label}{label_after}",
                    f"j{here}{label}",
                    f"k{beginning[i]}",
                    f"l{ending[i]}",
                    f"m{covering[i]}",
                    f"n{pairs[i][:-1]}",
                    f"o{pairs[i + 1][:-1]}",
                    f"p{pairs[i][-1:]} {pairs[i + 1][-1:]}",
                    f"q{tag_before} {tag}{label}",
                    f"r{tag} {tag_after}{label}",
                    f"s{singles[i][-1]}{label}",
                    f"t{here}{tag_before}{label_before}",
                    f"u{here}{tag_after}{label_after}",
                ]
            )
        for i, attribute in _repeats(key):
            features[i].append(attribute)
        for i, label in enumerate(labels_of(stop - start for start, stop in spans_at(base_starts))):
            features[i] += [BASE_LABEL + label, f"y{label}{key[i]}"]
        return features


def _repeats(key: str) -> Iterator[tuple[int, str]]:
    """Characters that occur again within two places, and pairs that occurred earlier."""
    if len(set(key)) == len(key):
        return
    text = f"^^{key}$$"
    for index, here in enumerate(key):
        if key.count(here) > 1:
            near = text[index : index + 2] + text[index + 3 : index + 5]
            if here in near:
                yield index, f"v{[other == here for other in near]}"
            if here + near[2] in key[:index]:
                yield index, "w"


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
