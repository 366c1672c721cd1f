"""The questions that decision trees may ask of a `Context`, and their lines in a `.hed` file."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple, get_args

from tonemill.annotators import context_labels as labels
from tonemill.annotators.context_labels import KEYS, PHONE_FIELDS, Context, escaped
from tonemill.annotators.text.tags import UNIVERSAL_TAGS
from tonemill.lexicons.languages import Language, get_language
from tonemill.lexicons.syllable import NEUTRAL_TONE
from tonemill.schemas.utterance import SILENCE, UNKNOWN_SPEECH
from tonemill.schemas.words import PUNCTUATION_TAG, Break

Classes = Mapping[str, Iterable[str]]

_PHONE_PATTERNS = dict(
    zip(PHONE_FIELDS, ("{}^*", "*^{}-*", "*-{}+*", "*+{}=*", "*={}/*"), strict=True)
)
_PHONE_KEYS = dict(zip(PHONE_FIELDS, ("LL", "L", "C", "R", "RR"), strict=True))
_LONGEST = {"word": 4, "clause": 20}  # Syllables. Longer ones are too rare to tell apart.


class Question(NamedTuple):
    name: str
    field: str
    values: frozenset[str | int]

    def holds(self, context: Context) -> bool:
        return getattr(context, self.field) in self.values

    def line(self) -> str:
        pattern = _PHONE_PATTERNS.get(self.field) or f"*/{KEYS[self.field]}:{{}}/*"
        patterns = ",".join(pattern.format(value) for value in sorted(self.values))
        return f'QS "{self.name}" {{{patterns}}}'


def questions(langs: Iterable[str], phones: Iterable[str] = ()) -> list[Question]:
    """For these languages. `phones` adds those that no language lists, as with `--lang phones`."""
    languages = [get_language(lang) for lang in sorted(set(langs))]
    classes = _phone_classes(languages, phones)
    found = [q for field in PHONE_FIELDS for q in _ask(field, classes)]
    tones = {tone for language in languages for tone in language.grammar.tones}
    marks = [*labels.PUNCTUATION.values(), labels.OTHER_PUNCTUATION, labels.NO_PUNCTUATION]
    topics = {
        "part": _each(["initial", "final"]),
        "tone": _each(sorted({*tones, NEUTRAL_TONE})),
        "tag": _tag_classes(),
        "break": _break_classes(),
        "punctuation": _each(marks),
    }
    for field in KEYS:
        words = field.split("_")
        for topic in topics.keys() & words:
            found += _ask(field, topics[topic])
        for unit in _LONGEST.keys() & words:
            found += [
                Question(f"{KEYS[field]}:at_most_{n}", field, frozenset(range(1, n + 1)))
                for n in range(1, _LONGEST[unit] + 1)
            ]
    return found


def numeric_question_lines() -> list[str]:
    """The `CQS` lines of Merlin and nnmnkwii, which read a count as a number."""
    counts = (key for field, key in KEYS.items() if _LONGEST.keys() & field.split("_"))
    return [f'CQS "{key}:count" {{/{key}:(\\d+)/}}' for key in counts]


def _ask(field: str, classes: Classes) -> Iterator[Question]:
    prefix = f"{_PHONE_KEYS[field]}-" if field in _PHONE_KEYS else f"{KEYS[field]}:"
    for name, members in classes.items():
        if values := frozenset[str | int](map(escaped, members)):
            yield Question(prefix + escaped(name), field, values)


def _each(values: Iterable[str]) -> Classes:
    return {value: [value] for value in values}


def _phone_classes(languages: Iterable[Language], phones: Iterable[str]) -> Classes:
    classes: dict[str, set[str]] = defaultdict(set)
    for language in languages:
        phonetics = language.phonetics
        classes["any_initial"] |= set(phonetics.initials)
        classes["any_final"] |= set(phonetics.finals)
        for part, sets in (
            ("initial", phonetics.initial_sets()),
            ("final", phonetics.final_sets()),
        ):
            for name, members in sets.items():
                classes[f"{part}_{name.replace('=', '_')}"] |= members
    every = {SILENCE, UNKNOWN_SPEECH, *phones, *classes["any_initial"], *classes["any_final"]}
    return {**classes, **_each(sorted(every))}


def _tag_classes() -> Classes:
    tags = {tag: kind for tag, kind in UNIVERSAL_TAGS.items() if tag != PUNCTUATION_TAG}
    kinds = defaultdict(list)
    for tag, kind in tags.items():
        kinds[f"any_{kind}"].append(tag)
    return {**kinds, **_each(tags)}


def _break_classes() -> Classes:
    names = [labels.break_name(name) for name in get_args(Break)]
    stronger = {f"at_least_{name}": names[place:] for place, name in enumerate(names[1:-1], 1)}
    return {**_each(names), **stronger}
