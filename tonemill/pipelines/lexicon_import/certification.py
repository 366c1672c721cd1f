"""The Hakka Affairs Council's certification lists, whose cells hold several forms each.

In `足球（腳球）【…】`, round brackets hold other words or readings, and square ones South Sixian's.
"""

import re
from collections.abc import Iterator
from itertools import product

from tonemill.lexicons.romanized import scan
from tonemill.pipelines.lexicon_import.listings import (
    OTHER_LANGUAGE,
    Format,
    Item,
    Listing,
    Refusal,
    Table,
    class_tags,
    glosses,
)
from tonemill.pipelines.user_lexicons.rows import parts

_SOUTHERN = re.compile("【([^】]*)】?")
_POSTALVEOLAR = re.compile(r"\b[zcsr]h")
_ENOUGH_TO_TELL = 50  # Rows.
_MOST_CHOICES = 6


def _read(table: Table) -> Iterator[Item]:
    if _is_another_dialect(table):
        yield Refusal(None, "", "", OTHER_LANGUAGE, f"its readings are not {table.language.name}")
        return
    for line, fields, _ in table.records:
        meaning = fields.get("華語詞義") or fields.get("華語詞義/例句", "").partition("\n")[0]
        tags = class_tags(fields.get("詞性1", "") + fields.get("詞性2", ""))
        listing = Listing(line, "", "", tags, glosses(meaning))
        words, southern_words = _forms(re.sub("[/／]", "、", fields["客家語"]))
        readings, southern_readings = _forms(
            re.sub(r"\s+(?=[ˊˇˋ+^])", "", fields["客語標音"]).replace("／", "/")
        )
        common = list(_paired(listing, words, readings or [""]))
        southern = list(_paired(listing, southern_words or words, southern_readings))
        if table.language.code == "hak-nansixian":
            yield from southern + common
        elif southern_words:
            yield from common + southern
        else:
            yield from common
            yield from (
                Refusal(line, s.word, s.reading, "a South Sixian reading") for s in southern
            )


def _is_another_dialect(table: Table) -> bool:
    """A mark stands for another pitch in each dialect, so the wrong list would read smoothly."""
    readings = [fields["客語標音"] for _, fields, _ in table.records[:500]]
    if len(readings) < _ENOUGH_TO_TELL:
        return False
    has_postalveolars = sum(bool(_POSTALVEOLAR.search(r)) for r in readings) > len(readings) / 50
    legal = [bool(p.syllable) for r in readings for p in scan(r, table.language, "pinyin")]
    marks = set(re.findall("[+^]", "".join(readings))) - set(table.language.usual[0].tones_by_sign)
    expected = "rh" in table.language.initials
    return has_postalveolars != expected or bool(marks) or sum(legal) < 0.9 * len(legal)


def _forms(cell: str) -> tuple[list[str], list[str]]:
    """The forms outside square brackets, and those inside."""
    southern = "、".join(_SOUTHERN.findall(cell))
    return parts(_SOUTHERN.sub("", cell), "()（）、"), parts(southern, "()（）、")


def _paired(listing: Listing, words: list[str], readings: list[str]) -> Iterator[Listing]:
    """In order, where they are as many. Otherwise a reading goes with the first word as long."""
    for index, written in enumerate(readings):
        for reading in _alternatives(written, {len(word) for word in words}):
            fitting = [word for word in words if len(word) == _size(reading)] or words or [""]
            word = words[index] if len(words) == len(readings) else fitting[0]
            yield listing._replace(word=word, reading=reading)


def _size(reading: str) -> int:
    return len(re.findall("[a-z]+", reading))


def _alternatives(written: str, sizes: set[int]) -> list[str]:
    """A slash parts whole readings, or else single syllables, as in `lai/nai eˊ`."""
    whole = parts(written)
    choices = [parts(choice) for choice in re.sub(r"\s*/\s*", "/", written).split()]
    if all(_size(reading) in sizes for reading in whole) or len(whole) > _MOST_CHOICES:
        return whole or [""]
    return [" ".join(syllables) for syllables in product(*choices)]


FORMAT = Format("Hakka certification list", ("客家語", "客語標音"), "hak-.*", _read, "pinyin")
