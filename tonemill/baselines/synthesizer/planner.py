"""What both methods share: which words a voice can say, where it pauses, and its prosody."""

from collections.abc import Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from functools import cached_property
from typing import NamedTuple, Self

from msgspec.structs import replace

from tonemill.annotators.alignment.sounds import classes_of, sounds_of
from tonemill.annotators.prosody.pauses import FEWEST_PAUSES, PausePredictor, example_of
from tonemill.annotators.text.sandhi.tones import ends_clause
from tonemill.baselines.synthesizer.means import MeanTable
from tonemill.baselines.synthesizer.prosody import ProsodyGenerator
from tonemill.baselines.synthesizer.sentence import Sentence, syllables_of
from tonemill.lexicons.languages import get_language
from tonemill.lexicons.syllable import Syllable
from tonemill.schemas.utterance import UNKNOWN_SPEECH, Utterance
from tonemill.schemas.words import Word


class Problem(NamedTuple):
    """A word that was left out, or spoken with another sound than its own."""

    word: str
    spoken: bool
    cause: str

    def __str__(self) -> str:
        return f"{self.word} is {'approximated' if self.spoken else 'not spoken'}: {self.cause}."


class Script(NamedTuple):
    sentence: Sentence | None
    """None if no word can be spoken."""
    places: list[int]
    """Which of the text's syllables the sentence holds."""
    problems: list[Problem]


@dataclass(frozen=True)
class Planner:
    lang: str
    utterances: int
    seconds: float
    initials: list[str]
    finals: list[str]
    """Those that the speaker was heard to say."""
    pause_model: bytes | None
    """A crfsuite file. None if the speaker paused too seldom to learn from."""
    generator: ProsodyGenerator
    means: MeanTable

    @classmethod
    def train(cls, utterances: Sequence[Utterance]) -> Self:
        heard = {s for u in utterances for s in Sentence.as_spoken(u).syllables}
        examples = [example for utterance in utterances if (example := example_of(utterance))]
        enough = sum(sum(example.pauses) for example in examples) >= FEWEST_PAUSES
        return cls(
            utterances[0].lang,
            len(utterances),
            round(sum(utterance.duration or 0 for utterance in utterances), 2),
            sorted({syllable.initial for syllable in heard} - {""}),
            sorted({syllable.final for syllable in heard}),
            PausePredictor.train(examples).model if enough else None,
            ProsodyGenerator.train(utterances),
            MeanTable.train(utterances),
        )

    def script(self, words: Sequence[Word]) -> Script:
        """A pause stands in for each word that cannot be spoken."""
        kept: list[Word] = []
        places: list[int] = []
        problems, first = [], 0
        for word in words:
            problem = self._problem(word)
            if problem:
                problems.append(problem)
            if problem is None or problem.spoken:
                kept.append(word)
                places += range(first, first + len(word.syllables))
            elif kept:
                kept[-1] = replace(kept[-1], silence_after=True)
            first += len(word.syllables)
        sentence = Sentence(tuple(kept), self.lang, self._pauses(kept)) if kept else None
        return Script(sentence, places, problems)

    def nearest(self, syllable: Syllable) -> Syllable:
        """With the most similar initial or final in place of one that the speaker never said."""
        initial, final, tone = syllable
        if initial and initial not in self.initials:
            initial = max(
                self.initials, key=lambda i: self._likeness(i + "a", initial + "a"), default=""
            )
        if final not in self.finals:
            final = max(self.finals, key=lambda other: self._likeness(other, final))
        return Syllable(initial, final, tone)

    def _likeness(self, one: str, other: str) -> tuple[float, float]:
        """By the phonetic classes of each part of the syllable, and then by spelling."""
        a, b = (
            {
                (sound.role, trait)
                for sound in sounds_of(letters, self.lang)
                for trait in (sound.symbol, *classes_of(sound))
            }
            for letters in (one, other)
        )
        return len(a & b) / len(a | b), SequenceMatcher(None, one, other).ratio()

    def _problem(self, word: Word) -> Problem | None:
        syllables = syllables_of(word, self.lang)
        if word.lang not in (None, self.lang):
            return Problem(word.text, False, f"it is in {word.lang}, and the voice in {self.lang}")
        if any(syllable.final == UNKNOWN_SPEECH for syllable in syllables):
            return Problem(word.text, False, "its reading is unknown")
        missing = [s.initial for s in syllables if s.initial and s.initial not in self.initials]
        missing += [s.final for s in syllables if s.final not in self.finals]
        if not missing:
            return None
        # Nothing says what a label of `--lang phones` sounds like.
        has_phonetics = get_language(self.lang).family != "phones"
        cause = f"the training speech has no {', '.join(dict.fromkeys(missing))}"
        return Problem(word.text, has_phonetics, cause)

    def _pauses(self, words: Sequence[Word]) -> tuple[bool, ...]:
        if self._predictor:
            predicted = self._predictor.predict(words, self.lang)
        else:
            predicted = [ends_clause(word) for word in words[:-1]]
        pauses = []
        for word, pause in zip(words, [*predicted, True], strict=True):
            pauses += [False] * (len(word.syllables) - 1) + [pause or word.silence_after]
        return tuple(pauses)

    @cached_property
    def _predictor(self) -> PausePredictor | None:
        return PausePredictor(self.pause_model) if self.pause_model else None
