"""Six dialects of Hakka. The tables spell them in MOE pinyin with tone values."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from tonemill.lexicons.grammar import Grammar
from tonemill.lexicons.language import Language
from tonemill.lexicons.phonetics import classify_initials
from tonemill.lexicons.spelling import written as mark
from tonemill.lexicons.spelling.rewriting import initials, letters
from tonemill.lexicons.spelling.scheme import UNWRITABLE, Scheme, digits

_SHARED_INITIALS = "- b p m f v d t n l g k ng h"
_POSTALVEOLARS = "zh ch sh rh"
_PLAIN_FINALS = "a e o u ai au eu oi ui am an ang em en on ong un ung ab ad ag eb ed od og ud ug"
_FINALS_IN_I = (
    "i ia ie io iu iai iau ieu ioi iui im in iam ian iang iem ien ion iong iun iung "
    "ib id iab iad iag ieb ied iod iog iud iug"
)

_INITIAL_CLASSES = classify_initials(
    {
        "stop": "labial:b alveolar:d velar:g",
        "stop aspirated": "labial:p alveolar:t velar:k",
        "stop voiced": "labial:bb",
        "nasal voiced": "labial:m alveolar:n velar:ng",
        "lateral voiced": "alveolar:l",
        "approximant voiced": "palatal:r",
        "affricate": "alveolar:z palatal:j postalveolar:zh",
        "affricate aspirated": "alveolar:c palatal:q postalveolar:ch",
        "fricative": "labial:f alveolar:s palatal:x postalveolar:sh glottal:h",
        "fricative voiced": "labial:v postalveolar:rh",
    }
)

_PFS_MARKS = {"1": mark.CIRCUMFLEX, "2": mark.ACUTE, "3": "", "4": "", "5": mark.GRAVE}
_PFS_MARKS |= {"8": mark.VERTICAL_LINE}
_PFS_DIGITS = {"1": "5", "2": "2", "3": "1", "4": "4", "5": "3", "8": "8"}
"""By tone category. The digits name the mark as in POJ, so they differ from the categories."""

_TONE_LETTERS = str.maketrans("ˊˇˋ^+", "zvsxf")
"""What Hakka input methods take for the marks."""

_VOICELESS_CODAS = letters("b$>p d$>t (?<!n)g$>k")
_NO_PALATALS = {"^j": "z", "^q": "c", "^x": "s"}
_PALATALS = letters("^z(?=i(?!i))>j ^c(?=i(?!i))>q ^s(?=i(?!i))>x")
_PFS_RULES = (
    {r"^(zh|ch|sh|rh|bb|r)\.|ee|oo|er|nn": UNWRITABLE}
    | letters(r"^\.i(?=[aeou])>.y ^\.i>.yi (?<=\.)u(?=[ae])>o")
    | _VOICELESS_CODAS
    | initials("p>ph b>p t>th d>t k>kh g>k [zj]>ch [cq]>chh x>s")
)
_IPA_RULES = (
    letters(r"\.m$>.m̩ \.n$>.n̩ \.ng$>.ŋ̍ ii>ɨ ee>ɛ oo>ɔ er>ɤ")
    | {"([aeiouɛ])(?=[aeiou]*nn)": "\\1\u0303", "nn": ""}
    | _VOICELESS_CODAS
    | initials("p>pʰ b>p bb>b t>tʰ d>t k>kʰ g>k z>ts c>tsʰ j>tɕ q>tɕʰ x>ɕ")
    | initials("zh>tʃ ch>tʃʰ sh>ʃ rh>ʒ r>j")
    | {"ng": "ŋ"}
)


def _dialect(
    code: str,
    name: str,
    chinese_name: str,
    *,
    open_tones: str,
    checked_tones: str,
    categories: str,
    own_initials: str = _POSTALVEOLARS,
    palatals: bool = False,
    own_combinations: Sequence[tuple[str, str]] = (),
) -> Language:
    """Tones are values with their marks (`24ˊ`), and categories are pairs (`1=24`).

    Where two categories have merged, the first is the one that is written.
    """
    others = f"{_SHARED_INITIALS} {own_initials}"
    open_marks, checked_marks = _marks(open_tones), _marks(checked_tones)
    grammar = Grammar(
        combinations=(
            (_PLAIN_FINALS, f"{others} z c s"),
            (_FINALS_IN_I, f"{others} {'j q x' if palatals else 'z c s'}"),
            ("ua uai uan uang uad uag ue uen ued", "- g k ng h"),
            ("ua ue", "s"),
            ("ing", "g"),
            ("ii iim iin iing iib iid", "z c s"),
            ("iing", "h"),
            ("m n ng", "- h"),
            *own_combinations,
        ),
        open_tones=tuple(open_marks),
        checked_tones=tuple(checked_marks),
        checked_coda="(b|d|(?<!n)g)$",
    )
    values = dict(pair.split("=") for pair in categories.split())
    schemes = _schemes(grammar, open_marks | checked_marks, values, palatals)
    by_name = {scheme.name: scheme for scheme in schemes}
    pinyin = by_name["pinyin"]
    lettered = {tone: sign.translate(_TONE_LETTERS) for tone, sign in pinyin.signs.items()}
    return Language(
        code,
        name,
        "hak",
        grammar,
        schemes,
        usual=(pinyin,),
        occasional=(
            by_name["pfs"],
            by_name["tongyong"],
            replace(pinyin, name="pinyin with tone letters", signs=lettered),
        ),
        initial_classes=_INITIAL_CLASSES,
        final_sounds=_VOICELESS_CODAS,
        chinese_name=chinese_name,
        other_names=(code.removeprefix("hak-"), chinese_name, f"{chinese_name}腔"),
    )


def _marks(tones: str) -> dict[str, str]:
    return {tone.rstrip("ˊˇˋ+^"): tone.lstrip("0123456789") for tone in tones.split()}


def _schemes(
    grammar: Grammar, marks: Mapping[str, str], values: Mapping[str, str], palatals: bool
) -> tuple[Scheme, ...]:
    numbers = {value: category for category, value in reversed(list(values.items()))}
    numbered = (numbers, *({value: category} for category, value in values.items()))
    marked = {value: sign for value, sign in marks.items() if sign}

    def by_category(signs: Mapping[str, str]) -> dict[str, str]:
        return {tone: signs.get(numbers.get(tone, ""), UNWRITABLE) for tone in grammar.tones}

    pinyin = Scheme(
        "pinyin",
        grammar,
        {"0": "", **marks},
        variants=_NO_PALATALS if palatals else _PALATALS,
        other_signs=(digits(grammar.tones), *numbered),
        joiner=" ",
    )
    pfs_marks, pfs_digits = by_category(_PFS_MARKS), by_category(_PFS_DIGITS)
    pfs_number = Scheme(
        "pfs-number",
        grammar,
        pfs_digits,
        rules=_PFS_RULES,
        variants=letters("^ch>ts o(?=[ae])>u ^yi>i ^y(?=[aeou])>i ii>u\u0324 u\u0324>u\u0308"),
        other_signs=(pfs_digits, pfs_marks, {values["8"]: mark.DOT_ABOVE}),
    )
    return (
        pinyin,
        replace(pinyin, name="pinyin-value", signs=digits(grammar.tones), other_signs=(marked,)),
        replace(pinyin, name="pinyin-number", signs=numbers, other_signs=(*numbered, marked)),
        replace(
            pfs_number,
            name="pfs",
            signs={"0": "", **pfs_marks},
            mark_on=("o", "e", "a", "u", "i", "n(?=g?$)", "m"),
            finish={"i([\u0300-\u036f]?)i": f"u{mark.DIAERESIS_BELOW}\\1"},
        ),
        pfs_number,
        replace(pinyin, name="tongyong", rules=_NO_PALATALS | _VOICELESS_CODAS, variants={}),
        Scheme(
            "ipa",
            grammar,
            {},
            rules=_IPA_RULES,
            finish=dict(zip("0123456789", mark.SUPERSCRIPTS, strict=True)),
            joiner=" ",
            has_capitals=False,
            readable=False,
        ),
    )


_SIXIAN_CATEGORIES = "1=24 2=31 3=55 4=2 5=11 7=55 8=5"

DIALECTS = (
    _dialect(
        "hak-sixian",
        "Sixian Hakka",
        "四縣",
        open_tones="55 24ˊ 11ˇ 31ˋ",
        checked_tones="5 2ˋ",
        categories=_SIXIAN_CATEGORIES,
        own_initials="",
        palatals=True,
        own_combinations=[("er", "k"), ("en", "x")],
    ),
    _dialect(
        "hak-hailu",
        "Hailu Hakka",
        "海陸",
        open_tones="55 53ˋ 24ˊ 11ˇ 33+",
        checked_tones="5 2ˋ",
        categories="1=53 2=24 3=11 4=5 5=55 7=33 8=2",
        own_combinations=[("er", "- k"), ("ig", "b")],
    ),
    _dialect(
        "hak-dabu",
        "Dabu Hakka",
        "大埔",
        open_tones="33+ 31^ 53ˋ 113ˇ 35ˊ",
        checked_tones="21^ 54ˋ",
        categories="1=33 2=31 3=53 4=21 5=113 7=53 8=54",
        own_combinations=[("ainn uainn iann iunn ain", "- t h"), ("ind und", "-")],
    ),
    _dialect(
        "hak-raoping",
        "Raoping Hakka",
        "饒平",
        open_tones="55 11ˇ 53ˋ 24ˊ 31^",
        checked_tones="5 2ˋ",
        categories="1=11 2=53 3=53 4=2 5=55 7=24 8=5",
        own_combinations=[("er", "-")],
    ),
    _dialect(
        "hak-zhaoan",
        "Zhao'an Hakka",
        "詔安",
        open_tones="55 11ˇ 31^ 53ˋ 24ˊ",
        checked_tones="24ˊ 43ˋ",
        categories="1=11 2=31 3=31 4=24 5=53 7=55 8=43",
        own_initials=f"{_POSTALVEOLARS} bb",
        own_combinations=[
            ("ee eeu eem een eeb eed oo ioo", f"{_SHARED_INITIALS} {_POSTALVEOLARS} bb z c s"),
            ("ann enn eenn inn onn ainn iann ionn iunn iaunn uainn", "- b p d t g k h z c s"),
            ("ua ue", "b p f n bb z c rh"),
            ("ing", "d k ng c s"),
            ("ob om", "d l g h z c"),
            ("uannd uainnd", "-"),
            ("uan", "zh"),
            ("iunn", "n"),
            ("ng", "g"),
        ],
    ),
    _dialect(
        "hak-nansixian",
        "South Sixian Hakka",
        "南四縣",
        open_tones="55 24ˊ 11ˇ 31ˋ 33+",
        checked_tones="5 2ˋ",
        categories=_SIXIAN_CATEGORIES,
        own_initials="r",
        palatals=True,
    ),
)
