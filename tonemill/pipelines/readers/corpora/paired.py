"""A recording and the transcript file that goes with it."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import islice
from pathlib import PurePosixPath
from typing import TypeVar

from tonemill.pipelines.readers.corpora.elan import parse_elan
from tonemill.pipelines.readers.corpora.entry import Entry, Reading, beside
from tonemill.pipelines.readers.corpora.subtitles import parse_subtitles
from tonemill.pipelines.readers.corpora.tracks import (
    Cue,
    Track,
    Transcript,
    has_utterances,
    track_entries,
)
from tonemill.pipelines.readers.corpora.transcriber import parse_transcriber
from tonemill.pipelines.readers.decoding import decode_text, read_document
from tonemill.pipelines.readers.encodings import (
    UnknownEncodingError,
    detect_encoding,
    is_utf8,
    marked_encoding,
)
from tonemill.pipelines.readers.praat import read_textgrid
from tonemill.pipelines.readers.sheets import trimmed
from tonemill.pipelines.readers.xml_tree import parse_xml
from tonemill.schemas.errors import DataError
from tonemill.schemas.findings import source as codes

TIMED_SUFFIXES = (".eaf", ".trs", ".textgrid", ".srt", ".vtt")
PLAIN_SUFFIXES = (".lab", ".txt")
TRANSCRIPT_SUFFIXES = (*TIMED_SUFFIXES, *PLAIN_SUFFIXES)
"""The best first, for a recording that has several."""

_HTK_LABEL = re.compile(r"\d+\s+\d+\s+(\S+)(?:\s.*)?")
_POOLED_FILES = 200
_POOLED_BYTES = 2**12  # From the start of each.
_XML_PARSERS = {".eaf": parse_elan, ".trs": parse_transcriber}

_Content = TypeVar("_Content")


def suffix_of(name: str) -> str:
    return PurePosixPath(name).suffix.lower()


@dataclass
class Transcripts:
    """The transcript files of one folder."""

    names: Sequence[str]
    reading: Reading

    def entries(self, candidates: Sequence[str], audio: str | None) -> list[Entry]:
        """The rows of the best of one recording's transcripts. It may name the recording itself."""
        name, *rest = sorted(candidates, key=lambda n: TRANSCRIPT_SUFFIXES.index(suffix_of(n)))
        media: list[str] = []
        try:
            if suffix_of(name) in PLAIN_SUFFIXES:
                entries = [Entry(name, self._plain_text(name))]
            else:
                transcript = self._timed(name)
                tiers = self.reading.settings.tiers
                if rest and not tiers and not has_utterances(transcript):
                    return self.entries(rest, audio)
                has_tiers = suffix_of(name) in (".eaf", ".textgrid")
                entries = track_entries(transcript, name, tiers if has_tiers else None)
                media = transcript.media
        except DataError as error:
            entries = [Entry(name).failed(error)]
        audio = audio or self._named_recording(name, media)
        for entry in entries:
            entry.audio = audio or ""
            if audio is None:
                entry.report(codes.MISSING_AUDIO, "no recording has the same name")
        return entries

    def _named_recording(self, name: str, media: Sequence[str]) -> str | None:
        # A path from the annotator's machine rarely survives, but the file's name may.
        paths = [path.replace("\\", "/") for path in media]
        paths += [PurePosixPath(path).name for path in paths]
        found = (self.reading.finder.find(path, beside(name)) for path in paths)
        return next(filter(None, found), None)

    def _timed(self, name: str) -> Transcript:
        if suffix_of(name) == ".textgrid":
            tiers = self._decoded(partial(read_textgrid, self.reading.path(name), name=name)).tiers
            intervals = (tier for tier in tiers if not tier.is_points)
            return Transcript([Track(t.name, [Cue(*i) for i in t.intervals]) for t in intervals])
        if parse := _XML_PARSERS.get(suffix_of(name)):
            data = read_document(self.reading.path(name), name)
            return parse(self._decoded(partial(parse_xml, data, name)), name)
        return parse_subtitles(self._text(name).split("\n"))

    def _plain_text(self, name: str) -> str:
        lines = list(filter(None, map(trimmed, self._text(name).split("\n"))))
        labels = [label[1] for line in lines if (label := _HTK_LABEL.fullmatch(line))]
        if suffix_of(name) == ".lab" and len(labels) == len(lines):
            return " ".join(labels)
        return "\n".join(lines)  # The aligner cuts a long recording at line breaks.

    def _text(self, name: str) -> str:
        data = read_document(self.reading.path(name), name)
        return self._decoded(partial(decode_text, data, name, lenient=True))

    def _decoded(self, read: Callable[[str | None], _Content]) -> _Content:
        """Read a file in its own encoding or, if it does not tell, in that of its neighbours."""
        try:
            return read(self.reading.settings.encoding)
        except UnknownEncodingError:
            return read(self._common_encoding)

    @cached_property
    def _common_encoding(self) -> str | None:
        """One word is too little to tell Big5 from GB18030, but a folder of them is enough."""
        starts = []
        for name in islice(self.names, _POOLED_FILES):
            with suppress(DataError):
                starts.append(read_document(self.reading.path(name), name)[:_POOLED_BYTES])
        unmarked = [start for start in starts if not marked_encoding(start)]
        pooled = b"\n".join([start for start in unmarked if not is_utf8(start)] or unmarked)
        with suppress(UnknownEncodingError):
            return detect_encoding(pooled, "")
        return None
