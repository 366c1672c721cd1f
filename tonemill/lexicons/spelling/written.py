"""One syllable as it was typed, taken apart into letters, tone signs and capitals."""

import re
import unicodedata
from functools import lru_cache
from typing import Literal, NamedTuple

Case = Literal["lower", "title", "upper"]

ACUTE, GRAVE, CIRCUMFLEX, MACRON = "\u0301", "\u0300", "\u0302", "\u0304"
BREVE, CARON, DOUBLE_ACUTE, VERTICAL_LINE = "\u0306", "\u030c", "\u030b", "\u030d"
DOT_ABOVE, DOT_ABOVE_RIGHT, DIAERESIS_BELOW = "\u0307", "\u0358", "\u0324"
MACRON_BELOW = "\u0331"

LONGEST_SYLLABLE = 14
"""In characters as typed, with marks and digits."""
SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
BOPOMOFO = "\u3105-\u312f\u31a0-\u31bf"
"""For a character class."""
TRAILING_MARKS = "ˊˇˋ˪˫˙ˉ+^"
DOTS = "·•‧∙・˙"
"""What people type for the dot of o͘."""
LOOK_ALIKES = {"ˊ": "´′ʹ", "ˋ": "`｀‵", "ˇ": "˘˅", "+": "⁺＋", "^": "ˆ＾"}
"""What people type for the tone marks that follow a syllable."""

# NFKC would do much of this, but it also turns ⁿ into n, and ´ into a space and an accent.
_PLAIN = str.maketrans(
    {chr(code): chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)}
    | dict(zip(SUPERSCRIPTS + "₀₁₂₃₄₅₆₇₈₉", "0123456789" * 2, strict=True))
    | {typed: mark for mark, others in LOOK_ALIKES.items() for typed in others}
    | {"ı": "i", "ɑ": "a", "ɡ": "g", "ᴺ": "ⁿ", " ": "", "\u0332": MACRON_BELOW}
    | dict.fromkeys("ˈ|｜\u030e\u0329", VERTICAL_LINE)
)
_MARKS = "[\u0300-\u036f]*"
_DOTTED_O = re.compile(f"(o{_MARKS})[.{DOTS}]")
_OPEN_DOTTED_O = re.compile(f"(o{_MARKS}){DOT_ABOVE}(?={_MARKS}(ⁿ|nn)?[0-9]?$)")
_ASCII_NASAL = re.compile(f"([a-z]{_MARKS}\\.?)N")
_SHAPE = re.compile(
    rf"(?P<before>0(?=[a-z])|˙)?(?P<body>[^0-9{TRAILING_MARKS}]+?)"
    rf"(?P<after>[0-9]{{1,3}}|[{TRAILING_MARKS}])?"
    r"(?:(?P<suffix>ㄦ|(?<=[0-9])r)(?:(?<=r)5)?)?"
)


class Written(NamedTuple):
    body: str
    """Lower-case letters in NFD, with their combining marks."""
    signs: tuple[str, ...]
    """The digits and tone marks that stand before and after the letters."""
    case: Case


@lru_cache(maxsize=1 << 16)
def take_apart(typed: str) -> Written | None:
    """None for what cannot be one syllable in any scheme, such as `iPad` or `H1N1`."""
    if len(typed) > LONGEST_SYLLABLE:
        return None
    text = _ASCII_NASAL.sub(r"\1ⁿ", unicodedata.normalize("NFD", typed.translate(_PLAIN)))
    case = _case(text)
    text = _DOTTED_O.sub(rf"\1{DOT_ABOVE_RIGHT}", text.lower())
    shape = _SHAPE.fullmatch(_OPEN_DOTTED_O.sub(rf"\1{DOT_ABOVE_RIGHT}", text))
    if case is None or shape is None:
        return None
    signs = tuple(sign for sign in shape.group("before", "after") if sign)
    return Written(shape["body"] + (shape["suffix"] or ""), signs, case)


def in_capitals(text: str) -> bool:
    """A lone capital, as in LŌ͘-Ô͘, needs its word or line to show that all are capitals."""
    return _case(unicodedata.normalize("NFD", text)) == "upper"


def _case(text: str) -> Case | None:
    letters = re.sub("[^A-Za-z]", "", text)
    if letters == letters.lower():
        return "lower"
    if letters.istitle():
        return "title"
    return "upper" if letters.isupper() else None


def recase(spelling: str, case: Case) -> str:
    if case == "upper":
        spelling = spelling.upper().replace("ⁿ", "ᴺ")
    elif case == "title":
        spelling = spelling[0].upper() + spelling[1:]
    return unicodedata.normalize("NFC", spelling)
