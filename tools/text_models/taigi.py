"""The Taigi segmenter and tagger."""

from collections import Counter, defaultdict
from collections.abc import Callable

from msgspec.structs import replace

from tonemill.annotators.text.labelled import LabelledClause, LabelledWord
from tonemill.annotators.text.segmentation.segmenter import Segmenter
from tonemill.annotators.text.segmentation.words import cut, spans, spans_at
from tonemill.lexicons.dictionaries.lexicon import builtin_lexicon
from tonemill.lexicons.dictionaries.scripts import shape_table
from tools.text_models import mandarin
from tools.text_models.evidence import WordEvidence, with_affix_hints
from tools.text_models.projection import gloss_tags
from tools.text_models.sources import Sources, Translated, is_han_word

_ENOUGH_USES = 16
_NAMED_CLAUSES = 2500
_MINISTRY_SPELLINGS = dict(
    pair.split(">")
    for pair in """未使>袂使 未曉>袂曉 未當>袂當 未記得>袂記得 未䆀>袂䆀 飲>啉
    共款>仝款 擱>閣 目珠>目睭 痛>疼 做夥>做伙 揭>攑 拾>抾 若濟>偌濟 若久>偌久 摜>捾 查甫>查埔
    撞>挵 事志>代誌 蓋>崁""".split()
)
_TAGGED_SPELLINGS = {("未", "D"): "袂", ("水", "VH"): "媠", ("才", "Dfa"): "較"}


def key_of(text: str) -> str:
    return text.translate(shape_table("nan"))


def keyed(clause: LabelledClause) -> LabelledClause:
    return replace(clause, words=tuple(replace(w, key=key_of(w.key)) for w in clause.words))


def ministry_examples(sources: Sources) -> list[Translated]:
    """The Ministry's examples. A neutral tail rejoins its word where the two are a headword."""
    whole = {key_of(headword.text) for headword in sources.moe_headwords if headword.neutral}
    whole -= {word for word in whole if word.endswith("矣")}

    def rejoined(clause: LabelledClause) -> LabelledClause:
        words: list[LabelledWord] = []
        for word in keyed(clause).words:
            if words and word.neutral and words[-1].key + word.key in whole:
                head = words.pop()
                key, readings = (
                    head.key + word.key,
                    (*(head.readings or ()), *(word.readings or ())),
                )
                neutral = (*head.neutral, *range(len(head.key), len(key)))
                word = LabelledWord(key, None, readings, neutral)
            words.append(word)
        return replace(clause, words=tuple(words))

    return [e._replace(clauses=list(map(rejoined, e.clauses))) for e in sources.moe_examples]


def word_evidence(sources: Sources) -> WordEvidence:
    evidence = WordEvidence()
    news = [key_of(word.key) for line in sources.icorpus for c in line.clauses for word in c.words]
    evidence.add("L", map(key_of, builtin_lexicon("nan").words))
    evidence.add("n", (word for word, count in Counter(news).items() if count > 1))
    for source, headwords in (
        ("m", sources.moe_headwords),
        ("h", sources.taihoa),
        ("i", sources.itaigi),
    ):
        evidence.add(source, (key_of(h.text) for h in headwords if is_han_word(h.text)))
    evidence.count_in(news)
    return evidence


def taicorp(sources: Sources) -> list[LabelledClause]:
    """Utterances that still have a word to teach, half of them in the Ministry's spelling."""
    seen: Counter[LabelledWord] = Counter()
    clauses = []
    for _, clause in sources.tagged("nan-taicorp"):
        if min(seen[word] for word in clause.words) < _ENOUGH_USES:
            seen.update(clause.words)
            clauses.append(keyed(clause))
    return [_respelled(c) if number % 2 else c for number, c in enumerate(clauses)]


def _respelled(clause: LabelledClause) -> LabelledClause:
    words = []
    for word in clause.words:
        key = _TAGGED_SPELLINGS.get((word.key, word.tag or ""), word.key)
        words.append(replace(word, key=_MINISTRY_SPELLINGS.get(key, key)))
    return replace(clause, words=tuple(words))


def news(sources: Sources, segmenter: Segmenter) -> list[Translated]:
    """iCorpus, with its long words cut up as the Ministry would."""
    return [
        line._replace(clauses=[_cut_up(keyed(clause), segmenter) for clause in line.clauses])
        for line in sources.icorpus
    ]


def _cut_up(clause: LabelledClause, segmenter: Segmenter) -> LabelledClause:
    starts = segmenter.starts(clause.text)
    words = []
    for word, (first, stop) in zip(clause.words, spans(map(len, clause.keys)), strict=True):
        for start, end in spans_at(starts[first:stop]):
            readings = word.readings and word.readings[start:end]
            words.append(LabelledWord(word.key[start:end], None, readings))
    return replace(clause, words=tuple(words))


def names(sources: Sources, tag: Callable[[list[str]], list[str]]) -> set[str]:
    """The short words of the news that the Mandarin tagger takes for names."""
    found = set()
    for line in sources.icorpus:
        words = [word for word in line.mandarin.split() if is_han_word(word)]
        if words and line.clauses:
            tags = tag([mandarin.key_of(word) for word in words])
            named = {word for word, its in zip(words, tags, strict=True) if its == "Nb"}
            found |= {key_of(key) for key in line.clauses[0].keys if key in named}
    return {name for name in found if 2 <= len(name) <= 4}


def clauses_with_names(
    sources: Sources, named: set[str], evidence: WordEvidence, segmenter: Segmenter
) -> list[LabelledClause]:
    """News clauses with a name that no list has. The Ministry's examples have hardly any."""
    unlisted = named - evidence.sources.keys()
    clauses = [keyed(clause) for line in sources.icorpus for clause in line.clauses]
    chosen = [clause for clause in clauses if not unlisted.isdisjoint(clause.keys)]
    labelled = []
    for clause in chosen[:_NAMED_CLAUSES]:
        starts, keys = segmenter.starts(clause.text), []
        for key, (start, stop) in zip(clause.keys, spans(map(len, clause.keys)), strict=True):
            keys += [key] if key in named else cut(key, spans_at(starts[start:stop]))
        labelled.append(LabelledClause(tuple(map(LabelledWord, keys))))
    return labelled


def tag_hints(
    sources: Sources, linked: dict[str, Counter[str]], tag_of: Callable[[str], str | None]
) -> dict[str, str]:
    """A word's tags in translations, those of its glosses or its spelling, and its classes."""
    glossed = gloss_tags([*sources.itaigi, *sources.moe_headwords], key_of, tag_of)
    classes = defaultdict(list)
    for headword in sources.moe_headwords:
        classes[key_of(headword.text)] += headword.classes[:2]
    hints = {}
    for word in sorted(filter(is_han_word, {*linked, *glossed, *classes})):
        in_translation = [tag for tag, _ in linked.get(word, Counter()).most_common(2)]
        of_glosses = [tag for tag, _ in glossed.get(word, Counter()).most_common(1)]
        of_spelling = list(filter(None, [tag_of(mandarin.key_of(word))]))
        found = [
            *(in_translation or of_glosses or of_spelling)[:1],
            *(f"{mark}{tag}" for mark, tag in zip("+/", in_translation, strict=False)),
            *(f"={tag}" for tag in of_glosses),
            *(f"~{tag}" for tag in of_spelling),
            *dict.fromkeys(classes[word]),
        ]
        if found:
            hints[word] = " ".join(found)
    return with_affix_hints(hints)
