"""Taigi tone changes, and the words that they single out.

A tone is keyed by its number, with `h` added for a glottal stop, which drops in sandhi.
Words are listed by reading, so that Han and romanized text behave alike.
"""

_GENERAL = {"1": "7", "2": "1", "3": "2", "6": "3", "7": "3", "9": "9"}
_CHECKED = {"4": "8", "8": "4", "4h": "2", "8h": "3"}

SOUTH = _GENERAL | _CHECKED | {"5": "7"}
NORTH = SOUTH | {"5": "3"}
BEFORE_DIMINUTIVE = SOUTH | {"3": "1", "6": "7", "7": "7", "4h": "1", "8h": "7"}
FIRST_OF_THREE = SOUTH | dict.fromkeys(("1", "5", "6", "7", "8", "8h"), "9")

DIMINUTIVE = "a2"
LINKERS = frozenset({"e5"})
PRONOUNS = frozenset("gua2 li2 lir2 lu2 i1 lan2 guan2 gun2 lin2 in1".split())

CLOSING_WORDS = frozenset(
    """tse1 he1 ki5-sit8 tong1-jian5 sui1-jian5 hut4-jian5 tut8-jian5 kiat4-ko2 au7-lai5 pun2-lai5
    guan5-lai5 tau3-te2 sit8-tsai7 si5-siong5 put4-si5 tiong5-lai5 tsiong5-lai5 tsu7-lai5
    hiong5-hiong5 guan5-pun2 pun2-te2 guan5-te2 tai7-khai3 kho2-ling5 bo5-huat4-too7
    si3-ke3 bing5-bing5 hian2-jian5 tsu7-jian5 tai7-sing1 phian1-phian1 tsiam7-si5 tsiam7-tsiam7
    iu5-ki5 pit4-king3 huan2-tsing3""".split()
)
"""這 彼 as pronouns, and adverbs that speak of the whole clause: each is a tone group."""

EVERYONE, SOMEONE = "tak8-ke1", "lang5"
"""逐家 and a bare 人 mostly run on, as the personal pronouns always do."""
SAYS = "kong2"
OCCASIONS = frozenset("kang1 jit8 lit8 ni5 pai2 kai2 pian3 tsua7 tang1 hue3 he3".split())
"""工 日 年 擺 改 遍 逝 冬 歲: classifiers that need no noun, and so do not run on into one."""

DIRECTIONS = frozenset({"lai5", "khi3"})
COMPLEMENTS = DIRECTIONS | frozenset("be7 bue7 bo5 m7 u7 e7 kah4 liau2 tioh8 hoo7 ti7".split())
"""袂 無 毋 有 會 甲 了 著 予 佇 來 去: a verb before one of these runs on into it."""

CHANGE_TWICE = frozenset("beh4 bueh4 berh4 khi3 teh4 leh4 kah4 koh4 khah4 tsiah4".split())
"""欲 去 咧 佮 甲 閣 較 才: as function words they rise to tone 1, by way of tone 2."""

PARTICLES = frozenset(
    """a1 ah4 la1 lah4 leh4 le1 lo1 loo1 looh4 o1 oo1 oh4 ooh4 ne1 neh4 nih4 ma1 mah4 honn1 honnh4
    hoonn1 hoonnh4 hannh4 hiooh4 hioh4""".split()
)
"""Never stressed at the end of a clause, though writers often leave out their `--`."""

OFTEN_NEUTRAL = PRONOUNS | frozenset(
    "e5 lai5 khi3 kue3 ke3 tioh8 bo5 be7 bue7 lang5 si2 tiau7 khui1 tit4 e7".split()
)
"""Neutral or full at the end of a clause, depending on what the speaker stresses."""


def tone_key(letters: str, tone: str) -> str:
    return f"{tone}h" if tone in ("4", "8") and letters.endswith("h") else tone
