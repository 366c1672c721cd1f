"""The Hakka words that the Mandarin models are given, with tags carried over from Mandarin."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable

from tonemill.annotators.text.hakka.function_words import mandarin_key
from tonemill.annotators.text.segmentation.dictionary import WordList
from tonemill.annotators.text.vocabulary import Vocabulary, standing
from tonemill.lexicons.dictionaries.lexicon import builtin_lexicon
from tonemill.lexicons.dictionaries.scripts import shape_table
from tools.text_models.evidence import WordEvidence
from tools.text_models.projection import Mandarin, gloss_tags, link_words, linked_tags
from tools.text_models.sources import HAKKA_DIALECTS, Sources, han_runs, is_han_word

# The tags that fit each of the Ministry's word classes, the default first.
_CLASS_TAGS = {
    "名": ("Na", "Nb", "Nc", "Ncd", "Nd", "Ng", "Nh", "Nep", "Neqa"),
    "動": ("VA", "VAC", "VB", "VC", "VCL", "VD", "VE", "VF", "VG", "VH", "VJ", "VK", "VL", "V_2"),
    "形": ("VH", "VHC", "VK", "A", "Neqa"),
    "副": ("D", "Da", "Dfa", "Dk", "Nd", "Cbb"),
    "代": ("Nh", "Nep", "Ncd", "Neqa"),
    "量": ("Nf",),
    "數": ("Neu",),
    "連": ("Cbb", "Caa"),
    "介": ("P",),
    "助": ("T", "Di", "DE"),
    "嘆": ("I",),
    "擬": ("D",),
    "諺": ("VH",),
}
_PHRASE = re.compile(mandarin_key("^[這該逐兩一盡當恁毋緊厥吾就都最較]|.[到等忒項去係个]$"))
"""The built-in dictionaries list many phrases, which a function word at one end gives away."""
_RARE_TAG = 0.12
_SURE_LINKS = 2


def key_of(text: str) -> str:
    return mandarin_key(text.translate(shape_table("hak-sixian")))


def vocabulary(sources: Sources, mandarin: Mandarin) -> Vocabulary:
    known = mandarin.vocabulary
    headwords = [
        h for h in map(sources.hakka_headword, sources.hakka_entries) if is_han_word(h.text)
    ]
    examples = [pair for entry in sources.hakka_entries for pair in sources.hakka_examples(entry)]
    evidence = WordEvidence()
    evidence.add("m", (key_of(headword.text) for headword in headwords))
    evidence.add("s", (word for word in known.tags if len(word) > 1))
    for lang in HAKKA_DIALECTS:
        evidence.add("L", map(key_of, builtin_lexicon(lang).words))
    evidence.count_in([key_of(run) for hakka, _ in examples for run in han_runs(hakka)])

    listed = WordList(evidence.standings())
    pairs = [(_words(hakka, listed), mandarin.annotate(cmn)) for hakka, cmn in examples]
    votes = defaultdict(Counter, linked_tags(link_words(pairs)))
    for word, tags in gloss_tags(headwords, key_of, mandarin.likely_tag).items():
        votes[word].update({tag: _SURE_LINKS * count for tag, count in tags.items()})
    classes = defaultdict(list)
    for headword in headwords:
        classes[key_of(headword.text)] += [c for c in headword.classes if c in _CLASS_TAGS]

    tags = {word: _tags(votes[word], classes[word]) for word in sorted({*votes, *classes})}
    for word, listed_tags in sources.hakka_function_words():
        tags[key_of(word)] = list(dict.fromkeys([*tags.get(key_of(word), ()), *listed_tags]))
    return Vocabulary(
        _standings(evidence, known), {word: " ".join(t) for word, t in tags.items() if t}
    )


def _words(text: str, listed: WordList) -> list[str]:
    return [word for run in han_runs(text) for word in listed.segment(key_of(run))]


def _tags(votes: Counter[str], classes: Iterable[str]) -> list[str]:
    """The usual tags of a word's translations, and one at least for each of its classes."""
    fitting = [_CLASS_TAGS[name] for name in dict.fromkeys(classes)]
    ranked = [tag for tag, _ in votes.most_common()]
    least = max(_RARE_TAG * votes.total(), _SURE_LINKS)
    tags = [tag for tag in ranked if votes[tag] >= least]
    if fitting and votes.total() < 10 * _SURE_LINKS:
        tags = [tag for tag in tags if any(tag in choices for choices in fitting)]
    tags += [next((t for t in ranked if t in choices), choices[0]) for choices in fitting]
    return list(dict.fromkeys(tags))


def _standings(evidence: WordEvidence, known: Vocabulary) -> dict[str, str]:
    """In the letters of Mandarin sources, whose worth the segmenter has learned."""
    standings = {}
    for word, listed_by in sorted(evidence.sources.items()):
        count = evidence.counts[word]
        if "m" in listed_by and len(word) <= 3:
            standings[word] = standing("gmns", 4 + 4 * count)
        elif "m" in listed_by or (
            count and word not in known.standings and not _PHRASE.search(word)
        ):
            standings[word] = standing("gm" if "m" in listed_by else "g", 2 * count)
    return standings
