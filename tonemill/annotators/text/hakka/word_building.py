"""Words that Hakka makes by rule, which no dictionary can list."""

import re
from collections.abc import Callable
from typing import NamedTuple


class Rule(NamedTuple):
    """The group `stem`, if there is one, must be able to take a tag that begins with `stem_tag`."""

    pattern: re.Pattern[str]
    tags: tuple[str, ...]
    stem_tag: str = ""


_RULES = (
    Rule(re.compile(r"(.)\1(.)\2"), ("VH", "VA", "D")),
    Rule(re.compile(r"(.)\1(?P<stem>[^个係有無好多])"), ("VH",), "VH"),
    Rule(re.compile(r"(?P<stem>.)毋[到著起出得]"), ("VC", "VJ", "VH"), "V"),
    Rule(re.compile(r"緊(?P<stem>.)緊."), ("VH", "VA"), "V"),
    Rule(re.compile(r"阿."), ("Na", "Nb")),
    Rule(re.compile(r"細(?P<stem>.)仔?"), ("Na",), "Na"),
    Rule(re.compile(r"(?P<stem>.{1,3})仔"), ("Na",), "Na"),
    Rule(re.compile(r"[二三四五六七八九](?:[伯叔姑姨舅][公婆姆]?|[哥姊嫂])"), ("Na",)),
)
_ANY_RULE = re.compile("(.)\\1|[毋緊阿細仔伯叔姑姨舅哥姊嫂]")
LONGEST_BUILT = 4


def built_tags(word: str, tags_of: Callable[[str], str]) -> tuple[str, ...]:
    """The tags that a word may have if a rule makes it, and else none."""
    if not _ANY_RULE.search(word):
        return ()
    for rule in _RULES:
        match = rule.pattern.fullmatch(word)
        if match and (not rule.stem_tag or tags_of(match["stem"]).startswith(rule.stem_tag)):
            return rule.tags
    return ()


def join_built_words(key: str, starts: list[bool], tags_of: Callable[[str], str]) -> list[bool]:
    """Join neighbouring words that together fit a rule. No word is ever cut."""
    joined = [*starts, True]
    for start in range(len(key) if _ANY_RULE.search(key) else 0):
        stops = range(min(start + LONGEST_BUILT, len(key)), start + 1, -1) if joined[start] else ()
        for stop in stops:
            if joined[stop] and built_tags(key[start:stop], tags_of):
                joined[start + 1 : stop] = [False] * (stop - start - 1)
                break
    return joined[:-1]
