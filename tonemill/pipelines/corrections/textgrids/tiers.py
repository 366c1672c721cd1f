"""Finding our tiers in a TextGrid that a person or a script has rearranged."""

import unicodedata
from collections.abc import Mapping, Sequence
from difflib import SequenceMatcher

from tonemill.lexicons.languages import LANGUAGES
from tonemill.pipelines.corrections.textgrids.labels import RESPELLED, TIERS, Labels, tiers_of
from tonemill.pipelines.readers.praat import Grid, Interval, Tier, overlaps
from tonemill.schemas.errors import DataError
from tonemill.schemas.utterance import SILENCE

Tiers = Mapping[str, list[Interval]]

_PAUSES = frozenset({SILENCE, "sp", "<eps>"})  # As other aligners write them.
_SPELLINGS = frozenset({"raw", *(s.name for lang in LANGUAGES.values() for s in lang.schemes)})
_RENAMED = 0.6  # The share of its labels by which a tier is known under another name.


def tier_named(grid: Grid, name: str) -> Tier | None:
    found = [tier for tier in grid.tiers if _name(tier) == name]
    if len(found) > 1:
        raise DataError(f"two tiers are called `{name}`")
    return found[0] if found else None


def drawn_tiers(grid: Grid, exported: Labels, duration: float) -> Tiers:
    """The labelled intervals of each of our tiers that is there. The user's own are passed over."""
    labels = {tier.name: _texts(tier) for tier in tiers_of(exported, duration)}
    ours = {name: tier for name in TIERS if (tier := tier_named(grid, name)) is not None}
    for tier in grid.tiers:
        if _name(tier) in TIERS or tier.is_points:
            continue
        if name := RESPELLED if _name(tier) in _SPELLINGS else _former_name(tier, labels, ours):
            ours.setdefault(name, tier)
    if not ours.keys() & set(TIERS):
        raise DataError(f"it has none of the tiers {', '.join(TIERS)}")
    pauses = _PAUSES - {syllable.text for syllable in exported.syllables}
    return {name: _labelled(tier, pauses, duration) for name, tier in ours.items()}


def _former_name(
    tier: Tier, exported: Mapping[str, Sequence[str]], present: Mapping[str, Tier]
) -> str | None:
    """The missing tier whose labels this one has. A copy of a tier that is there has none."""
    texts = _texts(tier)
    likeness = {
        name: SequenceMatcher(None, labels, texts, autojunk=False).ratio()
        for name, labels in exported.items()
    }
    best = max(likeness, key=lambda name: (likeness[name], name not in present))
    return best if likeness[best] >= _RENAMED and best not in present else None


def _labelled(tier: Tier, pauses: frozenset[str], duration: float) -> list[Interval]:
    if tier.is_points:
        raise DataError(f"`{tier.name}` has to be an interval tier")
    for _, later in overlaps(tier):
        raise DataError(f"intervals overlap on the tier `{tier.name}` at {later.start:.3f} s")
    return [
        Interval(max(start, 0), min(end, duration), label)
        for start, end, text in sorted(tier.intervals)
        if (label := _cleaned(text)) and label.casefold() not in pauses and end > start
    ]


def _texts(tier: Tier) -> list[str]:
    labels = (_cleaned(interval.text) for interval in tier.intervals)
    return [label for label in labels if label and label not in _PAUSES]


def _cleaned(label: str) -> str:
    return unicodedata.normalize("NFC", label).strip()


def _name(tier: Tier) -> str:
    return tier.name.strip().casefold()
