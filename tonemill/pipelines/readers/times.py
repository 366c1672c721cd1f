"""Times as people and programs write them."""

import re
import unicodedata

_SECONDS = re.compile(r"(\+?(?:\d+[.,]?\d*|[.,]\d+)(?:e[-+]?0*\d)?) ?(s|secs?|seconds?|秒鐘?|ms)?")
# With a decimal mark of the other kind after it, a separator of thousands is not ambiguous.
_GROUPED = re.compile(r"(\d{1,3})([,. '])(\d{3}(?!\2)[.,]\d+)|(\d{1,3})[ '](\d{3})")
_GROUPED_MS = re.compile(r"[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)? ?ms")  # 1,500 ms is not 1.5 ms.
_CLOCK = re.compile(r"(?:(\d+):)?(\d+):([0-5]?\d(?:[.,]\d+)?)")


def parse_seconds(text: str) -> float:
    """Read `1.5`, `1,5`, `1500 ms`, `0:01.5` or `00:00:01,500`, or raise ValueError."""
    text = unicodedata.normalize("NFKC", text).strip().lower()
    if len(text) <= 40:
        if _GROUPED_MS.fullmatch(text):
            text = text.replace(",", "")
        elif grouped := _GROUPED.fullmatch(text):
            text = grouped.expand(r"\1\3\4\5")
        if plain := _SECONDS.fullmatch(text):
            return float(plain[1].replace(",", ".")) / (1000 if plain[2] == "ms" else 1)
        if clock := _CLOCK.fullmatch(text):
            minutes = 60 * int(clock[1] or 0) + int(clock[2])
            return round(60 * minutes + float(clock[3].replace(",", ".")), 9)
    raise ValueError(f"{text[:40]!r} is not a time such as 1.5 or 00:00:01.500")
