"""Manifests with named columns: delimited text, spreadsheets and JSON."""

import json
import re
from collections.abc import Iterator, Mapping
from functools import lru_cache
from itertools import chain, islice

from tonemill.pipelines.readers.corpora.entry import Entry, Reading, beside
from tonemill.pipelines.readers.decoding import decode_text, read_document
from tonemill.pipelines.readers.paths import is_audio
from tonemill.pipelines.readers.sheets import (
    Aliases,
    Sheet,
    find_columns,
    read_sheet,
    trimmed,
)
from tonemill.schemas.errors import DataError, place
from tonemill.schemas.findings import source as codes

COLUMNS: Aliases = {
    column: aliases.split()
    for column, aliases in {
        "id": "utterance_id utt_id utt uid key 編號 编号 序號 序号",
        "audio": "audio_filepath audio_path audio_file wav wav_path wav_filename path file_path "
        "file_name file recording 音檔 音檔名 音檔名稱 音檔路徑 語音檔 錄音檔 錄音 檔名 檔案 路徑 "
        "音频 音频文件 文件名",
        "text": "transcript transcription sentence hanzi hanji han hanlo normalized_text "
        "漢字 漢羅 漢羅台文 台文 臺文 台語漢字 客語漢字 文本 文字 逐字稿 句子 例句 內容 汉字 内容 "
        "台語 臺語 客語",
        "romanization": "romanisation roman lomaji tailo tâi-lô poj pinyin pfs "
        "羅馬字 台羅 臺羅 白話字 拼音 客語拼音 音讀 標音 罗马字",
        "speaker": "speaker_id speaker_name spk spk_id client_id "
        "語者 發音人 說話人 說話者 講者 语者 发音人 说话人",
        "lang": "language 語言 语言",
        "start": "start_time start_s start_sec start_seconds start_ms begin begin_time begin_ms "
        "begin_time_ss.msec tmin xmin offset 開始 開始時間 起始時間 开始 开始时间",
        "end": "end_time end_s end_sec end_seconds end_ms end_time_ss.msec "
        "stop stop_time tmax xmax 結束 結束時間 结束 结束时间",
        "duration": "duration_s duration_sec duration_seconds duration_ms 長度 時長 时长",
        "split": "subset partition",
    }.items()
}
_CONTENT = ("audio", "text", "romanization")
_TIMES = ("start", "end", "duration")
_IN_MILLISECONDS = re.compile(r"[(\[（]\s*(ms|msec|毫秒)\s*[)\]）]|ms$", re.IGNORECASE)
_ROWS_TO_FIND_AUDIO = 20


def open_manifest(name: str, reading: Reading) -> Sheet:
    path, encoding = reading.path(name), reading.settings.encoding
    return read_sheet(path, COLUMNS, [_CONTENT], encoding, name=name, lenient=True)


def manifest_entries(first: Sheet, name: str, reading: Reading) -> Iterator[Entry]:
    """A workbook goes on in each later worksheet that has the same known columns as its first."""
    yield from _sheet_entries(first, name, beside(name), reading)
    for sheet in first.following:
        if COLUMNS.keys() & sheet.columns == COLUMNS.keys() & first.columns:
            yield from _sheet_entries(sheet, sheet.named(name), beside(name), reading)


def _sheet_entries(sheet: Sheet, name: str, folder: str, reading: Reading) -> Iterator[Entry]:
    top = list(islice(sheet.records, _ROWS_TO_FIND_AUDIO))
    # Under a header that no alias covers, a file's suffix still gives the column away.
    paths = (
        c for row in top for c, cell in row.fields.items() if c not in COLUMNS and is_audio(cell)
    )
    audio_column = None if "audio" in sheet.columns else next(paths, None)
    for line, fields, surplus in chain(top, sheet.records):
        if audio_column:
            fields["audio"] = fields.pop(audio_column, "")
        entry = entry_from(_with_units(fields, sheet.headers), place(name, line), reading, folder)
        yield with_surplus(entry, surplus)


def with_surplus(entry: Entry, surplus: list[str]) -> Entry:
    if surplus:
        entry.report(
            codes.BAD_ROW,
            f"the row has more cells than the header, from {' '.join(surplus)[:40]!r} on. "
            "Put quotes round a cell that holds the separator",
        )
    return entry


def json_entries(name: str, reading: Reading) -> Iterator[Entry]:
    """An object on each line, or one array of them."""
    lines = ((n, line) for n, line in reading.lines(name) if not line.startswith(("#", "//")))
    names_audio = False
    for index, (number, line) in enumerate(lines):
        if index == 0 and line.startswith("["):
            yield from _array_entries(name, reading)
            return
        try:
            fields = _fields(_parsed(re.sub(r",\s*}$", "}", line.removesuffix(","))))
        except ValueError as error:
            yield Entry(place(name, number)).report(codes.BAD_ROW, _json_fault(error))
            continue
        names_audio = names_audio or "audio" in fields
        fields = {"audio": "", **fields} if names_audio else fields
        yield entry_from(fields, place(name, number), reading, beside(name))


def entry_from(fields: dict[str, str], where: str, reading: Reading, folder: str) -> Entry:
    """Take the known columns out of `fields`. What is left is carried through."""
    entry = Entry(where, extras=fields)
    for column in ("id", "speaker", "lang", "split"):
        setattr(entry, column, fields.pop(column, ""))
    if "audio" in fields and not fields.keys() & {"text", "romanization"}:
        others = ", ".join(column for column in fields if column != "audio")[:200]
        cause = f"no column is named `text`{others and f'. The others are: {others}'}"
        entry.report(codes.MISSING_TRANSCRIPT, cause)
    entry.text = fields.pop("text" if "text" in fields else "romanization", "")
    entry.romanization = fields.pop("romanization", "")
    if "audio" in fields:
        folders = [] if folder == "." else [folder]
        entry.locate_audio(fields.pop("audio"), reading, *folders)
        entry.start = entry.seconds("start", fields.pop("start", ""))
        entry.end = entry.seconds("end", fields.pop("end", ""))
        if entry.start is not None and entry.end is None:
            duration = entry.seconds("duration", fields.pop("duration", ""))
            entry.end = None if duration is None else entry.start + duration
    return entry


def _with_units(fields: dict[str, str], headers: Mapping[str, str]) -> dict[str, str]:
    """Move `ms` from a header such as `start_ms` to its cell."""
    for column in _TIMES:
        is_bare = fields.get(column, "")[-1:].isdigit()
        if is_bare and _IN_MILLISECONDS.search(headers.get(column, "")):
            fields[column] += " ms"
    return fields


def _array_entries(name: str, reading: Reading) -> Iterator[Entry]:
    text = decode_text(read_document(reading.path(name), name), name, reading.settings.encoding)
    try:
        items = _parsed(text)
    except ValueError as error:
        line = getattr(error, "lineno", None)
        raise DataError(f"{place(name, line)}: {_json_fault(error)}.") from None
    for number, item in enumerate(items if isinstance(items, list) else [], 1):
        where = f"{name}, item {number}"
        try:
            yield entry_from(_fields(item), where, reading, beside(name))
        except ValueError as error:
            yield Entry(where).report(codes.BAD_ROW, _json_fault(error))


def _parsed(text: str) -> object:
    try:
        # Numbers stay as written, and so does NaN, which pandas makes of the language `nan`.
        return json.loads(text, parse_int=str, parse_float=str, parse_constant=str, strict=False)
    except RecursionError:
        raise ValueError("it is nested too deeply") from None


def _json_fault(error: ValueError) -> str:
    cause = (
        f"{error.msg}: column {error.colno}" if isinstance(error, json.JSONDecodeError) else error
    )
    return f"this is not a row of JSON ({cause})"


def _fields(item: object) -> dict[str, str]:
    if not isinstance(item, dict):
        raise ValueError("it is no object")
    columns = _json_columns(tuple(item))
    fields = {columns.get(key, key): value for key, value in item.items()}
    if isinstance(audio := fields.get("audio"), dict):  # As Hugging Face datasets have it.
        fields["audio"] = audio.get("path")
    if fields.get("lang") != "NaN":
        fields = {key: None if value == "NaN" else value for key, value in fields.items()}
    texts = {_as_text(key): _as_text(value) for key, value in fields.items() if key.strip()}
    return _with_units(texts, {column: key for key, column in columns.items()})


@lru_cache(maxsize=32)
def _json_columns(keys: tuple[str, ...]) -> Mapping[str, str]:
    return {keys[index]: column for column, index in find_columns(keys, COLUMNS).items()}


def _as_text(value: object) -> str:
    if value is None:
        return ""
    text = value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
    return trimmed(re.sub("[\ud800-\udfff\0]", "\ufffd", text))
