"""The Ministry of Education's Taigi dictionary, whose files refer to each other by 主編碼."""

import re
from collections import defaultdict
from collections.abc import Iterator

import msgspec

from tonemill.pipelines.lexicon_import.listings import (
    Example,
    Format,
    Item,
    Listing,
    Reader,
    Refusal,
    Respelling,
    Table,
    by_accent,
    class_tags,
    each_reading,
)
from tonemill.pipelines.readers.sheets import Record
from tonemill.pipelines.user_lexicons.rows import parts
from tonemill.schemas.errors import DataError, UsageError

SOURCE = "MOE Taigi dictionary"

_CLASSES = dict(enumerate("介 代 名 位 助 形 時 副 動 連 量 嘆 態 疑 數 數量".split(), 1))
_NOTE = re.compile("[(（][^)）]*[)）]")
_PLACES = {"nan": ("高雄", "臺南"), "nan-north": ("臺北",)}
"""Of the ten places in the dialect tables, those that speak each accent."""


def _headwords(table: Table) -> Iterator[Item]:
    tags = _tags(table)
    for line, fields, _ in table.records:
        listing = Listing(line, fields["詞目"], "", tags[fields["主編碼"]])
        yield from each_reading(listing, _readings(fields["音讀"], table))


def _readings(cell: str, table: Table) -> list[str]:
    return [
        form for accent in by_accent(parts(cell), table.language) for form in parts(accent, "、()")
    ]


def _tags(table: Table) -> defaultdict[str, tuple[str, ...]]:
    tags: defaultdict[str, tuple[str, ...]] = defaultdict(tuple)
    for _, fields, _ in table.others.get(SENSES, ()):
        code = fields["詞性代號"]
        tags[fields["主編碼"]] += class_tags(
            _CLASSES.get(int(code), "") if code.isdecimal() else ""
        )
    return tags


def _words_by_code(table: Table) -> dict[str, str]:
    if HEADWORDS not in table.others:
        raise UsageError(
            f"{table.path} names its words by their number in 詞目總檔.csv. "
            "Give that file in the same call."
        )
    return {fields["主編碼"]: fields["詞目"] for _, fields, _ in table.others[HEADWORDS]}


def _unknown_code(line: int | None, word: str, reading: str, code: str) -> Refusal:
    return Refusal(line, word, reading, "no such headword", f"詞目總檔.csv has no 主編碼 {code}")


def _other_readings(table: Table) -> Iterator[Item]:
    words = _words_by_code(table)
    for line, fields, _ in table.records:
        code, readings = fields["主編碼"], _readings(fields["又音"], table)
        if code in words:
            yield from each_reading(Listing(line, words[code], ""), readings)
        else:
            yield _unknown_code(line, "", fields["又音"], code)


def _senses(table: Table) -> tuple[()]:
    """Their word classes are read with the headwords."""
    _words_by_code(table)
    return ()


def _examples(table: Table) -> Iterator[Item]:
    return (Example(fields["例句"], fields["例句標音"]) for _, fields, _ in table.records)


def _local_forms(table: Table, record: Record) -> list[str]:
    cells = (record.fields[place] for place in _PLACES[table.language.code])
    forms = dict.fromkeys(form for cell in cells for form in parts(_NOTE.sub("", cell), ",;"))
    return [form for form in forms if form not in ("x", "暫無資料")]


def _local_words(table: Table) -> Iterator[Item]:
    """A form that has no characters is entered under its romanization."""
    for record in table.records:
        for form in _local_forms(table, record):
            word, reading = (*form.split(maxsplit=1), form)[:2]
            yield Listing(record.line, word, reading, glosses=(record.fields["詞目"],))


def _local_readings(table: Table) -> Iterator[Item]:
    for record in table.records:
        character = _NOTE.sub("", record.fields["字目"])
        yield from (Listing(record.line, character, form) for form in _local_forms(table, record))


def _private_use(table: Table) -> Iterator[Item]:
    for line, fields, _ in table.records:
        code, character = fields["造字碼"], fields["對應字"]
        if re.fullmatch("[Ee][0-9A-Fa-f]{3}|[Ff][0-8][0-9A-Fa-f]{2}", code) and character:
            yield Respelling(chr(int(code, 16)), character)
        else:
            yield Refusal(line, code, "", "not a private-use code with its character")


def _variants(table: Table) -> Iterator[Item]:
    """A variant that is a headword itself, or has two standard forms, is safer left as it is."""
    words = _words_by_code(table)
    standards = defaultdict(set)
    for _, fields, _ in table.records:
        code, variant = fields["主編碼"], fields["異用字"]
        if code in words:
            standards[variant].add(words[code])
        else:
            yield _unknown_code(None, variant, "", code)
    headwords = set(words.values())
    for variant, forms in standards.items():
        if variant in headwords or len(forms) > 1 or len(variant) == 1:
            detail = f"a variant of {'、'.join(sorted(forms))}"
            yield Refusal(None, variant, "", "a variant that may be another word", detail)
        else:
            yield Respelling(variant, forms.pop())


def variant_records(text: str, name: str) -> list[Record]:
    """The rows that x-異用字.json would have as a sheet."""
    try:
        variants = msgspec.json.decode(text, type=dict[str, list[str]])
    except msgspec.DecodeError as error:
        raise DataError(f"{name} is not a list of variants like x-異用字.json: {error}.") from None
    pairs = ((code, word) for code, words in variants.items() for word in words)
    return [Record(0, {"主編碼": code, "異用字": word}, []) for code, word in pairs]


def _format(columns: str, read: Reader) -> Format:
    return Format(SOURCE, tuple(columns.split()), "nan.*", read, "tailo")


HEADWORDS = _format("主編碼 詞目 音讀", _headwords)
SENSES = _format("主編碼 詞性代號 釋義", _senses)
VARIANTS = _format("主編碼 異用字", _variants)
FORMATS = (
    HEADWORDS,
    SENSES,
    VARIANTS,
    _format("主編碼 又音", _other_readings),
    _format("例句 例句標音", _examples),
    _format("方言差編碼 詞目 臺北 臺南 高雄", _local_words),
    _format("方言差編碼 字目 臺北 臺南 高雄", _local_readings),
    _format("造字碼 對應字", _private_use),
    _format("詞性代號 正確", lambda table: ()),
)
