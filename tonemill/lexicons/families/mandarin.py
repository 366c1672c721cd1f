"""Mandarin. The tables spell it in pinyin with tone numbers: `lv4`, `wanr2`, and `de5`.

A syllable in y or w has no initial, so `yan` is a final.
"""

from dataclasses import replace

from tonemill.lexicons.grammar import Grammar
from tonemill.lexicons.language import Language
from tonemill.lexicons.phonetics import classify_initials
from tonemill.lexicons.spelling import written as mark
from tonemill.lexicons.spelling.rewriting import initials, letters
from tonemill.lexicons.spelling.scheme import Scheme, digits

_HARD = "d t n l g k h zh ch sh r z c s"
_PLAIN = (
    ("a an ang en eng ou", f"- b p m f {_HARD}"),
    ("ai", "- b p m d t n l g k h zh ch sh z c s"),
    ("ao", f"- b p m {_HARD}"),
    ("e", f"- m {_HARD}"),
    ("ei", "- b p m f d t n l g k h zh sh z c s"),
    ("o", "- b p m f l"),
    ("ong", f"b {_HARD}"),
    ("u", f"b p m f {_HARD} j q x"),
    ("uan un", f"{_HARD} j q x"),
    ("uo", _HARD),
    ("ui", "d t g k h zh ch sh r z c s"),
    ("ua", "g k h zh ch sh r"),
    ("uai uang", "g k h zh ch sh"),
    ("i", "b p m d t n l j q x zh ch sh r z c s"),
    ("ie ian ing", "b p m d t n l j q x"),
    ("iao", "b p m f d t n l j q x"),
    ("in", "b p m d n l j q x"),
    ("iu", "m d n l j q x"),
    ("ia", "d n l j q x"),
    ("iang", "b n l j q x"),
    ("iong ue", "j q x"),
    ("v ve", "n l"),
    ("van vn", "l"),
    ("yi ya yo ye yai yao you yan yin yang ying yong yu yue yuan yun", "-"),
    ("wu wa wo wai wei wan wen wang weng wong", "-"),
)
_ERHUA = tuple((finals.replace(" ", "r ") + "r", before) for finals, before in _PLAIN)

_GRAMMAR = Grammar(
    combinations=(*_PLAIN, ("er ê n", "-"), ("m ng", "- h"), *_ERHUA),
    open_tones=("1", "2", "3", "4", "5"),
)

_INITIAL_CLASSES = classify_initials(
    {
        "stop": "labial:b alveolar:d velar:g",
        "stop aspirated": "labial:p alveolar:t velar:k",
        "nasal voiced": "labial:m alveolar:n",
        "lateral voiced": "alveolar:l",
        "approximant voiced": "postalveolar:r",
        "affricate": "alveolar:z palatal:j postalveolar:zh",
        "affricate aspirated": "alveolar:c palatal:q postalveolar:ch",
        "fricative": "labial:f alveolar:s palatal:x postalveolar:sh velar:h",
    }
)

_FULL_FINALS = letters(r"(?<=[jqx]\.)u>v yu>v yi?>i wu?>u iu>iou ui>uei un>uen")
"""Pinyin shortens some finals and respells others. These rules undo that."""
_APICAL = r"(?<=[zcshr]\.)i"

_DIGITS = digits(_GRAMMAR.tones)
_MARKS = {"0": "", "1": mark.MACRON, "2": mark.ACUTE, "3": mark.CARON, "4": mark.GRAVE, "5": ""}

_PINYIN_NUMBER = Scheme(
    "pinyin-number",
    _GRAMMAR,
    _DIGITS,
    variants=letters("(?<=[jqxy])u>v v>u\u0308 u\u0308>u: (?<=[nl])ve>ue ^e\u0302$>eh"),
    other_signs=(_DIGITS, _MARKS, {"3": mark.BREVE}),
    joiner="",
)
_PINYIN = replace(
    _PINYIN_NUMBER,
    name="pinyin",
    signs=_MARKS,
    mark_on=("a", "e\u0302?", "o", "iu|ui|[iuv]", "[mn]"),
    finish={"v": "u\u0308"},
)
_BOPOMOFO = Scheme(
    "bopomofo",
    _GRAMMAR,
    {"0": "˙", "1": "", "2": "ˊ", "3": "ˇ", "4": "ˋ", "5": "˙"},
    rules={_APICAL: "", r"^\.er$": "ㄦ", "wong": "ueng", **_FULL_FINALS}
    | initials("b>ㄅ p>ㄆ m>ㄇ f>ㄈ d>ㄉ t>ㄊ n>ㄋ l>ㄌ g>ㄍ k>ㄎ h>ㄏ j>ㄐ q>ㄑ x>ㄒ")
    | initials("zh>ㄓ ch>ㄔ sh>ㄕ r>ㄖ z>ㄗ c>ㄘ s>ㄙ")
    | letters("iong>ㄩㄥ ong>ㄨㄥ ang>ㄤ (?<=i)ng|eng>ㄥ an>ㄢ (?<=[iv])n|en>ㄣ")
    | letters("ai>ㄞ ei>ㄟ ao>ㄠ ou>ㄡ (?<=[iv])e|ê>ㄝ a>ㄚ o>ㄛ e>ㄜ i>ㄧ u>ㄨ v>ㄩ")
    | letters("r>ㄦ ng>ㄫ m>ㄇ n>ㄋ"),
    other_signs=({"1": "ˉ"},),
    finish={"(?<=.)ㄦ([ˊˇˋ])": r"\1ㄦ", "(.+)˙": r"˙\1"},
    joiner=" ",
    has_capitals=False,
)
_IPA = Scheme(
    "ipa",
    _GRAMMAR,
    dict(zip("012345", "⁰ ⁵⁵ ³⁵ ²¹⁴ ⁵¹ ⁰".split(), strict=True)),
    rules={r"(?<=[zcs]\.)i": "ɹ̩", _APICAL: "ɻ̩", r"^\.er$": "ɚ", **_FULL_FINALS}
    | letters(r"\.m$>.m̩ \.n$>.n̩ \.ng$>.ŋ̍ (?<=[iv])a(?=nr?$)>ɛ (?<=[iv])e|ê>ɛ e(?=n)>ə e(?!i)>ɤ")
    | letters("ao>au u?ong>ʊŋ ng>ŋ v>y r$>ɻ")
    | initials("p>pʰ b>p t>tʰ d>t k>kʰ g>k h>x j>tɕ q>tɕʰ z>ts c>tsʰ zh>ʈʂ ch>ʈʂʰ sh>ʂ r>ʐ")
    | initials("x>ɕ"),
    joiner=" ",
    has_capitals=False,
    readable=False,
)

MANDARIN = Language(
    "cmn",
    "Mandarin",
    "cmn",
    _GRAMMAR,
    schemes=(_PINYIN, _PINYIN_NUMBER, _BOPOMOFO, _IPA),
    usual=(_PINYIN, _BOPOMOFO),
    initial_classes=_INITIAL_CLASSES,
    final_sounds={**_FULL_FINALS, "(?<!^e)r$": "R"},
    other_names=("zh", "zh-tw", "zh-cn", "mandarin", "華語", "國語"),
)
