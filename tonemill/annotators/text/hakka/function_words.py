"""The Mandarin that stands in for Hakka's commonest words, in Mandarin keys."""

from functools import cache

from tonemill.lexicons.dictionaries.scripts import shape_table

_CHARACTERS = {"个": "的", "係": "是", "𠊎": "我", "佢": "他", "毋": "不", "仔": "子", "摎": "跟"}

_WORDS = """
    吾:我 厥:他 若:你 𠊎兜:我們 佢兜:他們 你兜:你們 𫣆:我們 𫣆俚:我們 𫣆兜:我們 自家:自己 麼人:誰
    該:那 這兜:這些 該兜:那些 麼个:什麼 哪位:哪裡 這位:這裡 該位:那裡 逐:每 歸:全 儕:位 擺:次
    當:很 盡:很 異:很 蓋:很 恁:這麼 忒:太 愛:要 乜:也 正:才 莫:別 毋好:不要 識:曾 毋識:不曾 緊:一直
    做得:可以 做毋得:不能 無:沒有 吂:未 仰般:怎麼 做麼个:為什麼 恁樣:這樣 共下:一起 假使:如果
    係講:如果 抑係:或是 同:跟 分:給 適:從 在:在 等:著 肚:裡 項:上 食:吃 啉:喝 行:走 走:跑 戴:住
    講:說 喊:叫 知:知道 企:站 噭:哭 搞:玩 轉:回 驚:怕 細:小 遽:快 靚:漂亮 時節:時候 過後:之後
"""

CLASSIFIERS = frozenset("擺儕尋領蕊坎坵皮窟析渡鑊甕棚莢尾頭垤隻粒條")


def mandarin_key(key: str) -> str:
    """One for one, so that places in the result are places in the Hakka."""
    return key.translate(_table())


@cache
def stand_ins() -> dict[str, str]:
    pairs = (pair.split(":") for pair in _WORDS.split())
    return {mandarin_key(hakka): mandarin_key(mandarin) for hakka, mandarin in pairs}


@cache
def _table() -> dict[int, str]:
    return shape_table("cmn") | str.maketrans(_CHARACTERS)
