"""The Mandarin segmenter and tagger: a small treebank, helped by dictionaries and plain text."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from msgspec.structs import replace

from tonemill.annotators.text.labelled import LabelledClause, tag_counts
from tonemill.annotators.text.segmentation.segmenter import Segmenter
from tonemill.annotators.text.segmentation.words import cut, spans_at
from tonemill.lexicons.dictionaries.lexicon import builtin_lexicon
from tonemill.lexicons.dictionaries.scripts import shape_table
from tools.text_models.distribution import distributional_hints
from tools.text_models.evidence import WordEvidence, with_affix_hints
from tools.text_models.sources import Headword, Sources, as_tokens, han_runs


def key_of(text: str) -> str:
    return text.translate(shape_table("cmn"))


def treebank(sources: Sources) -> list[LabelledClause]:
    return [
        LabelledClause(tuple(replace(word, key=key_of(word.key)) for word in clause.words))
        for _, clause in sources.tagged("cmn-sinica")
    ]


def plain_text(sources: Sources) -> list[str]:
    runs = (key_of(run) for text in sources.mandarin_prose() for run in han_runs(text))
    return list(dict.fromkeys(runs))


def word_evidence(sources: Sources, runs: Sequence[str]) -> WordEvidence:
    evidence = WordEvidence()
    news = Counter(key_of(as_tokens(w)) for line in sources.icorpus for w in line.mandarin.split())
    ministry = list(_ministry_headwords(sources))
    glossed = [*sources.itaigi, *ministry]
    evidence.add("L", map(key_of, builtin_lexicon("cmn").words))
    evidence.add("n", (word for word, count in news.items() if word and count > 1))
    evidence.add("o", (word for word, count in news.items() if word and count == 1))
    evidence.add("g", (key_of(gloss) for headword in glossed for gloss in headword.glosses))
    evidence.add("m", (key_of(headword.text) for headword in ministry))
    evidence.count_in(runs)
    return evidence


def tag_hints(
    sources: Sources, clauses: Sequence[LabelledClause], runs: Sequence[str], segmenter: Segmenter
) -> dict[str, str]:
    known = tag_counts(clauses)
    segmented = [cut(run, spans_at(segmenter.starts(run))) for run in runs]
    hints = defaultdict(list, distributional_hints([*segmented, *(c.keys for c in clauses)], known))
    for word, name in _word_classes(sources):
        hints[word].append(name)
    for word, tag in _synonym_tags(sources, known):
        hints[word].append(f"={tag}")
    return with_affix_hints({w: " ".join(dict.fromkeys(h)) for w, h in sorted(hints.items())})


def _ministry_headwords(sources: Sources) -> Iterator[Headword]:
    yield from sources.moe_headwords
    yield from map(sources.hakka_headword, sources.hakka_entries)


def _word_classes(sources: Sources) -> Iterator[tuple[str, str]]:
    """The Ministry's class for a Taigi or Hakka word, given to its spelling and its glosses."""
    classes = {}
    for headword in _ministry_headwords(sources):
        if headword.classes:
            classes[headword.text] = headword.classes[0]
            yield from ((key_of(headword.text), name) for name in headword.classes[:2])
            yield from ((key_of(gloss), f"~{headword.classes[0]}") for gloss in headword.glosses)
    for headword in sources.itaigi:
        if name := classes.get(headword.text):
            yield from ((key_of(gloss), f"~{name}") for gloss in headword.glosses)


def _synonym_tags(sources: Sources, known: dict[str, Counter[str]]) -> Iterator[tuple[str, str]]:
    """Glosses of one headword are near synonyms, and lend each other their tags."""
    votes: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for headword in (*sources.itaigi, *_ministry_headwords(sources)):
        synonyms = list(dict.fromkeys(map(key_of, headword.glosses)))
        for lender in filter(known.__contains__, synonyms):
            for word in synonyms:
                if word != lender:
                    votes[word][known[lender].most_common(1)[0][0]] += 1
    return ((word, tags.most_common(1)[0][0]) for word, tags in votes.items())
