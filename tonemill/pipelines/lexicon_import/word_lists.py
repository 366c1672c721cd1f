"""The formats that have a word and its readings on one row."""

import re
from collections import defaultdict
from collections.abc import Iterator

from tonemill.annotators.text.tags import TAGS
from tonemill.pipelines.lexicon_import.listings import (
    Format,
    Item,
    Listing,
    Refusal,
    Respelling,
    Table,
    by_accent,
    class_tags,
    each_reading,
    glosses,
    parts,
)
from tonemill.pipelines.sheet_writer import from_text

_MOE_DIALECTS = {
    "hak-sixian": "四縣",
    "hak-hailu": "海陸",
    "hak-dabu": "大埔",
    "hak-raoping": "饒平",
    "hak-zhaoan": "詔安",
    "hak-nansixian": "南四縣",
}


def _moe_hakka(table: Table) -> Iterator[Item]:
    """Four dialects also have words of their own, one a line, beside the headword."""
    dialect = _MOE_DIALECTS[table.language.code]
    for line, fields, _ in table.records:
        tags, meanings = class_tags(fields.get("詞性", "")), glosses(fields.get("對應國語", ""))
        listing = Listing(line, fields["詞目"], "", tags, meanings)
        yield from each_reading(listing, _moe_readings(fields.get(f"{dialect}腔音讀", "")))
        related = next((c for c in fields if re.fullmatch(f"{dialect}腔?相關字詞", c)), "")
        words = parts(fields.get(related, ""), "\n")
        readings = parts(fields.get(f"{related}音讀", ""), "\n")
        if len(words) == len(readings):
            for word, reading in zip(words, readings, strict=True):
                yield listing._replace(word=word, reading=reading)
        else:
            yield Refusal(
                line, "、".join(words), "、".join(readings), "words and readings differ in number"
            )


def _moe_readings(cell: str) -> list[str]:
    """Without the labels 文 and 白, for literary and colloquial."""
    return parts(re.sub("[文白又俗]", "\n", cell), "\n/")


def _chhoetaigi(table: Table) -> Iterator[Item]:
    """A list without Han spellings is entered under its romanization."""
    for line, fields, _ in table.records:
        readings = by_accent(parts(fields["KipUnicode"]), table.language)
        others = parts(fields.get("KipUnicodeOthers", ""))
        listing = Listing(line, "", "", glosses=glosses(fields.get("HoaBun", "")))
        if word := fields.get("HanLoTaibunKip") or fields.get("HanLoTaibunPoj"):
            yield from each_reading(listing._replace(word=word), readings + others)
        else:
            yield from (listing._replace(word=form, reading=form) for form in readings + others)


def _taihoa(table: Table) -> Iterator[Item]:
    for line, fields, _ in table.records:
        tags = tuple(tag for tag in parts(fields.get("pos_h", ""), ";") if tag in TAGS)
        listing = Listing(line, fields["台語漢字"], "", tags, glosses(fields["華語對譯"]))
        readings = parts(f"{fields['台語羅馬字']}/{fields.get('台語羅馬字2', '')}", "/,")
        yield from each_reading(listing, by_accent(readings, table.language))


def _faith_hope_love(table: Table) -> Iterator[Item]:
    for line, fields, _ in table.records:
        reading, meanings = fields["FHL_DICT_Numeric"], glosses(fields.get("Hua-gi", ""))
        word = re.sub("[．‧·]", "", fields["Hanzi"])  # The parts of a foreign name.
        yield from each_reading(
            Listing(line, word or reading, "", glosses=meanings), parts(reading)
        )


def _plain(table: Table) -> Iterator[Item]:
    """Two columns, or as many of a `--lexicon` sheet's as it has."""
    for line, fields, surplus in table.records:
        row = defaultdict(str, {column: from_text(cell) for column, cell in fields.items()})
        tags = tuple(tag for tag in parts(row["pos"], ";, ") if tag in TAGS)
        uses = int(row["count"]) if re.fullmatch("[0-9]{1,15}", row["count"]) else 0
        listing = Listing(line, row["word"], "", tags, glosses(row["mandarin"]), uses)
        if surplus:
            yield Refusal(line, row["word"], row["reading"], "more cells than the header")
        elif row["lang"] not in ("", table.language.code, table.language.family):
            yield Refusal(line, row["word"], row["reading"], "another language", row["lang"])
        elif row["word"] and row["standard"] and not row["reading"]:
            yield Respelling(row["word"], row["standard"])
        else:
            yield from each_reading(listing, parts(row["reading"], "/／|;；,，、\n"))


PLAIN = Format("", ("word", "reading"), ".*", _plain)
FORMATS = (
    Format("MOE Hakka dictionary", ("詞目", "四縣腔音讀"), "hak-.*", _moe_hakka, "pinyin-value"),
    Format("ChhoeTaigi", ("DictWordID", "KipUnicode"), "nan.*", _chhoetaigi),
    Format("Taihoa", ("台語羅馬字", "台語漢字", "華語對譯"), "nan.*", _taihoa, "poj-number"),
    Format(
        "FHL Hakka dictionary",
        ("FHL_DICT_Numeric", "Hanzi"),
        "hak-(nan)?sixian",
        _faith_hope_love,
        "pfs-number",
    ),
)
