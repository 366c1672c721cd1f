"""Hakka readings. No source has sentences with readings, so the commonest words are set by rule."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations, product

from tonemill.annotators.text.readings.model import ReadingModel
from tonemill.lexicons.dictionaries.entry import Readings
from tonemill.lexicons.dictionaries.lexicon import builtin_lexicon
from tools.text_models.sources import Sources
from tools.text_models.votes import VoteTable, context_rules, worth_storing

# Written for this project, in Sixian: a word's readings when it stands alone, the usual one first.
_USUAL = """
    在 di55 cai55 do55 coi24 | 𠊎 ngai11 | 恁 an31
    个 ge55 | 了 le24 le31 liau31 | 就 qiu55 zu55 jiu55 | 人 ngin11 | 會 voi55 | 你 n11 ngi11 ng11
    當 dong24 | 分 bun24 | 無 mo11 | 都 du55 du24 | 這 ia31 lia31 | 正 zang55
    對 dui55 di55 | 事 se55 sii55 | 厥 gia24 | 好 ho31 | 該 ge55 | 仔 e31 | 較 ka55 ha55 | 還 han11
    先 xien24 | 像 qiong55 | 等 den31 nen31 | 著 do31 | 也 ia55 me55 | 忒 ted2 | 喊 hem24
    尋 qim11 | 行 hang11 | 為 vi55 vi11 | 話 fa55 | 知 di24 | 哪 nai55 | 斯 sii11 sii24
    放 biong55 | 吾 nga24 | 下 ha24 ha55 | 歲 se55 soi55 | 若 ngia24 na55 | 教 gau24
    上 song24 song55 | 少 seu31 | 長 cong11 | 擺 bai31 | 間 gien24 | 張 zong24 | 逐 dag2
    生 sang24 | 壞 fai31 fai55 | 將 jiong24 | 畜 hiug2 | 平 piang11 pin11 | 種 zung31 zung55
    到 do55 | 轉 zon31 | 重 cung24 | 背 boi55 ba11 | 算 son55 | 過 go55 | 愛 oi55 | 已 i55 i31
    驚 giang24 | 哩 le24 li24 | 哦 o24 o31 | 喔 o24 o55 | 吔 e31 | 自家 qid2-ga24 cii55-ga24
    做事 zo55-se55 zo55-sii55 | 生活 sen24-fad5 sang24-fad5 | 麼人 ma31-ngin11 | 都會 du55-voi55
    開會 koi24-fi55 | 醫生 i24-sen24 i24-sang24 | 上班 song24-ban24 song55-ban24
    一下 id2-ha55 id2-ha24 | 等下 den31-ha55 den31-ha24 | 抑係 ia55-he55
    臺灣 toi11-van11 toi11-van24 | 音樂 im24-ngog5 | 分人 bun24-ngin11 | 在該 di55-ge55 du55-ge55
    共下 kiung55-ha55 kiung55-ha24 | 係麼个 he55-ma31-ge55
"""

# A feature of `Context.of_word`, and the reading that it points to.
_IN_CONTEXT = {
    "著": {"tVC": "zog2", "tVH": "cog5", "a毋": "cog5", "a^": "zog2", "eNh": "zog2", "b等": "zog2"},
    "若": {"tCbb": "na55", "tNh": "ngia24", "fNa": "ngia24", "fD": "na55", "fNh": "na55"},
    "分": {"tNf": "fun24", "eNeu": "fun24"},
    "還": {"tVD": "van11"},
    "會": {"tNa": "fi55", "tNc": "fi55"},
    "好": {"tVL": "hau55"},
    "種": {"tVC": "zung55", "tNf": "zung31"},
    "下": {"tNf": "ha55", "eNeu": "ha55", "eNep": "ha55"},
    "上": {"eNa": "song55", "eVA": "song24", "eVC": "song24", "tVCL": "song24", "tVC": "song24"},
    "背": {"tVC": "ba11"},
    "行": {"tNf": "hong11"},
    "為": {"tVG": "vi11"},
}
_USUAL_VOTE, _OTHER_VOTE, _AGREEMENT_VOTE = 30, 7, 1.1


def fit_readings(sources: Sources, lang: str) -> ReadingModel:
    lexicon, dialect = builtin_lexicon(lang), _DialectForms(sources, lang)
    words, parts = VoteTable(lang), VoteTable(lang)
    for word, reading, vote in _dictionary_votes(sources, lang):
        words.add(lexicon.key(word), reading, vote)
    for word, sixian in _usual().items():
        for rank, reading in enumerate(dialect(word, sixian)):
            words.add(lexicon.key(word), reading, _OTHER_VOTE if rank else _USUAL_VOTE)

    settled = {
        key: max(votes, key=votes.__getitem__)
        for key, votes in words.rounded().items()
        if len(key) > 1 or max(votes.values()) >= _USUAL_VOTE
    }
    pairs = {
        key: settled[key] for key in map(lexicon.key, _usual()) if len(key) == 2 and key in settled
    }
    for word in sorted(word for word in lexicon.words if len(word) > 1):
        key, listed = lexicon.key(word), lexicon.readings(word)
        for readings in listed:
            parts.add_parts(key, " ".join(readings), is_name=False)
            if len(listed) > 1 and (agreement := _agreement(key, readings, settled)):
                words.add(key, " ".join(readings), agreement)
        if len(key) > 2 and listed and (usual := _as_usual(key, listed[0], pairs)) != listed[0]:
            words.add(key, " ".join(usual), _AGREEMENT_VOTE)

    rules = {
        word: {f: forms[0] for f, reading in by.items() if (forms := dialect(word, [reading]))}
        for word, by in _IN_CONTEXT.items()
    }
    votes = words.rounded()
    stored = worth_storing(votes, lexicon, votes)
    return ReadingModel(stored, parts.telling_parts(), context_rules(rules))


def _dictionary_votes(sources: Sources, lang: str) -> Iterator[tuple[str, str, float]]:
    reached = _DialectForms(sources, lang)
    for entry in sources.hakka_entries:
        headword = sources.hakka_headword(entry, lang)
        # A character has an entry for each reading, and the one with more senses is used more.
        vote = 2 if len(headword.text) > 1 else 1.1 + 0.1 * entry["釋義"].count("例")
        for rank, readings in enumerate(headword.readings):
            yield headword.text, " ".join(readings), vote / (1 + 3 * rank)
        # After a verb, 毋著 is "fails to" and not "wrong".
        if len(headword.text) == 1 and "名" not in headword.classes[:1]:
            tails = reached("毋", ["m11"]), reached("著", ["do31"])
            for (verb,), *tail in product(headword.readings[:1], *tails):
                yield f"{headword.text}毋著", " ".join([verb, *tail]), vote


def _agreement(key: str, readings: Readings, settled: dict[str, str]) -> float:
    """The vote for a word's reading from the shorter words in it that are read the same."""
    inside = ((a, b) for a, b in combinations(range(len(key) + 1), 2) if b - a < len(key))
    return sum(
        _AGREEMENT_VOTE * (stop - start) ** 2
        for start, stop in inside
        if settled.get(key[start:stop]) == " ".join(readings[start:stop])
    )


def _as_usual(key: str, readings: Readings, pairs: dict[str, str]) -> Readings:
    """A listed phrase, with the usual reading of each two-character word in it."""
    changed = list(readings)
    for start in range(len(key) - 1):
        if usual := pairs.get(key[start : start + 2]):
            changed[start : start + 2] = usual.split()
    return tuple(changed)


def _usual() -> dict[str, list[str]]:
    entries = (entry.split() for entry in _USUAL.replace("\n", "|").split("|") if entry.strip())
    return {word: [form.replace("-", " ") for form in forms] for word, *forms in entries}


class _DialectForms:
    """A Sixian reading in another dialect, by way of the Ministry's entry that has both."""

    def __init__(self, sources: Sources, lang: str) -> None:
        self._is_sixian = lang == "hak-sixian"
        self._forms: defaultdict[tuple[str, str], list[str]] = defaultdict(list)
        for entry in sources.hakka_entries:
            sixian, own = sources.hakka_headword(entry), sources.hakka_headword(entry, lang)
            for readings in sixian.readings:
                self._forms[own.text, " ".join(readings)] += map(" ".join, own.readings[:1])

    def __call__(self, word: str, sixian: list[str]) -> list[str]:
        if self._is_sixian:
            return sixian
        return list(
            dict.fromkeys(form for reading in sixian for form in self._forms[word, reading])
        )
