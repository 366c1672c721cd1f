"""Other ways to write what the Ministry of Education writes one way."""

from dataclasses import dataclass, field
from functools import cache

from tonemill.lexicons.dictionaries.scripts import shape_table

# The private-use code points of the Ministry's Taigi dictionary, each with its character.
_TAIGI_PRIVATE_USE = """
    E35A𫝞 E35C𫝛 E35D𫟊 E701𪜶 E703𫞼 E705𬦰 F348𠯗 F36A𧉅 F383𧉟 F38D𢯾 F398𠞩
    F399𠞭 F39A𠢕 F3B4𢲸 F3B7𣩈 F3E0𨂿 F3F2𨃟 F3F6𢷾 F41E𢻷 F422𢼌 F439𣮈 F43F𩨑
    F44C𩑾 F451𡳞 F458𩵱 F45B𤏸 F463𦉎 F465𧜞 F469𤁢 F46E𪁎 F48B𤖯 F4A2𩛩 F4C7𠕆
    F4D9𥐵 F4DC𥑮 F4F3𡢃 F4F8𥰔 F4FD𥕥 F506𥴊 F50E𥽕 F523𤆬 F525𢓜 F52D𨑨 F52F𤞚
    F532𥍉 F535𤉙 F539𠲿 F541𣛮 F545𤶃 F549𧮙 F54A𩟗 F54C𪐞 F54D𤲍 F550𩏠 F555𦊓
    F56A𩸙 F56B𧺤 F570𩚨 F592𢄧 F594𩜇 F595𣁳 F5A2𦟪 F5A9𤺅 F5AE𧿳 F5B0𧌄 F5B2𤿎
    F5BF𧰵 F5C9𠕇 F5CA𤺪 F5CB𥱊 F5CC𧿬 F5CF𣍐 F5D0𢪱 F5D3𣻸 F5D6𩸶 F5D7𦜆 F5D9𡨞
    F5DD𨂾 F5E7𰣻 F5E9𫝏 F5EA𫝺 F5EE𫝻 F5EF𫟂
"""
_TAIGI_ADJECTIVES = "大細好歹緊慢濟少懸低長短遠近早晏俗貴媠䆀重輕深淺闊狹厚薄燒冷寒熱甜鹹勇𠢕"


@dataclass(frozen=True)
class Variants:
    words: dict[str, str] = field(default_factory=dict)
    """Replaced where they stand as words of their own."""
    in_words: dict[str, str] = field(default_factory=dict)
    """Characters that are ordinary elsewhere: replaced only where that makes a listed word."""
    in_context: dict[str, tuple[str, str]] = field(default_factory=dict)
    """A character, its standard form, and a pattern for the phrases in which it is a variant."""
    exceptions: tuple[str, ...] = ()
    """Words that the dictionary lacks, in which a variant's character is itself."""
    private_use: dict[str, str] = field(default_factory=dict)


@cache
def variants_of(lang: str) -> Variants:
    if lang.startswith("nan"):
        anywhere = _pairs("儂人 汝你 怹𪜶 呣毋 唔毋 𣍐袂 擱閣 佫閣 互予 卜欲")
        return Variants(
            words=anywhere | _pairs("勿會袂 亻因𪜶"),
            in_words=anywhere | _pairs("卡較 囝囡 嘸毋"),
            in_context={
                "卡": ("較", f"卡(?=[{_TAIGI_ADJECTIVES}])"),
                "個": ("个", "[一二兩三四五六七八九十百千萬空幾這彼逐]+個(?!月)"),
            },
            exceptions=tuple("相互 占卜 未卜 問卜 耽擱 延擱 擱淺 擱置 汝南 請勿 切勿".split()),
            private_use={chr(int(item[:4], 16)): item[4] for item in _TAIGI_PRIVATE_USE.split()},
        )
    if lang.startswith("hak"):
        shapes = {chr(code): form for code, form in shape_table(lang).items()}
        return Variants(
            words=_pairs("唔毋 涯𠊎 厓𠊎 亻厓𠊎 亻恩𫣆"),
            exceptions=("天涯", "生涯", "無涯", "水涯", "涯岸"),
            in_words=_pairs("唔毋 個个 渠佢 涯𠊎 捱𠊎"),
            private_use={
                code: form
                for code, form in shapes.items()
                if is_private_use(code) and not is_private_use(form)
            },
        )
    return Variants()


def is_private_use(character: str) -> bool:
    return "\ue000" <= character <= "\uf8ff" or character >= "\U000f0000"


def _pairs(listed: str) -> dict[str, str]:
    return {pair[:-1]: pair[-1] for pair in listed.split()}
