"""Tables of spelling rules."""

import re
from collections.abc import Mapping

Rules = Mapping[str, str]
"""Patterns and their replacements, applied one after another. A scheme's rules see a syllable
as its initial, a dot and its final: `tsh.iunn`, `.a`."""


def rewrite(text: str, rules: Rules) -> str:
    """Each line of `text` is rewritten by itself, so a whole inventory takes one pass a rule."""
    for pattern, replacement in rules.items():
        text = re.sub(pattern, replacement, text, flags=re.MULTILINE)
    return text


def initials(pairs: str) -> dict[str, str]:
    """Rules from `"ts>ch tsh>chh"`. No initial is rewritten twice, since its dot is used up."""
    return {rf"^{old}\.": new for old, new in (pair.split(">") for pair in pairs.split())}


def letters(pairs: str) -> dict[str, str]:
    """Rules from `"ai>ㄞ a>ㄚ"`, which apply anywhere in a syllable, in the order given."""
    return dict(pair.split(">") for pair in pairs.split())
