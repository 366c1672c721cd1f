"""How the page writes amounts."""

import re

from markupsafe import Markup

from tonemill.reports.batch import SECONDS_PER_HOUR

_CODE = re.compile(r"(`[^`]+`|(?<= )--[a-z][a-z-]+)")


def duration(seconds: float) -> str:
    if seconds >= 2 * SECONDS_PER_HOUR:
        return f"{seconds / SECONDS_PER_HOUR:,.1f} hours"
    return f"{seconds / 60:.1f} minutes" if seconds >= 60 else f"{seconds:.1f} seconds"


def number(value: float) -> str:
    return f"{value:,.0f}"


def counted(value: float, noun: str) -> str:
    return f"{number(value)} {noun}{'' if value == 1 else 's'}"


def percent(share: float) -> str:
    """Never 0% for a few, nor 100% for nearly all."""
    if share in (0, 1):
        return f"{share:.0%}"
    return "<0.1%" if share < 0.001 else f"{min(share, 0.999):.1%}"


def prose(text: str) -> Markup:
    """Escaped text, with flags and what stands between backticks set as code."""
    pieces = _CODE.split(text)
    code = Markup("<code>{}</code>")
    return Markup().join(code.format(p.strip("`")) if i % 2 else p for i, p in enumerate(pieces))
