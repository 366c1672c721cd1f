"""The formats that have a word and its readings on one row."""

import re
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
)
from tonemill.pipelines.user_lexicons.rows import RowError, parts, read_row
from tonemill.pipelines.user_lexicons.sheets import TAGS_BY_LOWER_CASE


def _moe_hakka(table: Table) -> Iterator[Item]:
    """Four dialects also have words of their own, one a line, beside the headword."""
    dialect = table.language.chinese_name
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
    """A sheet such as `--lexicon` takes, whose bad rows are set aside."""
    language = table.language
    for record in table.records:
        line, word, reading = record.line, record.fields["word"], record.fields.get("reading", "")
        try:
            row = read_row(record, language, language.code, str(table.path))
        except RowError as error:
            yield Refusal(line, word, reading, "a faulty row", str(error))
            continue
        if row is None:
            yield Refusal(line, word, reading, "another language", record.fields["lang"])
            continue
        if row.standard:
            yield Respelling(row.word, row.standard)
        if row.readings or not row.standard:
            tags = filter(None, (TAGS_BY_LOWER_CASE.get(tag.lower()) for tag in row.tags))
            listing = Listing(line, row.word, "", tuple(tags), row.glosses, row.uses)
            yield from each_reading(listing, row.readings)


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
