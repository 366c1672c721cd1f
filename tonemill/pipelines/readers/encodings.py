"""Telling which encoding some bytes are in, or that they do not say.

Big5 and GB18030 accept nearly the same bytes, so each reading is priced by how rare its characters
are, and one wins only if it is much likelier than the rest.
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
_CONTROL_BYTE = re.compile(rb"[\x00-\x08\x0b\x0e-\x19\x1c-\x1f]")

# Other encodings' bytes can pass for two-byte UTF-8, but hardly ever for this.
_SURELY_UTF8 = re.compile(r"[\u0800-\U0010ffff]|[A-Za-z][^\x00-\x7f]|[^\x00-\x7f][A-Za-z]")
_LATIN_PROSE = re.compile(r"(?=[^A-Za-z]*[A-Za-z])[\x00-\u036f]*")
# A syllable or phone with no ASCII letter in it, such as ê, once it is decomposed.
_LONE_VOWELS = re.compile(r"(?:[\x00-\x7fæŋɔəɛɨʔ]|(?<=[aeioumnAEIOUMN])[\u0300-\u0302\u0304])*")

# Prices are negative log probabilities of one character.
_ASCII, _MARK, _COMMON, _UNCOMMON, _RARE, _INVALID = 4.25, 5.0, 8.5, 13.0, 16.0, 30.0
_UNMARKED = 2.0  # UTF-16 seldom comes without its mark.
_HAN_PROSE = 9.5  # The mean price that real text stays under.
_DECISIVE = 5.0  # Odds of 150 to 1.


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
    prices = {order: _price(start, order, _traditional) for order in _UTF16}
    order = min(prices, key=prices.__getitem__)
    if prices[order] > _price(start, "utf-8", _traditional):
        return None  # A stray control code.
    even, odd = start[::2].count(0), start[1::2].count(0)
    has_ascii = max(even, odd) > max(2 * min(even, odd), len(start) // 100)
    return order if has_ascii or 0 < prices[order] <= _HAN_PROSE * (len(start) // 2) else None


def detect_encoding(
    sample: bytes, name: str, given: str | None = None, *, is_whole: bool = True
) -> str:
    """The encoding of a sample, which may end inside a character unless it `is_whole`.

    `given` settles only what the bytes leave open, so that one setting serves a corpus whose
    files are partly Unicode.
    """
    text = _as_utf8(sample, is_whole)
    faults = text.count("\ufffd") - sample.count("\ufffd".encode())
    sound = len(text) - len(text.encode("ascii", "ignore")) - faults
    if faults == 0 and (_SURELY_UTF8.search(text) or sound > 8):
        return "utf-8"
    if faults and sound >= 4 * faults + 4:
        return "utf-8"  # Damaged, and its reader will say on which line.
    if given:
        return given
    if faults:
        return _legacy_encoding(sample, name)
    if _LATIN_PROSE.fullmatch(text) or _LONE_VOWELS.fullmatch(unicodedata.normalize("NFD", text)):
        return "utf-8"
    prices = _legacy_prices(sample)
    raise _ambiguous(name, "utf-8", min(prices, key=prices.__getitem__))


def is_unicode(sample: bytes) -> bool:
    return bool(marked_encoding(sample)) or "\ufffd" not in _as_utf8(sample, is_whole=False)


def _as_utf8(sample: bytes, is_whole: bool) -> str:
    return codecs.utf_8_decode(sample, "replace", is_whole)[0]


def _price(sample: bytes, encoding: str, of: Callable[[str], float]) -> float:
    counts = Counter(sample.decode(encoding, "replace"))
    return sum(n * (_ASCII if _is_plain(c) else of(c)) for c, n in counts.items())


def _legacy_prices(sample: bytes) -> dict[str, float]:
    return {
        "cp950": _price(sample, "cp950", _traditional),
        "gb18030": min(_price(sample, "gb18030", of) for of in (_simplified, _traditional)),
        "cp1252": _price(sample, "cp1252", _western),
        **{order: _price(sample, order, _traditional) + _UNMARKED for order in _UTF16},
    }


def _legacy_encoding(sample: bytes, name: str) -> str:
    prices = _legacy_prices(sample)
    best, second, *_ = sorted(prices, key=prices.__getitem__)
    text = sample.decode(best, "replace")
    wide = sum(not _is_plain(character) for character in text)
    wide_price = prices[best] - _ASCII * (len(text) - wide)
    # One-byte code pages all look alike, so Western European is only ever a suggestion.
    if best == "cp1252" or not wide or wide_price > wide * _UNCOMMON:
        raise UnknownEncodingError(
            f"{name} is not UTF-8, UTF-16, Big5 or GB18030 text. {how_to_name(best)}"
        )
    if prices[second] - prices[best] < _DECISIVE:
        raise _ambiguous(name, best, second)
    return best


def _ambiguous(name: str, best: str, second: str) -> UnknownEncodingError:
    return UnknownEncodingError(
        f"{name} could be {_NAMES[best]} ({best}) or {_NAMES[second]} ({second}). "
        + how_to_name(second if best == "utf-8" else best)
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
        return _MARK
    if unicodedata.name(character, "").startswith(("LATIN", "COMBINING")):
        return _COMMON
    code = character.encode(standard, "ignore")
    if first <= code <= last:
        return _COMMON
    return _UNCOMMON if code >= uncommon or ord(character) > 0xFFFF else _RARE


def _western(character: str) -> float:
    if character == "\ufffd":
        return _INVALID
    return _MARK + 1 if character in "àáâäçèéêëìíîïñòóôöùúûüß‘’“”–—…\xa0" else _UNCOMMON
