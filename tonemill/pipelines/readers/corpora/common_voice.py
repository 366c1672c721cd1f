"""A Common Voice release, or one of its sheets."""

import re
from collections.abc import Iterator

from tonemill.pipelines.readers.corpora.entry import Entry, Reading, beside
from tonemill.pipelines.readers.corpora.manifest import entry_from, open_manifest, with_surplus
from tonemill.pipelines.readers.sheets import Sheet, find_columns
from tonemill.pipelines.seen import Seen
from tonemill.schemas.errors import place

_OWN_HEADERS = dict.fromkeys(("client_id", "path", "sentence"), ())
_SPLITS = ("train", "dev", "test")
# Taigi sentences end in their reading, or in several with bars between.
_WITH_READING = re.compile(
    r"(.*[^\x00-\u2e7f].*?)[(（]([^()（）\u3400-\u9fff]{1,2000})[)）]\W{0,3}"
)
_LONGEST_SENTENCE = 2000


def is_release(reading: Reading) -> bool:
    sheets = (reading.path(f"{name}.tsv") for name in ("validated", *_SPLITS))
    return reading.path("clips").is_dir() and any(sheet.is_file() for sheet in sheets)


def is_release_sheet(sheet: Sheet) -> bool:
    return len(find_columns(list(sheet.headers.values()), _OWN_HEADERS)) == len(_OWN_HEADERS)


def release_entries(reading: Reading) -> Iterator[Entry]:
    """Every validated clip, with the split that the release gives it."""
    listed = Seen()
    for name in (*_SPLITS, "validated"):
        if reading.path(f"{name}.tsv").is_file():
            for entry in clip_entries(f"{name}.tsv", reading):
                if not entry.audio or listed.earlier(entry.audio, name) in (None, name):
                    entry.split = name if name in _SPLITS else ""
                    yield entry


def clip_entries(name: str, reading: Reading) -> Iterator[Entry]:
    for line, fields, surplus in open_manifest(name, reading).records:
        audio = fields.pop("audio", "")
        entry = entry_from(fields, place(name, line), reading, beside(name))
        entry.locate_audio(audio, reading, beside(name, "clips"), beside(name))
        if not reading.settings.lang:
            entry.lang = entry.lang or fields.get("locale", "")
        is_taigi = fields.get("locale", reading.settings.lang).startswith("nan")
        if is_taigi and len(entry.text) < _LONGEST_SENTENCE:
            _part_reading(entry)
        yield with_surplus(entry, surplus)


def _part_reading(entry: Entry) -> None:
    parts = _WITH_READING.fullmatch(entry.text)
    if parts and re.search("[A-Za-z]", parts[2]):
        entry.text = parts[1].strip()
        entry.romanization = re.split("[|｜]", parts[2])[0].strip()
