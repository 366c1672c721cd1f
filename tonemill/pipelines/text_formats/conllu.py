"""CoNLL-U, with CKIP tags as XPOS and the readings in MISC. There is no dependency tree."""

import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from itertools import zip_longest

from tonemill.annotators.text.letters import in_letters
from tonemill.annotators.text.tags import UNIVERSAL_TAGS
from tonemill.schemas.words import PUNCTUATION_TAG, Word

EMPTY = "_"


def conllu_sentence(sent_id: str, words: Sequence[Word]) -> str:
    """One sentence with its closing blank line, or nothing if there are no words.

    Punctuation may come as words of its own or, as in the tables, in `punctuation_after`.
    `# text` is spelled from the words, since the format requires that the two agree.
    """
    if not words:
        return ""
    if all(word.syllables for word in words):
        words = list(_with_punctuation(words))
    text, rows = [], []
    for number, (word, following) in enumerate(zip_longest(words, words[1:]), 1):
        form = _one_line(word.text) or EMPTY
        spaced = following is None or _needs_space(word, following)
        text.append(form + " " * spaced)
        tags = UNIVERSAL_TAGS.get(word.pos or "", EMPTY), word.pos or EMPTY
        rows.append("\t".join([str(number), form, EMPTY, *tags, *EMPTY * 4, _misc(word, spaced)]))
    comments = [f"# sent_id = {'_'.join(sent_id.split())}", f"# text = {''.join(text).strip()}"]
    return unicodedata.normalize("NFC", "\n".join([*comments, *rows, "", ""]))


def _with_punctuation(words: Iterable[Word]) -> Iterator[Word]:
    for word in words:
        yield word
        if word.punctuation_after:
            yield Word(word.punctuation_after, word.char_end, word.char_end, pos=PUNCTUATION_TAG)


def _needs_space(word: Word, following: Word) -> bool:
    """Han characters are written without spaces, and words in letters with them."""
    return in_letters(word.text[-1:] + following.text[:1]) and bool(following.syllables)


def _misc(word: Word, spaced: bool) -> str:
    syllables = word.syllables
    fields = []
    if any(syllable.reading for syllable in syllables):
        fields.append(f"Reading={_joined(syllable.reading for syllable in syllables)}")
    if not spaced:
        fields.append("SpaceAfter=No")
    if any(syllable.surface for syllable in syllables):
        fields.append(f"Surface={_joined(syllable.surface for syllable in syllables)}")
    return "|".join(fields) or EMPTY


def _joined(values: Iterable[str | None]) -> str:
    return "-".join((value or EMPTY).replace("|", "\\p") for value in values)


def _one_line(text: str) -> str:
    return " ".join(text.split())
