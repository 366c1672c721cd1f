"""Fitting the classifiers of a reading model."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache

from msgspec.structs import replace

from tonemill.annotators.text.labelled import LabelledClause
from tonemill.annotators.text.readings.choices import Choice, Weights, fit_choices
from tonemill.annotators.text.readings.context import FULL, HOME, NEUTRAL, Context, neutral_priors
from tonemill.annotators.text.readings.model import ReadingModel
from tonemill.annotators.text.readings.options import OptionFinder, in_accent
from tonemill.lexicons.dictionaries.lexicon import Lexicon


def fit_contexts(
    styles: Mapping[str, Sequence[LabelledClause]], lexicon: Lexicon, model: ReadingModel
) -> dict[str, Weights]:
    """Each style of text has a feature that absorbs its own habits."""
    options = cache(OptionFinder(lexicon, model, ()).options)

    def choices() -> Iterator[Choice]:
        for style, clauses in styles.items():
            for clause in clauses:
                context = _context(clause, lexicon, style)
                for index, word in enumerate(clause.words):
                    found = options(word.key)
                    if word.readings and found.listed and len(found.priors) > 1:
                        taken = " ".join(word.readings)
                        yield Choice(word.key, context.of_word(index), found.priors, taken)

    return fit_choices(choices(), model.contexts)


def fit_neutral(
    clauses: Sequence[LabelledClause], lexicon: Lexicon, model: ReadingModel
) -> dict[str, Weights]:
    """Only the choices that `Reader` makes: no clause begins neutral, and a tail stays so."""
    options = cache(OptionFinder(lexicon, model, ()).options)

    def choices() -> Iterator[Choice]:
        for clause in clauses:
            context, after_neutral = _context(clause, lexicon), False
            for index, word in enumerate(clause.words):
                stop = min(word.neutral, default=len(word.key) - 1) + 1
                for position in range(index == 0, stop):
                    yield Choice(
                        word.key[position],
                        context.of_syllable(index, position, after_neutral and position == 0),
                        neutral_priors(position in options(word.key).neutral),
                        NEUTRAL if position in word.neutral else FULL,
                    )
                after_neutral = bool(word.neutral)

    return fit_choices(choices(), model.neutral)


def _context(clause: LabelledClause, lexicon: Lexicon, style: str = HOME) -> Context:
    tags = [word.tag or "?" for word in clause.words]
    return Context(lexicon.lang, clause.keys, tags, clause.mark, style)


def in_the_south(clause: LabelledClause, southern: dict[str, dict[str, str]]) -> LabelledClause:
    words = (
        replace(w, readings=tuple(in_accent(w.key, " ".join(w.readings), southern).split()))
        if w.readings
        else w
        for w in clause.words
    )
    return replace(clause, words=tuple(words))
