"""SRT and WebVTT."""

import html
import re
from collections.abc import Iterable

from tonemill.pipelines.readers.corpora.tracks import Cue, Track, Transcript
from tonemill.pipelines.readers.times import parse_seconds

_TIMING = re.compile(r"\s*(\d\S{0,40}?)\s*-->\s*(\S*)|.*-->")
_NO_CUE = re.compile(r"(WEBVTT|NOTE|STYLE|REGION)(\s|$)")
_VOICE = re.compile(r"<v(?:\.[^\s<>]{1,200})?\s([^<>]{1,200})>")
_RUBY_TEXT = re.compile(r"<r[tp]\b[^<>]{0,200}>[^<]*")
_MARKUP = re.compile(
    r"</?(?:[biuscv]|font|lang|ruby|r[tp])\b[^<>]{0,200}>|<\d[\d:.]{0,20}>|\{\\[^{}]{0,200}\}",
    re.IGNORECASE,
)


def parse_subtitles(lines: Iterable[str]) -> Transcript:
    """A track for each voice. A cue starts at its timing, even with no blank line before it."""
    cues: list[tuple[int, re.Match[str], list[str]]] = []
    stray: list[str] = []  # Lines after a blank one: a cue's id, or more of its text.
    state = "between"
    for number, line in enumerate(map(str.strip, lines), 1):
        if not line:
            state = "between"
        elif state == "between" and _NO_CUE.match(line):
            state = "note"
        elif timing := _TIMING.match(line):
            if cues:
                text = cues[-1][2]
                if state == "cue" and text and text[-1].isdecimal():
                    text.pop()
                text += stray[:-1] if state == "stray" or not _is_text(stray) else stray
            cues.append((number, timing, []))
            state, stray = "cue", []
        elif state == "cue":
            cues[-1][2].append(line)
        elif state != "note":
            state = "stray"
            stray.append(line)
    if cues:
        cues[-1][2].extend(stray if _is_text(stray) else stray[:-1])
    tracks: dict[str, Track] = {}
    for number, timing, text in cues:
        voices = {voice.strip() for voice in _VOICE.findall(" ".join(text))}
        voice = html.unescape(voices.pop()) if len(voices) == 1 else ""
        tracks.setdefault(voice, Track("", speaker=voice)).cues.append(_cue(number, timing, text))
    return Transcript(list(tracks.values()))


def _is_text(lines: list[str]) -> bool:
    return bool(lines) and not lines[-1].isdecimal()


def _cue(line: int, timing: re.Match[str], lines: list[str]) -> Cue:
    text = html.unescape(_MARKUP.sub("", _RUBY_TEXT.sub("", " ".join(lines))))
    try:
        return Cue(
            parse_seconds(timing[1] or timing[0]), parse_seconds(timing[2] or ""), text, line
        )
    except ValueError as error:
        return Cue(0, 0, text, line, fault=str(error))
