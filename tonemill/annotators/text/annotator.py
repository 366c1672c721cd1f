"""From tokens to words with tags, readings and spoken tones."""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import chain, islice

from msgspec.structs import replace

from tonemill.annotators.text.characters import is_han
from tonemill.annotators.text.clause_annotator import ClauseAnnotator
from tonemill.annotators.text.clauses import Clause, batches, clauses
from tonemill.annotators.text.model_files import ModelFolder
from tonemill.annotators.text.readings.reader import given_syllable
from tonemill.annotators.text.sandhi.apply import apply_sandhi
from tonemill.lexicons.dictionaries.lexicon import Lexicon, builtin_lexicon
from tonemill.schemas.findings.finding import Finding
from tonemill.schemas.findings.text import UNREADABLE_CHARACTER
from tonemill.schemas.utterance import SILENCE
from tonemill.schemas.words import PUNCTUATION_TAG, Token, Word


class Annotator:
    """Annotates one language, with the user's models where there are any.

    `lexicon_of` also gives the lexicon for a span of another language.
    """

    def __init__(
        self,
        lang: str,
        lexicon_of: Callable[[str], Lexicon] = builtin_lexicon,
        models: ModelFolder | None = None,
    ) -> None:
        self._lang = lang
        self._for_language = cache(lambda code: ClauseAnnotator(lexicon_of(code), models))

    def annotate_all(self, texts: Sequence[Sequence[Token]]) -> list[list[Word]]:
        """Each text's words in order, punctuation included. Many texts at once are quickest."""
        by_text = [list(clauses(tokens)) for tokens in texts]
        annotated = chain.from_iterable(map(self._words, batches(chain.from_iterable(by_text))))
        spoken = [list(chain.from_iterable(islice(annotated, len(own)))) for own in by_text]
        return list(map(self._with_marks_and_tones, spoken, texts))

    def _words(self, run: list[Clause]) -> list[list[Word]]:
        if self._lang == "phones":
            return [list(map(_phone, clause.tokens)) for clause in run]
        return self._for_language(run[0].tokens[0].lang or self._lang).words(run)

    def _with_marks_and_tones(self, spoken: list[Word], tokens: Sequence[Token]) -> list[Word]:
        words, *marks = _marks_after(spoken, tokens)
        followed = list(map(_followed_by, spoken, marks))
        for word, following in zip(apply_sandhi(followed, self._lang), marks, strict=True):
            words.append(word)
            words += following
        return words


def remaining_findings(findings: tuple[Finding, ...], words: Sequence[Word]) -> tuple[Finding, ...]:
    """The models read some characters that the normalizer found in no dictionary."""
    if not findings or any(is_han(s.text) and not s.reading for w in words for s in w.syllables):
        return findings
    return tuple(finding for finding in findings if finding.code != UNREADABLE_CHARACTER.name)


def _phone(token: Token) -> Word:
    return Word(token.text, token.char_start, token.char_end, (given_syllable(token),))


def _marks_after(words: Sequence[Word], tokens: Sequence[Token]) -> list[list[Word]]:
    """The punctuation before the first word, and then that after each word."""
    marks: list[list[Word]] = [[]]
    sizes, unplaced = iter([len(word.syllables) for word in words]), 0
    for token in tokens:
        if token.kind == "punctuation":
            marks[-1].append(
                Word(token.text, token.char_start, token.char_end, pos=PUNCTUATION_TAG)
            )
            continue
        if not unplaced:
            unplaced = next(sizes)
            marks.append([])
        unplaced -= 1
    return marks


def _followed_by(word: Word, marks: list[Word]) -> Word:
    if not marks:
        return word
    texts = [mark.text for mark in marks]
    written = "".join(text for text in texts if text != SILENCE)
    return replace(word, punctuation_after=written or None, silence_after=SILENCE in texts)
