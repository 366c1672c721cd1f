"""Whether each syllable is one that its language has.

What a transcript spells illegally gets a finding and no reading, so every reading must be legal.
"""

import pandas as pd

from tonemill.lexicons.languages import LANGUAGES
from tonemill.lexicons.sandhi.hakka import CHANGES
from tonemill.lexicons.syllable import NEUTRAL_TONE


def with_legality(rows: pd.DataFrame) -> pd.DataFrame:
    """Add the columns that the rules on readings compare. `rows` must have a `lang`."""
    keys = ["lang", "reading", "surface_tone"]
    kinds = rows.loc[rows["lang"].isin(LANGUAGES) & rows["reading"].notna(), keys].drop_duplicates()
    verdicts = [_judge(*kind) for kind in kinds.fillna("").itertuples(index=False)]
    verdicts_by_kind = pd.DataFrame(
        verdicts, kinds.index, ["legal_letters", "legal_tone", "legal_surface_tone"], object
    )
    letters = rows["initial"] + rows["final"]
    return rows.assign(
        reading_by_parts=letters + rows["tone"].fillna(""),
        surface_by_parts=(letters + rows["surface_tone"].fillna("")).where(rows["surface"].notna()),
    ).merge(kinds.join(verdicts_by_kind), "left", keys)


def _judge(lang: str, reading: str, surface_tone: str) -> tuple[bool, bool, bool]:
    language = LANGUAGES[lang]
    if language.family == "phones":
        return True, True, True
    grammar, (initial, final, tone) = language.grammar, language.split(reading)
    # Sandhi gives a few tones that no word has on its own.
    spoken = {"", NEUTRAL_TONE, *grammar.tones, *(change.to for change in CHANGES.get(lang, ()))}
    return initial + final in grammar.bases, tone in grammar.tones_of(final), surface_tone in spoken
