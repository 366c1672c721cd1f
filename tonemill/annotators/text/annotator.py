"""From tokens to words with tags, readings and tones."""

from collections.abc import Iterator, Sequence

from msgspec.structs import replace

from tonemill.annotators.text.sandhi.apply import apply_sandhi
from tonemill.lexicons.dictionaries.lexicon import Lexicon
from tonemill.schemas.words import PUNCTUATION_TAG, Pronunciation, SpokenSyllable, Token, Word


class Annotator:
    def __init__(self, lexicon: Lexicon) -> None:
        self._lexicon = lexicon

    def annotate(self, tokens: Sequence[Token]) -> list[Word]:
        """Every word in order, punctuation included."""
        words: list[Word] = []
        for part in self._segment(tokens):
            word = self._word(part)
            if word.pos == PUNCTUATION_TAG:
                last = next((w for w in reversed(words) if w.syllables), None)
                if last and word.text == "sil":
                    words[words.index(last)] = replace(last, silence_after=True)
                elif last:
                    marks = (last.punctuation_after or "") + word.text
                    words[words.index(last)] = replace(last, punctuation_after=marks)
            words.append(word)
        spoken = iter(apply_sandhi([w for w in words if w.syllables], self._lexicon.lang))
        return [next(spoken) if word.syllables else word for word in words]

    def _segment(self, tokens: Sequence[Token]) -> Iterator[Sequence[Token]]:
        text = "".join(t.text if len(t.text) == 1 else " " for t in tokens)
        start = 0
        while start < len(tokens):
            stop = start + 1
            for end in self._lexicon.matches(text, start):
                if all(token.juncture != "split" for token in tokens[start + 1 : end]):
                    stop = end
            while stop < len(tokens) and tokens[stop].juncture == "joined":
                if {tokens[stop - 1].kind, tokens[stop].kind} != {"syllable"}:
                    break
                stop += 1
            yield tokens[start:stop]
            start = stop

    def _word(self, tokens: Sequence[Token]) -> Word:
        text = "".join(token.text for token in tokens)
        span = tokens[0].char_start, tokens[-1].char_end
        if tokens[0].kind == "punctuation":
            return Word(text, *span, pos=PUNCTUATION_TAG)
        listed = [r for r in self._lexicon.readings(text) if len(r) == len(tokens)][:3]
        syllables = []
        for index, token in enumerate(tokens):
            known = listed[0][index] if listed else None
            source = token.reading_source or ("lexicon" if known else None)
            syllable = SpokenSyllable(token.text, token.reading or known, source)
            if token.given_tone and token.reading:
                surface = token.reading.rstrip("0123456789") + token.given_tone
                syllable = replace(syllable, surface=surface, tone_source="given")
            syllables.append(replace(syllable, neutral=token.neutral))
        free = len(listed) > 1 and not any(token.reading for token in tokens)
        priors = (0.8, 0.15, 0.05)
        candidates = tuple(map(Pronunciation, listed, priors)) if free else ()
        return Word(text, *span, tuple(syllables), None, bool(listed), candidates)
