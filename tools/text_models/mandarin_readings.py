"""Mandarin readings. pypinyin has the words, and these rules the characters that stand alone."""

from tonemill.annotators.text.readings.model import ReadingModel
from tonemill.lexicons.dictionaries.lexicon import builtin_lexicon
from tools.text_models.mandarin import key_of
from tools.text_models.votes import VoteTable, context_rules

# Written for this project: a word, its usual reading, and the tags that call for another.
_BY_TAG = """
    得 de2 DE:de5 D:dei3 | 地 di4 DE:de5 | 著 zhe5 VC:zhao2 VJ:zhao2 | 了 le5 VJ:liao3
    還 hai2 VD:huan2 VC:huan2 | 長 chang2 VA:zhang3 VC:zhang3 VJ:zhang3 Na:zhang3 | 為 wei4 VG:wei2
    只 zhi3 Nf:zhi1 | 都 dou1 Nc:du1 | 行 xing2 Nf:hang2 Na:hang2 | 種 zhong3 VC:zhong4
    重 zhong4 D:chong2 | 好 hao3 VL:hao4 | 教 jiao1 Na:jiao4 | 數 shu4 VC:shu3 | 背 bei4 VC:bei1
    乾 gan1 VC:gan4 | 倒 dao3 D:dao4 VC:dao4 | 過 guo4 Di:guo5 | 少 shao3 | 量 liang4 VC:liang2
    彈 tan2 Na:dan4 | 藏 cang2 | 處 chu4 VCL:chu3 | 轉 zhuan3 | 朝 chao2 | 應 ying1 P:ying4
    將 jiang1 Na:jiang4 | 差 cha4 | 調 diao4 VC:tiao2 | 傳 chuan2 Na:zhuan4 | 當 dang1
    發 fa1 Na:fa4 | 的 de5
"""
_USUAL_VOTE = 10
_SUFFIXES = {"們": "men5", "子": "zi5", "長": "zhang3", "麼": "me5"}


def fit_readings() -> ReadingModel:
    lexicon = builtin_lexicon("cmn")
    words, parts, rules = VoteTable("cmn"), VoteTable("cmn"), {}
    for entry in filter(str.strip, _BY_TAG.replace("\n", "|").split("|")):
        word, usual, *others = entry.split()
        rules[key_of(word)] = {f"t{tag}": r for tag, r in (other.split(":") for other in others)}
        words.add(key_of(word), usual, _USUAL_VOTE)
        for reading in sorted(set(rules[key_of(word)].values())):
            words.add(key_of(word), reading, 1)
    for word in sorted(word for word in lexicon.words if len(word) > 1):
        for readings in lexicon.readings(word)[:1]:
            parts.add_parts(key_of(word), " ".join(readings), is_name=False)
    # pypinyin lists a word only if it is read unusually, so its words overrate the rare readings.
    for character in sorted({part[0] for part in parts.rounded()}):
        parts.outvote(f"{character}-", lexicon.readings(character)[0][0])
    for suffix, reading in _SUFFIXES.items():
        parts.outvote(f"{key_of(suffix)}>", reading)
    return ReadingModel(words.rounded(), parts.telling_parts(), context_rules(rules))
