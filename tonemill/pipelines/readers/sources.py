"""Utterances from a source, whichever kind it is: each with its own id and a known language."""

import re
import unicodedata
from collections.abc import Callable, Iterator
from functools import cached_property
from pathlib import Path, PurePosixPath

from tonemill.lexicons.languages import LANGUAGES, find_language
from tonemill.pipelines.readers import limits
from tonemill.pipelines.readers.corpora.entry import Entry, Reading
from tonemill.pipelines.readers.corpora.layouts import source_entries
from tonemill.pipelines.readers.decoding import UNDECODABLE
from tonemill.pipelines.readers.paths import AudioFinder, why_not_a_file, without_suffix
from tonemill.pipelines.seen import Seen
from tonemill.schemas.errors import UsageError
from tonemill.schemas.findings import source as codes
from tonemill.schemas.findings.finding import status_of
from tonemill.schemas.settings.source import IngestSettings
from tonemill.schemas.utterance import Utterance

_ANY_HAKKA = ("hak", "hakka", "客語", "客家話")


def read_source(
    source: Path, settings: IngestSettings, *, transcripts: bool = True
) -> Iterator[Utterance]:
    """Stream the source's rows. A bad row comes with a finding; only a bad source raises.

    `lang` is empty if neither the settings nor any row names a language. Without `transcripts`,
    each recording in a folder is one row, whatever lies beside it.
    """
    if not source.is_dir() and (fault := why_not_a_file(source)):
        raise UsageError(f"{source} {fault}.")
    root = source if source.is_dir() else source.parent
    reading = Reading(AudioFinder(root), settings, transcripts)
    return _Rows(lambda: source_entries(source, reading), settings.lang).utterances()


class _Rows:
    def __init__(self, entries: Callable[[], Iterator[Entry]], lang: str) -> None:
        self._entries = entries
        self._lang = lang
        self._ids = Seen()
        self._copies: dict[str, int] = {}

    def utterances(self) -> Iterator[Utterance]:
        for number, entry in enumerate(self._entries(), 1):
            _check_times(entry)
            _check_text(entry)
            name, lang = self._unique_id(entry, number), self._language(entry)
            start = entry.start or 0.0
            yield Utterance(
                id=name,
                source_id=name,
                lang=lang,
                text_raw=entry.text,
                speaker=entry.speaker or None,
                audio=entry.audio or None,
                offset=start,
                duration=None if entry.end is None else round(entry.end - start, 9),
                given_romanization=entry.romanization or None,
                split=entry.split or None,
                extras=entry.extras,
                findings=tuple(entry.findings),
            )

    def _unique_id(self, entry: Entry, number: int) -> str:
        wanted = re.sub(r"[\x00-\x1f\x7f]", " ", entry.id or self._made_id(entry, number))
        wanted = wanted[: limits.ID_CHARACTERS]
        if len(entry.id) > limits.ID_CHARACTERS:
            entry.report(codes.BAD_ROW, f"the id is over the limit of {len(wanted):,} characters")
        first = self._ids.earlier(wanted, entry.where)
        if first is None:
            return wanted
        copy = self._copies[wanted] = self._copies.get(wanted, 1) + 1
        while self._ids.earlier(f"{wanted}~{copy}", entry.where) is not None:
            copy += 1
        if entry.id:
            entry.report(codes.DUPLICATE_ID, f"the id {wanted} was first used in {first}")
        return f"{wanted}~{copy}"

    def _made_id(self, entry: Entry, number: int) -> str:
        """From the recording and the start, so that other rows may come and go."""
        is_garbled = any(finding.code == codes.BAD_ROW.name for finding in entry.findings)
        if not entry.stem and (is_garbled or not entry.audio):  # It must not take a good row's id.
            return f"row-{number:06d}"
        stem = entry.stem or _file_stem(entry.audio)
        if not entry.stem and self._shared_stems.get(stem) is not None:
            parts = PurePosixPath(without_suffix(entry.audio)).parts
            stem = "/".join(part for part in parts if part.strip("./") and part[1:] != ":")
        stem = unicodedata.normalize("NFC", stem)  # macOS lists names decomposed.
        if entry.start is None and entry.end is None:
            return stem
        return f"{stem}-{round(1000 * (entry.start or 0)):08d}"

    @cached_property
    def _shared_stems(self) -> Seen:
        """File names that occur in several folders, where an id needs the whole path."""
        first, shared = Seen(), Seen()
        for entry in self._entries():
            stem = _file_stem(entry.audio)
            if first.earlier(stem, entry.audio) not in (None, entry.audio):
                shared.earlier(stem)
        return shared

    def _language(self, entry: Entry) -> str:
        if known := self._known_language(entry.lang):
            return known
        if self._lang == "phones":  # They may be any language's.
            entry.extras["lang"] = entry.lang
        elif entry.lang:
            cause = f"the language {entry.lang[:40]!r} is not one of {', '.join(LANGUAGES)}"
            entry.report(codes.UNKNOWN_LANGUAGE, cause)
        elif self._first_language and status_of(entry.findings) != "rejected":
            entry.report(
                codes.UNKNOWN_LANGUAGE, "the row names no language, and neither does --lang"
            )
        return self._lang or self._first_language

    def _known_language(self, given: str) -> str | None:
        if not given or (given.lower() in _ANY_HAKKA and self._lang.startswith("hak")):
            return self._lang
        language = find_language(given)
        return language.code if language else None

    @cached_property
    def _first_language(self) -> str:
        """A rejected row still needs a language for its words."""
        return next(filter(None, (self._known_language(e.lang) for e in self._entries())), "")


def _file_stem(audio: str) -> str:
    return without_suffix(PurePosixPath(audio).name)


def _check_times(entry: Entry) -> None:
    start, end = entry.start or 0.0, entry.end
    if end is not None and end <= start:
        fault = f"the row ends at {end:g} s, which is not after its start at {start:g} s"
    elif start < 0:
        fault = f"the row starts at {start:g} s, before its recording does"
    elif max(start, end or 0) > 3600 * limits.RECORDING_HOURS:
        fault = f"a time is past the limit of {limits.RECORDING_HOURS} hours. Times are in seconds"
    else:
        return
    entry.report(codes.BAD_ROW, fault)
    entry.start = entry.end = None


def _check_text(entry: Entry) -> None:
    if len(entry.text) > limits.CELL_CHARACTERS:
        cause = f"the transcript is over the limit of {limits.CELL_CHARACTERS:,} characters"
        entry.report(codes.BAD_ROW, cause)
        entry.text = entry.text[:100]
    if any(
        UNDECODABLE in cell for cell in (entry.text, entry.romanization, entry.id, entry.speaker)
    ):
        cause = f"{UNDECODABLE} stands for bytes that are not in the file's encoding"
        entry.report(codes.UNDECODABLE_TEXT, cause)
    explained = (codes.BAD_ROW.name, codes.MISSING_TRANSCRIPT.name)
    if not entry.text and not any(finding.code in explained for finding in entry.findings):
        entry.report(codes.EMPTY_TRANSCRIPT, "the transcript is empty")
