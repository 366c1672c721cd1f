"""Telling which encoding some bytes are in, or that they do not say.

Big5 and GB18030 accept nearly the same bytes. So each reading is given a cost, the negative log
probability of its characters, and one wins only if it is much likelier than the rest.
"""

import codecs
import re
import unicodedata
from collections import Counter
from collections.abc import Callable

from tonemill.schemas.errors import DataError, UsageError

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",  # Before UTF-16, whose mark starts this one.
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    "\ufeff".encode("gb18030"): "gb18030",
}
# Windows saves supersets under these names.
_SUPERSETS = {"big5": "cp950", "gb2312": "gb18030", "gbk": "gb18030", "utf-8-sig": "utf-8"}
_NAMES = {
    "cp950": "Big5",
    "gb18030": "GB18030",
    "cp1252": "Western European",
    "utf-8": "UTF-8",
    "utf-16-le": "UTF-16",
    "utf-16-be": "UTF-16",
}
_UTF16 = ("utf-16-le", "utf-16-be")
_MULTIBYTE = re.compile(rb"[\x81-\xfe](?:\d[\x81-\xfe]\d|.)", re.DOTALL)
_CONTROL_BYTE = re.compile(rb"[\x00-\x08\x0b\x0e-\x19\x1c-\x1f]")

_LATIN_WORD = re.compile(r"[-A-Za-z\xa0\xc0-\u036f]+")
_TONED_VOWELS = re.compile(r"(?:[aeiouAEIOU][\u0300-\u0304\u030d\u0358]+|[\x00-\x7f])*")
_IN_LATIN_PHRASE = re.compile(r"[A-Za-z] [^\x00-\x7f]|[^\x00-\x7f] [A-Za-z]")
_MANY_CHARACTERS = 8  # More different ones than other encodings' bytes spell in UTF-8 by chance.
_MANY_LETTERS = 50  # Of ASCII, as even the shortest TextGrid has.

# The cost of one character.
_ASCII, _PUNCTUATION, _COMMON, _UNCOMMON, _RARE, _SYMBOL, _INVALID = 4.25, 5, 8.5, 13, 16, 20, 30
_UNMARKED = 2.0  # UTF-16 seldom comes without its mark.
_HAN_PROSE = 9.5  # The mean cost that real text stays under.
_DECISIVE = 5.0  # Odds of 150 to 1.
# Taigi and Hakka use many characters that the standards rank as rare, so one or two prove nothing.
_DECISIVE_BETWEEN_HAN = 10.0


class UnknownEncodingError(DataError):
    """The bytes fit several encodings, or none."""


def how_to_name(encoding: str) -> str:
    return (
        f"Save it as UTF-8, or name its encoding: --encoding {encoding}, "
        f"or --set ingest.encoding={encoding} for `build`."
    )


def checked_encoding(given: str) -> str:
    """The codec that a user means by this name."""
    try:
        b"a".decode(given, "ignore")  # Refuses codecs such as `zlib`, too.
    except (LookupError, ValueError):
        raise UsageError(
            f"Unknown encoding {given!r}. Common ones are utf-8, utf-16, cp950 and gb18030."
        ) from None
    name = codecs.lookup(given).name
    return _SUPERSETS.get(name, name)


def marked_encoding(start: bytes) -> str | None:
    """What a byte-order mark says, or the zeros and control codes that only UTF-16 text has."""
    for mark, encoding in _MARKS.items():
        if start.startswith(mark):
            return encoding
    start = start[:4096]
    if not _CONTROL_BYTE.search(start):
        return None
    # 一 is U+4E00, so the side on which the zeros stand does not give the byte order.
    costs = {order: _cost(start, order, _traditional) for order in _UTF16}
    order = min(costs, key=costs.__getitem__)
    if costs[order] > _cost(start, "utf-8", _traditional):
        return None  # A stray control code.
    even, odd = start[::2].count(0), start[1::2].count(0)
    has_ascii = max(even, odd) > max(2 * min(even, odd), len(start) // 100)
    return order if has_ascii or 0 < costs[order] <= _HAN_PROSE * (len(start) // 2) else None


def detect_encoding(
    sample: bytes,
    name: str,
    given: str | None = None,
    *,
    is_whole: bool = True,
    is_piped: bool = False,
) -> str:
    """The encoding of a sample, which may end inside a character unless it `is_whole`.

    `given` settles only what the bytes leave open, so that one setting serves a corpus whose
    files are partly Unicode.
    """
    text = _as_utf8(sample, is_whole)
    faults = text.count("\ufffd") - sample.count("\ufffd".encode())
    sound = len(text) - len(text.encode("ascii", "ignore")) - faults
    if faults and sound >= 4 * faults + 4:
        return "utf-8"  # Damaged, and its reader will say on which line.
    if faults:
        return given or _legacy_encoding(sample, name)
    if _is_surely_utf8(text):
        return "utf-8"
    if given:
        return given
    # Standing alone, ê is as likely to be 礙 in Big5, unless it was typed or Latin is near.
    letters = len(re.findall("[A-Za-z]", text))
    is_latin = max(text) <= "\u036f"
    if is_piped or letters >= _MANY_LETTERS or (is_latin and _IN_LATIN_PHRASE.search(text)):
        return "utf-8"
    costs = _han_costs(sample)
    rival = min(costs, key=costs.__getitem__)
    if _mean_cost(sample, rival, costs[rival]) <= (_UNCOMMON if is_latin and letters else _RARE):
        raise _ambiguous(name, "utf-8", rival)
    return "utf-8"


def is_utf8(start: bytes) -> bool:
    return "\ufffd" not in _as_utf8(start, is_whole=False)


def _is_surely_utf8(text: str) -> bool:
    """Han in Big5 or GB18030 can pass for two-byte UTF-8, but hardly ever for more."""
    others: list[str] = re.findall(r"[^\x00-\x7f]", text)
    if not others or len(set(others)) > _MANY_CHARACTERS:
        return True
    if len(others) == 1 and unicodedata.category(others[0]) in ("Lo", "Co", "Cn"):
        # Two characters can pass for one odd one: 靚。 in Big5 is 谡C in UTF-8.
        if others[0] > "\uffff":
            return "\U00020000" <= others[0] <= "\U0003ffff"
        return _traditional(others[0]) <= _UNCOMMON or _simplified(others[0]) <= _COMMON
    if len(set(others)) > 1 and _TONED_VOWELS.fullmatch(unicodedata.normalize("NFD", text)):
        return True
    return max(others) >= "\u0800" or any(map(_is_accented_word, _LATIN_WORD.findall(text)))


def _is_accented_word(word: str) -> bool:
    is_mixed = not word.isascii() and re.search("[-A-Za-z]", word) is not None
    return is_mixed and word in (word.lower(), word.capitalize(), word.title())


def _as_utf8(sample: bytes, is_whole: bool) -> str:
    return codecs.utf_8_decode(sample, "replace", is_whole)[0]


def _cost(sample: bytes, encoding: str, of: Callable[[str], float]) -> float:
    counts = Counter(sample.decode(encoding, "replace"))
    return sum(n * (_ASCII if _is_plain(c) else of(c)) for c, n in counts.items())


def _han_costs(sample: bytes) -> dict[str, float]:
    return {
        "cp950": _cost(sample, "cp950", _traditional),
        "gb18030": min(_cost(sample, "gb18030", of) for of in (_simplified, _traditional)),
    }


def _legacy_encoding(sample: bytes, name: str) -> str:
    costs = {
        **_han_costs(sample),
        "cp1252": _cost(sample, "cp1252", _western),
        **{order: _cost(sample, order, _traditional) + _UNMARKED for order in _UTF16},
    }
    best, second, *_ = sorted(costs, key=costs.__getitem__)
    # One-byte code pages all look alike, so Western European is only ever a suggestion.
    if best == "cp1252" or _mean_cost(sample, best, costs[best]) > _UNCOMMON:
        raise UnknownEncodingError(
            f"{name} is not UTF-8, UTF-16, Big5 or GB18030 text. {how_to_name(best)}"
        )
    if costs[second] - costs[best] < _DECISIVE:
        raise _ambiguous(name, best, second)
    if best in _UTF16:
        rival = min(("cp950", "gb18030"), key=costs.__getitem__)
        is_open = "\ufffd" not in sample.decode(rival, "replace")
        is_open = is_open and _mean_cost(sample, rival, costs[rival]) <= _RARE
    else:
        # A speaker's name on every line is no more evidence than on one.
        once = _han_costs(b"".join(dict.fromkeys(_MULTIBYTE.findall(sample))))
        (rival,) = once.keys() - {best}
        is_open = once[rival] - once[best] < _DECISIVE_BETWEEN_HAN
    if is_open:
        raise _ambiguous(name, best, rival)
    return best


def _mean_cost(sample: bytes, encoding: str, cost: float) -> float:
    """Of the characters beyond ASCII, given the cost of all."""
    text = sample.decode(encoding, "replace")
    plain = sum(map(_is_plain, text))
    return (cost - _ASCII * plain) / (len(text) - plain) if plain < len(text) else _INVALID


def _ambiguous(name: str, best: str, second: str) -> UnknownEncodingError:
    advice = how_to_name(best)
    if best == "utf-8":  # It may have been saved as UTF-8 already.
        advice = "Say which: --encoding NAME, or --set ingest.encoding=NAME for `build`."
    return UnknownEncodingError(
        f"{name} could be {_NAMES[best]} ({best}) or {_NAMES[second]} ({second}). {advice}"
    )


def _is_plain(character: str) -> bool:
    return " " <= character <= "~" or character in "\t\r\n"


def _traditional(character: str) -> float:
    return _by_level(character, "cp950", b"\xa4\x40", b"\xc6\x7e", b"\xc9\x40")


def _simplified(character: str) -> float:
    return _by_level(character, "gb2312", b"\xb0\xa1", b"\xd7\xf9", b"\xd8\xa1")


def _by_level(character: str, standard: str, first: bytes, last: bytes, uncommon: bytes) -> float:
    """Both standards list the characters in common use first, from `first` to `last`."""
    if character == "\ufffd" or unicodedata.category(character) in ("Co", "Cc", "Cn"):
        return _INVALID
    if character in "，。、？！：；「」『』（）《》“”…—\u3000ˊˇˋ˙ⁿ":
        return _PUNCTUATION
    if unicodedata.name(character, "").startswith(("LATIN", "COMBINING")):
        return _COMMON
    code = character.encode(standard, "ignore")
    if first <= code <= last:
        return _COMMON
    if code >= uncommon or ord(character) > 0xFFFF or "ㄅ" <= character <= "ㄩ":
        return _UNCOMMON
    return _RARE if "\u3400" <= character <= "\u9fff" else _SYMBOL


def _western(character: str) -> float:
    if character == "\ufffd":
        return _INVALID
    return _PUNCTUATION + 1 if character in "àáâäçèéêëìíîïñòóôöùúûüß‘’“”–—…\xa0" else _UNCOMMON
