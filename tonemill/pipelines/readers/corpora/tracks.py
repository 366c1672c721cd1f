"""Timed transcripts in one shape, and which of their tiers become rows."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from tonemill.pipelines.readers.corpora.entry import Entry
from tonemill.pipelines.readers.corpora.manifest import COLUMNS
from tonemill.pipelines.readers.sheets import find_columns
from tonemill.schemas.errors import DataError, place
from tonemill.schemas.findings import source as codes

_PAUSES = {"", "sil", "sp", "<sil>", "<p:>", "<eps>", "#", "_"}
_ROUNDING = 0.002  # Seconds.
_ROLES = {
    role: set(names.split())
    for role, names in {
        "text": "utterance utterances sentences default tx ortho orthography ort ipu ipus 語句",
        "words": "word words 詞",
        "phones": "phone phones phoneme phonemes segments mau 音素",
        "other": "note notes comment comments translation ft gloss ref pos syllable syllables "
        "tone tones break breaks findings noise silences english mandarin "
        "備註 註解 翻譯 華語 華文 國語 中文 英文 英語 音節 聲調",
    }.items()
}


class Cue(NamedTuple):
    start: float
    end: float
    text: str
    line: int | None = None
    fault: str = ""


@dataclass
class Track:
    """A tier, or what one speaker says."""

    name: str
    cues: list[Cue] = field(default_factory=list)
    speaker: str = ""
    is_dependent: bool = False
    """It annotates another tier."""


@dataclass
class Transcript:
    tracks: list[Track]
    media: list[str] = field(default_factory=list)
    """What the file itself calls its recording."""


def has_utterances(transcript: Transcript) -> bool:
    """False if it is blank, or has only words and phones as an aligner's output does."""
    return bool(_transcript_tracks(_labelled(transcript)))


def track_entries(transcript: Transcript, name: str, wanted: str | None) -> list[Entry]:
    """A row for each labelled stretch of the transcript tiers, in order of time."""
    tracks = _labelled(transcript)
    chosen = _named(transcript.tracks, wanted, name) if wanted else _transcript_tracks(tracks)
    if not chosen:
        return _joined_words(tracks, name)
    others = [track for track in tracks if not any(track is one for one in chosen)]
    entries = [entry for track in chosen for entry in _entries(track, others, name)]
    return sorted(entries, key=lambda entry: entry.start or 0)


def _labelled(transcript: Transcript) -> list[Track]:
    return [track for track in transcript.tracks if any(map(_is_spoken, track.cues))]


def _parsed_name(track: Track) -> tuple[str, str, str]:
    """What the tier holds, whose it is and its bare name, from `tx@Mei` or `Mei - words`."""
    kind, _, owner = track.name.partition("@")
    if " - " in kind:
        owner, _, kind = kind.rpartition(" - ")
    owner, kind = track.speaker or owner.strip(), kind.strip()
    known = [role for role, names in _ROLES.items() if kind.lower() in names]
    known += find_columns([kind], {role: COLUMNS[role] for role in ("text", "romanization")})
    if known or track.is_dependent:
        return (known[0] if known else "other"), owner, kind
    return "speaker", owner or track.name.strip(), kind


def _named(tracks: Sequence[Track], wanted: str, name: str) -> list[Track]:
    names = {part.strip().lower() for part in wanted.split(",")} | {wanted.lower()}
    chosen = [t for t in tracks if {t.name.lower(), _parsed_name(t)[2].lower()} & names]
    if not chosen:
        present = ", ".join(track.name for track in tracks)[:300]
        raise DataError(f"{name} has no tier that ingest.tiers names. It has: {present}.")
    return chosen


def _transcript_tracks(tracks: Sequence[Track]) -> list[Track]:
    """Tiers named as text, else those named for a speaker, else the romanization."""
    for role in ("text", "speaker", "romanization"):
        if chosen := [track for track in tracks if _parsed_name(track)[0] == role]:
            return chosen
    return []


def _joined_words(tracks: Sequence[Track], name: str) -> list[Entry]:
    for role in ("words", "phones"):
        entries = [
            Entry(name, " ".join(c.text.strip() for c in sorted(track.cues) if _is_spoken(c)))
            for track in tracks
            if _parsed_name(track)[0] == role
        ]
        if entries:
            return entries
    return [Entry(name)]


def _is_spoken(cue: Cue) -> bool:
    return bool(cue.fault) or cue.text.strip().lower() not in _PAUSES


def _entries(track: Track, others: Sequence[Track], name: str) -> Iterator[Entry]:
    _, speaker, _ = _parsed_name(track)
    companions = [
        (role, kind, {_times(cue): cue.text for cue in other.cues})
        for other in others
        for role, owner, kind in [_parsed_name(other)]
        if owner in ("", speaker) and role not in ("words", "phones")
    ]
    tier = f", tier {track.name!r}" if track.name else ""
    latest: Cue | None = None
    for cue in sorted(filter(_is_spoken, track.cues), key=_times):
        where = f"{place(name, cue.line)}{tier}" + ("" if cue.line else f" at {cue.start:.3f} s")
        entry = Entry(where, _one_line(cue.text), speaker=speaker)
        if cue.fault:
            yield entry.report(codes.BAD_ROW, cue.fault)
            continue
        entry.start, entry.end = cue.start, cue.end
        for role, kind, texts in companions:
            if text := _one_line(texts.get(_times(cue), "")):
                if role == "romanization":
                    entry.romanization = text
                elif kind:
                    entry.extras[kind] = text
        if latest and cue.start < latest.end - _ROUNDING:
            cause = (
                f"this starts at {cue.start:.3f} s, and the one before ends at {latest.end:.3f} s"
            )
            entry.report(codes.OVERLAPPING_INTERVALS, cause)
        if latest is None or cue.end > latest.end:
            latest = cue
        yield entry


def _times(cue: Cue) -> tuple[float, float]:
    return round(cue.start, 3), round(cue.end, 3)


def _one_line(text: str) -> str:
    return re.sub(r"[\r\n]+", " ", text.strip())
