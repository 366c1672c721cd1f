"""A spreadsheet's numbers, times and dates as text.

A cell is read as the sheet shows it, so that an id `001` keeps its zeros. A number or time that is
shown rounded is read in full, so that a start of 1.2345 s does not move.
"""

import re
from datetime import date, datetime, time, timedelta

from tonemill.pipelines.readers.times import parse_seconds

# Quoted or escaped text, padding, a bracketed colour or locale, and then what has a meaning.
_TOKEN = re.compile(
    r'"(?P<quoted>[^"]*)"|\\(?P<escaped>.)|[_*].|\[(?![hms]+\])[^]]*\]'
    r"|(?P<code>\[[hms]+\]|general|y+|m+|d+|h+|s+|(?<=s)\.0+|.)",
    re.IGNORECASE | re.DOTALL,
)
_NUMBER = re.compile(r"\d+(?:[.,]\d+)?")
_DIGIT_PLACES = ("0", "#", "?")

_Tokens = list[tuple[str, str]]
"""Each is a code in lower case, or empty for literal text, and the characters as written."""


def cell_text(value: object, shown: str = "") -> str:
    """The text of a cell that holds `value`. `shown` is empty if it is not known."""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return shown if _shows_number(shown, value) else _in_full(value)
    if isinstance(value, time | timedelta):
        return shown if _shows_time(shown, _seconds(value)) else _clock(_seconds(value))
    return shown or str(value)


def formatted(value: object, code: str) -> str:
    """The value in one of Excel's formats, or nothing if the format is not a plain one."""
    tokens = [
        ((found["code"] or "").lower(), found[found.lastgroup])
        for found in _TOKEN.finditer(code)
        if found.lastgroup
    ]
    if (";", ";") in tokens:  # What follows is for negative numbers, zero and text.
        tokens = tokens[: tokens.index((";", ";"))]
    if isinstance(value, date | time | timedelta):
        return _formatted_time(value, tokens)
    return _formatted_number(value, tokens) if isinstance(value, int | float) else ""


def _formatted_number(value: float, tokens: _Tokens) -> str:
    codes = [code for code, _ in tokens]
    if value < 0 or {"%", "e", "/", "@"} & set(codes):
        return ""
    point = codes.index(".") if "." in codes else len(codes)
    whole, _, decimals = f"{value:.{codes[point:].count('0')}f}".partition(".")
    texts = [_in_full(value) if code == "general" else text for code, text in tokens]
    places = [index for index, code in enumerate(codes) if code in _DIGIT_PLACES]
    for index, code in enumerate(codes):
        if code in (*_DIGIT_PLACES, ","):
            texts[index] = ""
    digits = whole.zfill(codes[:point].count("0"))
    for index in reversed([place for place in places if place < point]):
        size = len(digits) if index == places[0] else 1  # The first place takes all that is left.
        digits, texts[index] = digits[:-size], digits[-size:]
    if point < len(codes):
        texts[point] += decimals
    return "".join(texts)


def _formatted_time(value: date | time | timedelta, tokens: _Tokens) -> str:
    seconds = _seconds(value)
    numbers = {"h": seconds // 3600 % 24, "minute": seconds // 60 % 60, "s": seconds % 60}
    numbers |= {"[h": seconds // 3600, "[m": seconds // 60, "[s": seconds}
    if isinstance(value, date):
        numbers |= {"y": value.year, "m": value.month, "d": value.day}
    # `m` is the month, unless it stands next to hours or seconds.
    has_clock = [code.strip("[")[:1] in ("h", "s") for code, _ in tokens]
    texts = []
    for index, (code, text) in enumerate(tokens):
        unit = code[:2] if code.startswith("[") else code[:1]
        if unit == "m" and any(has_clock[max(0, index - 2) : index + 3]):
            unit = "minute"
        if code.startswith(".0"):
            text = f"{seconds % 1:.{len(code) - 1}f}"[1:]
        elif unit == "y" and unit in numbers:
            text = str(numbers[unit])[-2 if len(code) <= 2 else 0 :]
        elif unit in numbers and len(code.strip("[]")) <= 2:
            text = str(int(numbers[unit])).zfill(len(code.strip("[]")))
        elif code.isascii() and code.isalpha():  # Names of months and days, AM and PM, eras.
            return ""
        texts.append(text)
    return "".join(texts)


def _shows_number(shown: str, value: float) -> bool:
    """A separator of thousands fails this, or `1,500` would be read as 1.5 seconds."""
    numbers = _NUMBER.findall(shown) + _NUMBER.findall(shown.replace("-", ""))
    return any(float(number.replace(",", ".")) == value for number in numbers)


def _shows_time(shown: str, seconds: float) -> bool:
    """Excel takes a typed `1:30` for an hour and a half. It is read as typed, as in a CSV."""
    try:
        return parse_seconds(shown) in (seconds, seconds / 60)
    except ValueError:
        return False


def _in_full(value: float) -> str:
    if float(value).is_integer():
        return str(int(value))
    return f"{value:.15g}"  # Spreadsheets show no more digits, so 0.1 + 0.2 is 0.3.


def _seconds(value: date | time | timedelta) -> float:
    if isinstance(value, timedelta):
        return value.total_seconds()
    if isinstance(value, datetime | time):
        whole = 3600 * value.hour + 60 * value.minute + value.second
        return round(whole + value.microsecond / 1e6, 6)
    return 0.0


def _clock(seconds: float) -> str:
    minutes, rest = divmod(seconds, 60)
    return f"{minutes // 60:02.0f}:{minutes % 60:02.0f}:{rest:09.6f}".rstrip("0").removesuffix(".")
