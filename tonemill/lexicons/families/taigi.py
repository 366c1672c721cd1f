"""Taigi. The tables spell it in Tâi-lô with tone numbers."""

from dataclasses import replace

from tonemill.lexicons.grammar import Grammar
from tonemill.lexicons.language import Language
from tonemill.lexicons.phonetics import classify_initials
from tonemill.lexicons.spelling import written as mark
from tonemill.lexicons.spelling.rewriting import initials, letters
from tonemill.lexicons.spelling.scheme import Scheme, digits

_VOICELESS = "- p ph t th k kh h ts tsh s"
_ORAL = f"{_VOICELESS} b l g j"
_NOT_LABIAL = "- t th l k kh g h ts tsh s j"

_GRAMMAR = Grammar(
    combinations=(
        ("a e i o oo u ai au ia io iu iau ua ue ui uai", f"{_ORAL} m n ng"),
        ("ah eh ih oh ooh uh aih auh iah ioh iuh iauh uah ueh uih uaih", f"{_ORAL} m n ng"),
        ("an ang in ing ong un ian iang iong uan", _ORAL),
        ("at ak it ik ok ut iat iak iok uat", _ORAL),
        ("am im om iam ap ip op iap", _NOT_LABIAL),
        ("ann enn inn onn ainn aunn iann ionn iunn iaunn uann uenn uinn uainn", _VOICELESS),
        ("annh ennh innh onnh ainnh aunnh iannh iunnh iaunnh uannh uinnh uainnh", _VOICELESS),
        ("ng ngh", f"{_VOICELESS} m n"),
        ("m mh", "- h"),
        # Regional finals.
        ("ir er ee or ior orh iorh erh", _ORAL),
        ("ere ereh irh eeh", "- t l k kh g h ts tsh s"),
        ("irn", "- k kh g h"),
        ("ioo", "- t th l n k kh g ng h ts tsh s j"),
        ("uang", "- k kh h tsh"),
        ("erm", "s"),
        ("ie", "ts tsh s"),
        # Loans, contractions and sound words.
        ("uak", "- k"),
        ("oi oih", "l"),
        ("en", "t s"),
        ("ain", "th l s"),
        ("in ian iat", "m"),
        ("inn iaunn", "j"),
        ("iann", "g"),
    ),
    open_tones=("1", "2", "3", "5", "6", "7", "9"),
    checked_tones=("4", "8"),
    checked_coda="[ptkh]$",
)

_INITIAL_CLASSES = classify_initials(
    {
        "stop": "labial:p alveolar:t velar:k",
        "stop aspirated": "labial:ph alveolar:th velar:kh",
        "stop voiced": "labial:b velar:g",
        "nasal voiced": "labial:m alveolar:n velar:ng",
        "lateral voiced": "alveolar:l",
        "affricate": "alveolar:ts",
        "affricate aspirated": "alveolar:tsh",
        "affricate voiced": "alveolar:j",
        "fricative": "alveolar:s glottal:h",
    }
)

_DIGITS = digits(_GRAMMAR.tones)
_UNMARKED = {"0": "", "1": "", "4": ""}
_TAILO_MARKS = _UNMARKED | {
    "2": mark.ACUTE,
    "3": mark.GRAVE,
    "5": mark.CIRCUMFLEX,
    "6": mark.CARON,
    "7": mark.MACRON,
    "8": mark.VERTICAL_LINE,
    "9": mark.DOUBLE_ACUTE,
}
_POJ_MARKS = _TAILO_MARKS | {"9": mark.BREVE}
_ANY_SIGN = (_DIGITS, _TAILO_MARKS, _POJ_MARKS, {"8": mark.DOT_ABOVE})
_DOTTED_O = f"o{mark.DOT_ABOVE_RIGHT}"
_SYLLABIC_NASAL = ("n(?=gh?$)", "m")

_TAILO = Scheme(
    "tailo",
    _GRAMMAR,
    _TAILO_MARKS,
    variants={"(?<!o)onn": "oonn", "nnh": "hnn", "nn(?!g)": "ⁿ", "oo": _DOTTED_O},
    other_signs=_ANY_SIGN,
    mark_on=("a", "ere", "o", "e", "iu|ui|[iu]", *_SYLLABIC_NASAL),
)
_POJ_NUMBER = Scheme(
    "poj-number",
    _GRAMMAR,
    _DIGITS,
    rules=initials("ts>ch tsh>chh") | letters("u(?=[ae])>o ing$>eng ik$>ek"),
    variants={**_TAILO.variants, _DOTTED_O: "ou", "^ch": "ts"},
    other_signs=_ANY_SIGN,
)
_POJ = replace(
    _POJ_NUMBER,
    name="poj",
    signs=_POJ_MARKS,
    mark_on=("o(?=[ae](nn)?$)", "a", "ere", "e", "o", "u", "i", *_SYLLABIC_NASAL),
    finish={"nn(?=h?$)": "ⁿ", "(o[\u0300-\u036f]?)o": rf"\1{mark.DOT_ABOVE_RIGHT}"},
)
_TLPA = replace(_TAILO, name="tlpa", signs=_DIGITS, rules=initials("ts>c tsh>ch"))
_TONGYONG = Scheme(
    "tongyong",
    _GRAMMAR,
    {"0": "", "1": "", "2": mark.GRAVE, "3": mark.CIRCUMFLEX, "4": mark.MACRON}
    | {"5": mark.BREVE, "7": mark.MACRON, "8": "", "9": mark.ACUTE},
    rules=letters("(?<!o)o(?=h?$)>or oo>o")
    | initials("p>b ph>p b>bh t>d th>t k>g kh>k g>gh ts>z tsh>c j>r"),
    variants={"ia(?=[nt]$)": "e"},
    other_signs=(_DIGITS, {"3": mark.MACRON_BELOW, "5": mark.CARON}),
    mark_on=_TAILO.mark_on,
)
_BOPOMOFO = Scheme(
    "bopomofo",
    _GRAMMAR,
    _UNMARKED | {"2": "ˋ", "3": "˪", "5": "ˊ", "7": "˫", "8": "˙"},
    rules=letters(r"^ts\.(?=i(?!r))>ㄐ ^tsh\.(?=i(?!r))>ㄑ ^s\.(?=i(?!r))>ㄒ ^j\.(?=i(?!r))>ㆢ")
    | initials("p>ㄅ ph>ㄆ b>ㆠ m>ㄇ t>ㄉ th>ㄊ l>ㄌ n>ㄋ k>ㄍ kh>ㄎ g>ㆣ ng>ㄫ h>ㄏ")
    | initials("ts>ㄗ tsh>ㄘ s>ㄙ j>ㆡ")
    | letters("ainn>ㆮ aunn>ㆯ ann>ㆩ enn>ㆥ inn>ㆪ onn>ㆧ unn>ㆫ ai>ㄞ au>ㄠ")
    | letters("ang>ㄤ ong>ㆲ ing>ㄧㄥ am>ㆰ om>ㆱ an>ㄢ ng>ㆭ m>ㆬ n>ㄣ")
    | letters("oo|o(?=[pk])>ㆦ ir>ㆨ er>ㄮ or?>ㄜ ee>ㄝ a>ㄚ e>ㆤ i>ㄧ u>ㄨ p>ㆴ t>ㆵ k>ㆶ h>ㆷ"),
    variants=letters("ㆶ>ㆻ ㄜ>ㄛ ㄐ>ㄗ ㄑ>ㄘ ㄒ>ㄙ ㆢ>ㆡ ㄥ>ㆭ ㄧ>ㆳ"),
    other_signs=({"8": mark.DOT_ABOVE}, {"8": mark.DOT_ABOVE_RIGHT}),
    joiner=" ",
    has_capitals=False,
)
_IPA = Scheme(
    "ipa",
    _GRAMMAR,
    dict(zip("0123456789", "⁰ ⁵⁵ ⁵¹ ³¹ ³ ²⁴ ²² ³³ ⁵ ³⁵".split(), strict=True)),
    rules=letters(r"\.m>.m̩ \.ng>.ŋ̍ h$>ʔ oo|o(?=[mnpk])>ɔ ir>ɨ [eo]r|o(?!i)>ə ee>ɛ ia(?=[nt]$)>iɛ")
    | {"([aeiuɔ])(?=[aeiuɔ]*nn)": "\\1\u0303", "nn": "", "ng": "ŋ"}
    | letters(r"^ts\.(?=i)>tɕ ^tsh\.(?=i)>tɕʰ ^s\.(?=i)>ɕ ^j\.(?=i)>dʑ")
    | initials("ph>pʰ th>tʰ kh>kʰ tsh>tsʰ j>dz g>ɡ"),
    has_capitals=False,
    readable=False,
)
_HYBRID = replace(_TAILO, name="POJ initials with Tâi-lô finals", rules=initials("ts>ch tsh>chh"))

_SOUTHERN = Language(
    "nan",
    "Southern Taigi",
    "nan",
    _GRAMMAR,
    schemes=(
        _TAILO,
        replace(_TAILO, name="tailo-number", signs=_DIGITS),
        _POJ,
        _POJ_NUMBER,
        _TLPA,
        _TONGYONG,
        _BOPOMOFO,
        _IPA,
    ),
    usual=(_TAILO, _POJ, _BOPOMOFO),
    occasional=(_HYBRID, _TLPA, _TONGYONG),
    initial_classes=_INITIAL_CLASSES,
    final_sounds={"(?<!o)o(?=[mnpk])": "oo"},
    other_names=tuple(
        "nan-tw zh-min-nan taigi taiwanese hokkien 台語 臺語 閩南語 台灣台語 臺灣台語".split()
    ),
)

ACCENTS = (_SOUTHERN, replace(_SOUTHERN, code="nan-north", name="Northern Taigi", other_names=()))
