"""Different shapes of one character: graphic variants, and simplified and traditional forms."""

from functools import cache

from tonemill.lexicons.dictionaries.packages import package_data, package_file


@cache
def shape_table(lang: str) -> dict[int, str]:
    """For `str.translate`: makes spellings that differ only in shape equal, for looking them up.

    Its result is a key and no spelling: in Mandarin it turns 發 and 髮 alike into 发. The text
    models are keyed by it, so they must be trained again when it changes.
    """
    if lang == "cmn":
        pairs = _simplified()
    elif lang == "phones":
        pairs = {}
    else:
        pairs = _graphic_variants(lang)
    # A chain of variants must end in one key, whichever link it starts from.
    return {ord(variant): pairs.get(form, form) for variant, form in pairs.items()}


def is_simplified(text: str) -> bool:
    """Whether Mandarin has more characters of the simplified script than of the traditional."""
    return sum((c in _only_simplified()) - (c in _simplified()) for c in text) > 0


def _graphic_variants(lang: str) -> dict[str, str]:
    """Each language's own list, and what the other's adds without contradicting it."""
    taigi = package_data("taibun", "data/vars.msgpack", dict[str, str])
    hakka = package_data("formog2p", "share/variant_map.json", dict[str, str])
    if lang.startswith("hak"):
        return {v: form for v, form in taigi.items() if form not in hakka and v != "儂"} | hakka
    ordinary = {*package_data("taibun", "data/prons.msgpack", dict[str, object]), *taigi.values()}
    borrowed = (v for v in hakka if v not in ordinary and not "\ue000" <= v <= "\uf8ff")
    return {variant: hakka[variant] for variant in borrowed} | taigi


@cache
def _simplified() -> dict[str, str]:
    pairs = {old: forms[0] for old, forms in _opencc("TSCharacters").items() if forms[0] != old}
    # OpenCC's traditional forms are not all Taiwan's: it has 裏 and 着 for 裡 and 著.
    for old, (in_taiwan, *_) in _opencc("TWVariants").items():
        simple = pairs.get(old, old)
        if simple != in_taiwan and in_taiwan not in pairs.values():
            pairs.setdefault(in_taiwan, simple)
    return pairs


@cache
def _only_simplified() -> frozenset[str]:
    table = _opencc("STCharacters")
    # The table keeps 万 in traditional text too, for one rare surname.
    return frozenset(simple for simple, forms in table.items() if simple not in forms) | {"万"}


def _opencc(table: str) -> dict[str, list[str]]:
    lines = package_file("opencc", f"dictionary/{table}.txt").read_text("utf-8").splitlines()
    return {character: forms for character, *forms in map(str.split, lines)}
