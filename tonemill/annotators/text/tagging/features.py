"""The tagger's features. The stored models name each template by its letter."""

from collections.abc import Sequence

from tonemill.annotators.text.characters import NUMERALS, character_class
from tonemill.annotators.text.crf import Features
from tonemill.annotators.text.vocabulary import Vocabulary, affixes
from tonemill.annotators.text.word_cache import word_cache

BASE_TAG = "X"
_SURNAME = "姓"
_LONG_CLAUSE = 10  # A sign of formal prose, where more verbs serve as nouns.


class WordFeatures:
    """`base_tags` is the answer of the tagger that this one corrects, if any."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self._tags = vocabulary.tags
        self._hints = vocabulary.hints
        self.likely_tag = word_cache(self._likeliest_tag)

    def __call__(self, words: Sequence[str], base_tags: Sequence[str] = ()) -> Features:
        pairs = zip(words, self.of_contexts(words, base_tags), strict=True)
        return [[*self.of_word(word), *context] for word, context in pairs]

    def of_contexts(self, words: Sequence[str], base_tags: Sequence[str] = ()) -> Features:
        text = ["^", "^", *words, "$", "$"]
        likely = ["^", *map(self.likely_tag, words), "$", "$"]
        is_long = len(words) >= _LONG_CLAUSE
        features = []
        for i, word in enumerate(words):
            last, following = text[i + 1], text[i + 3]
            tag_before, tag, tag_after = likely[i : i + 3]
            class_before, class_after = tag_before[:2], tag_after[:2]
            features.append(
                [
                    f"A{last}",
                    f"B{following}",
                    f"C{text[i]}",
                    f"D{text[i + 4]}",
                    f"E{last} {word}",
                    f"F{word} {following}",
                    f"G{tag_before}",
                    f"H{tag_after}",
                    f"I{class_after} {likely[i + 3][:2]}",
                    f"J{word} {class_after}",
                    f"K{class_before} {word}",
                    f"L{tag} {class_after}",
                    f"M{class_before} {tag}",
                    f"N{last[-1]}",
                    f"O{following[-1]}",
                    f"P{class_before} {tag[:1]} {class_after}",
                    f"Q{is_long}{tag}",
                ]
            )
        for i, tag in enumerate(base_tags):
            features[i] += [BASE_TAG + tag, f"Y{tag} {words[i]}"]
        return features

    def of_word(self, word: str) -> list[str]:
        """The features that a word has in any context."""
        tags, hints = self._tags.get(word, "").split(), self._hints.get(word, "").split()
        size = min(len(word), 5)
        own = [f"a{word}", f"b{size}{bool(tags)}", f"c{' '.join(tags[:2])}"]
        own += [f"d{tag}" for tag in tags] + [f"e{hint}" for hint in hints]
        if size > 1:
            first, last = word[0], word[-1]
            own += [
                f"f{first}",
                f"g{last}",
                f"h{size}{first}",
                f"i{size}{last}",
                f"j{self.likely_tag(first)}",
                f"k{self.likely_tag(last)}",
                f"l{size}{self.likely_tag(first)[:2]} {self.likely_tag(last)[:2]}",
                f"m{_shape(word)}",
            ]
        if size > 2:
            head, tail = word[:2], word[-2:]
            own += [f"n{tail}", f"o{self.likely_tag(head)}", f"p{self.likely_tag(tail)}"]
        if not tags:
            own += [f"q{character_class(word[0])}", f"r{character_class(word[-1])}"]
            own += [f"s{character}" for character in word[:5]]
            own += self._of_new_word(word) if size > 1 else []
        return own

    def _of_new_word(self, word: str) -> list[str]:
        begun, ended = (self._hints.get(affix, " ") for affix in affixes(word))
        as_begun, as_ended = begun.partition(" ")[0], ended.partition(" ")[0]
        return [
            f"t{begun}",
            f"u{ended}",
            f"v{as_begun} {as_ended}",
            f"w{min(len(word), 4)}{_SURNAME in self._hints.get(word[0], '')}",
            f"x{self.likely_tag(word)} {as_ended}",
            *(f"y{hint}" for hint in self._hints.get(word[-2:], "").split() if len(word) > 2),
        ]

    def _likeliest_tag(self, word: str) -> str:
        return (self._tags.get(word) or self._hints.get(word, "")).partition(" ")[0]


def _shape(word: str) -> str:
    """Numerals and repeated characters: 洗洗湯湯 is 0022, and 三十歲 is nn2."""
    return "".join("n" if c in NUMERALS else str(word.index(c)) for c in word[:4])
