"""Making equal what only a computer tells apart, while keeping each character's place."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

HAN = (
    "\u3007\u3400-\u4dbf\u4e00-\u9fff\uf900-\ufaff\U00020000-\U0003ffff"
    "\ue000-\uf8ff\U000f0000-\U0010fffd"
)
"""For a character class. Private-use characters count, since here they stand for Han ones."""

ONLY_HAN = re.compile(f"[{HAN}]+")

_INVISIBLE = (
    "\x00-\x08\x0e-\x1b\x7f\xad\u200b-\u200f\u202a-\u202e\u2060-\u2069"
    "\ufe00-\ufe0f\ufeff\U000e0100-\U000e01ef"
)
_COMPATIBLE = (
    "０-９Ａ-Ｚａ-ｚ％＄￥￡＋＾﹪﹩\u2f00-\u2fd5\uf900-\ufaff\U0002f800-\U0002fa1f㎞㎏㎝㎜㎎㎡㎢"
)
_WITHOUT_NFKC = {"㎡": "m²", "㎢": "km²", "‧": ".", "—": "-", "⁄": "/", "○": "〇", "◯": "〇"}
_LETTER = rf"(?:[^\W{HAN}]|[\u0300-\u036f])"
_HYPHEN = f"[\u2010\u2011\ufe63]|(?<={_LETTER})－|－(?=－?{_LETTER})"
_HYPHEN += rf"|(?<={_LETTER})−(?=[^\W\d{HAN}])"  # A minus sign between syllables.
# A circle is the zero of 二○○八年, but not of a name that is withheld, such as 王○一.
_DIGIT = "[一二三四五六七八九]"
_ZERO = f"[○◯](?:(?<={_DIGIT}.)|(?<={_DIGIT}[○◯].)|(?<={_DIGIT}[○◯]{{2}}.)|(?={_DIGIT}{{2}}))"
_UNUSUAL = re.compile(
    f"(?P<invisible>[{_INVISIBLE}])|(?P<compatible>[{_COMPATIBLE}])|(?P<hyphen>{_HYPHEN})"
    "|(?P<private>[\ue000-\uf8ff\U000f0000-\U0010fffd])"
    # Elsewhere these are Chinese punctuation, which stays.
    "|(?P<numeric>(?<=[0-9０-９])(?:[．‧：／⁄～—]|，(?=[０-９]{3}(?![０-９])|0[0-9]{2}(?![0-9])))"
    f"(?=[0-9０-９])|{_ZERO})"
)


@dataclass(frozen=True)
class Traced:
    """Text in which each character knows its place in the raw text."""

    text: str
    places: Sequence[int]

    def span(self, start: int, end: int) -> tuple[int, int]:
        return self.places[start], self.places[end - 1] + 1


def cleaned(raw: str, private_use: Mapping[str, str]) -> Traced:
    """NFKC would do much of this, but it also turns ⁿ into n and breaks tone marks apart."""
    if not _UNUSUAL.search(raw):
        return Traced(raw, range(len(raw)))
    parts: list[str] = []
    places: list[int] = []
    done = 0
    for match in _UNUSUAL.finditer(raw):
        plain = _plain(match, private_use)
        parts += [raw[done : match.start()], plain]
        places += [*range(done, match.start()), *[match.start()] * len(plain)]
        done = match.end()
    return Traced("".join(parts) + raw[done:], [*places, *range(done, len(raw))])


def _plain(match: re.Match[str], private_use: Mapping[str, str]) -> str:
    match match.lastgroup:
        case "invisible":
            return ""
        case "hyphen":
            return "-"
        case "private":
            return private_use.get(match[0], match[0])
        case _:
            return _WITHOUT_NFKC.get(match[0]) or unicodedata.normalize("NFKC", match[0])


def description_end(text: str, start: int) -> int | None:
    """Where the description sequence at `start`, such as ⿰亻因, ends; None if it is cut short."""
    wanted = 1
    for index in range(start, min(len(text), start + _LONGEST_DESCRIPTION)):
        character = text[index]
        if character in _OPERANDS:
            wanted += _OPERANDS[character] - 1
        elif _COMPONENT.match(character):
            wanted -= 1
        else:
            return None
        if not wanted:
            return index + 1
    return None


_LONGEST_DESCRIPTION = 32
_OPERANDS = dict.fromkeys("⿰⿱⿴⿵⿶⿷⿸⿹⿺⿻", 2) | dict.fromkeys("⿲⿳", 3)
_COMPONENT = re.compile(f"[{HAN}\u2e80-\u2fd5\u31c0-\u31e3]")

DESCRIBED = {
    "⿰亻因": "𪜶",
    "⿰亻厓": "𠊎",
    "⿱敖力": "𠢕",
    "⿱毛灬": "𤆬",
    "⿰勿會": "𣍐",
    "⿺辶日": "𨑨",
    "⿺辶月": "迌",
    "⿰亻恩": "𫣆",
    "⿰目聶": "𥍉",
}
"""Common characters that were typed as their parts before fonts had them."""
