"""Different shapes of one character: graphic variants, and simplified and traditional forms."""

from functools import cache

from tonemill.lexicons.dictionaries.packages import package_data


@cache
def shape_table(lang: str) -> dict[int, str]:
    """For `str.translate`: makes spellings that differ only in shape equal, for looking them up.

    Its result is a key and no spelling: it would turn 臺 and 檯 alike into 台.
    """
    if lang == "cmn":
        pairs = _simplified()
    elif lang == "phones":
        pairs = {}
    else:
        pairs = _graphic_variants(lang)
    # A chain of variants must end in one key, whichever link it starts from.
    return {ord(variant): pairs.get(form, form) for variant, form in pairs.items()}


def to_traditional(text: str) -> str:
    """Simplified Mandarin in traditional characters, one for one, as features for a model."""
    return text.translate(_traditional_table())


def is_simplified(text: str) -> bool:
    """Whether Mandarin has more characters of the simplified script than of the traditional."""
    traditional = shape_table("cmn")
    return sum((ord(c) in _traditional_table()) - (ord(c) in traditional) for c in text) > 0


def _graphic_variants(lang: str) -> dict[str, str]:
    taigi = package_data("taibun", "data/vars.msgpack", dict[str, str])
    if lang.startswith("nan"):
        return taigi
    hakka = package_data("formog2p", "share/variant_map.json", dict[str, str])
    return {v: form for v, form in taigi.items() if form not in hakka and v != "儂"} | hakka


@cache
def _traditional_table() -> dict[int, str]:
    forms = package_data("taibun", "data/traditional.msgpack", dict[str, str])
    return {ord(simple): form for simple, form in forms.items() if len(simple) == len(form) == 1}


def _simplified() -> dict[str, str]:
    merged = package_data("taibun", "data/simplified.msgpack", dict[str, str])
    return {form: chr(code) for code, form in _traditional_table().items()} | merged
