"""Taigi readings: votes from every source, and classifiers from the running text."""

import math
from collections import Counter, defaultdict
from collections.abc import Container, Iterator, Sequence

from msgspec.structs import replace

from tonemill.annotators.text.labelled import LabelledClause
from tonemill.annotators.text.readings.model import ReadingModel
from tonemill.annotators.text.readings.options import in_accent, southern_forms
from tonemill.annotators.text.readings.training import fit_contexts, fit_neutral, in_the_south
from tonemill.lexicons.dictionaries.entry import Readings
from tonemill.lexicons.dictionaries.lexicon import builtin_lexicon
from tonemill.lexicons.dictionaries.packages import package_data
from tonemill.lexicons.languages import get_language
from tools.text_models.sources import Sources, taigi_reading
from tools.text_models.taigi import key_of
from tools.text_models.votes import VoteTable, context_rules, worth_storing

_NEWS_CLAUSES = 15_000

# Written for this project: what speakers say in free variation, whichever the context.
_VARIANTS = {
    "就": {"to7": ["tsiu7", "toh8"], "tsiu7": ["to7"]},
    "佮": {"kah4": ["kap4"], "kap4": ["kah4"]},
    "阮": {"guan2": ["gun2"], "gun2": ["guan2"]},
    "咧": {"teh4": ["leh4"]},
    "佇咧": {"ti7 teh4": ["ti7 leh4"], "ti7 leh4": ["ti7 teh4"]},
    "按呢": {"an2 ne1": ["an2 ni1"]},
    "也": {"ia7": ["a7"]},
    "猶": {"iau2": ["ah4"]},
    "猶閣": {"iau2 koh4": ["ah4 koh4"]},
    "抑是": {"iah8 si7": ["ah8 si7"], "ah8 si7": ["iah8 si7"]},
    "捌": {"bat4": ["pat4"]},
    "毋捌": {"m7 bat4": ["m7 pat4"]},
    "啥物": {"siann2 mih4": ["siann2 mih8"], "siann2 mih8": ["siann2 mih4"]},
    "先": {"sing1": ["sian1"]},
}


def fit_readings(
    sources: Sources,
    examples: Sequence[LabelledClause],
    news: Sequence[LabelledClause],
    names: Container[str],
    known_words: Container[str],
) -> ReadingModel:
    """Both kinds of clause come tagged. The Ministry's usage wins where the two differ."""
    northern = _northern_forms(sources)
    southern = southern_forms(northern)
    examples, news = ([in_the_south(c, southern) for c in text] for text in (examples, news))
    words, parts = VoteTable("nan"), VoteTable("nan")
    for key, readings, vote in _votes(sources, examples, news):
        words.add(key, in_accent(key, " ".join(readings), southern), vote)
    for key, votes in words.rounded().items():
        if len(key) > 1:
            parts.add_parts(key, max(votes, key=votes.__getitem__), is_name=False)
    for key, readings in _names(sources, names):
        parts.add_parts(key, in_accent(key, " ".join(readings), southern), is_name=True)

    # The Ministry keeps 個 for kò, as in 一個月, but other writers use it for the classifier 个.
    words.add("個", "e5", 3 * sum(words.rounded()["個"].values()))

    lexicon = builtin_lexicon("nan")
    stored = worth_storing(words.rounded(), lexicon, known_words)
    model = ReadingModel(stored, parts.telling_parts(), northern=northern, variants=_VARIANTS)
    styles = {"home": examples, "news": news[:_NEWS_CLAUSES]}
    return replace(
        model,
        contexts=fit_contexts(styles, lexicon, model) | context_rules({"個": {"d月": "ko3"}}),
        neutral=fit_neutral(examples, lexicon, model),
    )


def _votes(
    sources: Sources, examples: Sequence[LabelledClause], news: Sequence[LabelledClause]
) -> Iterator[tuple[str, Readings, float]]:
    for (key, readings), count in _uses(examples).items():
        yield key, readings, count
    for (key, readings), count in _uses(news).items():
        yield key, readings, 0.3 * math.sqrt(count)
    for headwords, vote in (
        (sources.moe_headwords, 2),
        (sources.taihoa, 0.4),
        (sources.itaigi, 0.3),
    ):
        for headword in headwords:
            # A dictionary lists a character under each of its readings, common or not.
            share = 0.1 if len(headword.text) == 1 else 1
            for rank, readings in enumerate(headword.readings):
                yield key_of(headword.text), readings, vote * share * (0.25 if rank else 1)


def _uses(clauses: Sequence[LabelledClause]) -> Counter[tuple[str, Readings]]:
    return Counter((w.key, w.readings) for c in clauses for w in c.words if w.readings)


def _names(sources: Sources, names: Container[str]) -> list[tuple[str, Readings]]:
    news = (word for line in sources.icorpus for clause in line.clauses for word in clause.words)
    found = {(key_of(w.key), w.readings) for w in news if w.readings and key_of(w.key) in names}
    surnames = (h for h in sources.moe_headwords if "姓" in h.classes and h.readings)
    return [*sorted(found), *((key_of(h.text), h.readings[0]) for h in surnames)]


def _northern_forms(sources: Sources) -> dict[str, dict[str, str]]:
    """From taibun's pairs and the Ministry's survey, where the north has one form of its own."""
    forms: defaultdict[str, dict[str, str]] = defaultdict(dict)
    listed = package_data("taibun", "data/prons.msgpack", dict[str, list[str]])
    for character, written in listed.items():
        for south, _, north in (pair.partition("/") for pair in written):
            if (in_south := taigi_reading(south)) and (in_north := taigi_reading(north)):
                forms[key_of(character)][in_south] = in_north
    legal = get_language("nan").is_legal
    for character, southern, northern in sources.moe_accents:
        distinct = len(set(southern)) == len(northern) == 1 and southern[0] != northern[0]
        if distinct and legal(northern[0]) and not {"r"} & set(southern[0] + northern[0]):
            forms[key_of(character)].setdefault(southern[0], northern[0])
    # A form that the south uses too, in other words, says nothing about the accent.
    southern_uses = Counter(
        pair
        for example in sources.moe_examples
        for clause in example.clauses
        for word in clause.words
        for pair in zip(key_of(word.key), word.readings or (), strict=False)
    )
    kept = {
        c: {s: n for s, n in pairs.items() if 5 * southern_uses[c, n] <= southern_uses[c, s]}
        for c, pairs in sorted(forms.items())
    }
    return {character: pairs for character, pairs in kept.items() if pairs}
