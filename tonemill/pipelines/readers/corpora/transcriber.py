"""Transcriber's .trs files."""

from collections.abc import Iterator
from itertools import pairwise
from xml.etree.ElementTree import Element

from tonemill.pipelines.readers.corpora.tracks import Cue, Track, Transcript
from tonemill.pipelines.readers.times import parse_seconds
from tonemill.pipelines.readers.xml_tree import line_of
from tonemill.schemas.errors import DataError


def parse_transcriber(root: Element, name: str) -> Transcript:
    if root.tag != "Trans":
        raise DataError(f"{name} is not a Transcriber file.")
    names = {speaker.get("id"): speaker.get("name", "") for speaker in root.iter("Speaker")}
    tracks: dict[str, Track] = {}
    for section in root.iter("Section"):
        if section.get("type") != "nontrans":
            for turn in section.iter("Turn"):
                for key, cue in _cues(turn):
                    track = tracks.setdefault(key, Track("", speaker=names.get(key) or key))
                    track.cues.append(cue)
    return Transcript(list(tracks.values()), list(filter(None, [root.get("audio_filename")])))


def _cues(turn: Element) -> Iterator[tuple[str, Cue]]:
    """What each speaker says between one `Sync` and the next. The text is in elements' tails."""
    speakers = {str(number): key for number, key in enumerate(turn.get("speaker", "").split(), 1)}
    speaker = speakers.get("1", "")
    stretches = [(turn.get("startTime", ""), line_of(turn), {speaker: turn.text or ""})]
    for element in turn:
        if element.tag == "Sync":
            stretches.append((element.get("time", ""), line_of(element), {}))
        elif element.tag == "Who":
            speaker = speakers.get(element.get("nb", ""), "")
        texts = stretches[-1][2]
        texts[speaker] = f"{texts.get(speaker, '')} {element.tail or ''}"
    stretches.append((turn.get("endTime", ""), 0, {}))
    for (start, line, texts), (end, _, _) in pairwise(stretches):
        for key, text in texts.items():
            if words := " ".join(text.split()):
                try:
                    yield key, Cue(parse_seconds(start), parse_seconds(end), words, line)
                except ValueError as error:
                    yield key, Cue(0, 0, words, line, fault=str(error))
