"""The tagger's features."""

from collections.abc import Sequence

from tonemill.annotators.text.characters import NUMERALS, character_class
from tonemill.annotators.text.crf.templates import Features, Items, Templates
from tonemill.annotators.text.vocabulary import Vocabulary, affixes
from tonemill.annotators.text.word_cache import word_cache

BASE_TAG = "X"
_SURNAME = "姓"
_LONG_CLAUSE = 10  # A sign of formal prose, where more verbs serve as nouns.

TEMPLATES = Templates(
    {
        "word": ("^", "$"),
        "last_char": ("^", "$"),
        "tag": ("^", "$"),  # Its likeliest tag, and the first two letters and the first of that.
        "subclass": ("^", "$"),
        "class": ("^", "$"),
        "in_long_clause": ("", ""),
    },
    [
        "A{word-1}",
        "B{word+1}",
        "C{word-2}",
        "D{word+2}",
        "E{word-1} {word}",
        "F{word} {word+1}",
        "G{tag-1}",
        "H{tag+1}",
        "I{subclass+1} {subclass+2}",
        "J{word} {subclass+1}",
        "K{subclass-1} {word}",
        "L{tag} {subclass+1}",
        "M{subclass-1} {tag}",
        "N{last_char-1}",
        "O{last_char+1}",
        "P{subclass-1} {class} {subclass+1}",
        "Q{in_long_clause}{tag}",
    ],
)


class WordFeatures:
    """`base_tags` is the answer of the tagger that this one corrects, if any."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self._tags = vocabulary.tags
        self._hints = vocabulary.hints
        self._likely = word_cache(self._likeliest_tag)

    def __call__(self, words: Sequence[str], base_tags: Sequence[str] = ()) -> Features:
        contexts = TEMPLATES.spelled_out(self.in_context(words, base_tags))
        return [self.of_word(word) + context for word, context in zip(words, contexts, strict=True)]

    def in_context(self, words: Sequence[str], base_tags: Sequence[str] = ()) -> Items:
        is_long = str(len(words) >= _LONG_CLAUSE)
        rows = [
            (word, word[-1], tag, tag[:2], tag[:1], is_long)
            for word, tag in zip(words, map(self._likely, words), strict=True)
        ]
        extras = {i: [BASE_TAG + tag, f"Y{tag} {words[i]}"] for i, tag in enumerate(base_tags)}
        return Items(rows, extras)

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
                f"j{self._likely(first)}",
                f"k{self._likely(last)}",
                f"l{size}{self._likely(first)[:2]} {self._likely(last)[:2]}",
                f"m{_shape(word)}",
            ]
        if size > 2:
            head, tail = word[:2], word[-2:]
            own += [f"n{tail}", f"o{self._likely(head)}", f"p{self._likely(tail)}"]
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
            f"x{self._likely(word)} {as_ended}",
            *(f"y{hint}" for hint in self._hints.get(word[-2:], "").split() if len(word) > 2),
        ]

    def _likeliest_tag(self, word: str) -> str:
        return (self._tags.get(word) or self._hints.get(word, "")).partition(" ")[0]


def _shape(word: str) -> str:
    """Numerals and repeated characters: 洗洗湯湯 is 0022, and 三十歲 is nn2."""
    return "".join("n" if c in NUMERALS else str(word.index(c)) for c in word[:4])
