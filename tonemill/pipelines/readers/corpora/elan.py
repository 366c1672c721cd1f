"""ELAN's .eaf files."""

from collections.abc import Mapping
from urllib.parse import unquote
from xml.etree.ElementTree import Element

from tonemill.pipelines.readers.corpora.tracks import Cue, Track, Transcript
from tonemill.pipelines.readers.xml_tree import line_of
from tonemill.schemas.errors import DataError

_LONGEST_CHAIN = 20  # Of references, which a damaged file may tie in a loop.


def parse_elan(root: Element, name: str) -> Transcript:
    if root.tag != "ANNOTATION_DOCUMENT":
        raise DataError(f"{name} is not an ELAN file.")
    # A sound file beside a video is what the annotator listened to.
    media = sorted(
        root.iter("MEDIA_DESCRIPTOR"), key=lambda m: "audio" not in m.get("MIME_TYPE", "")
    )
    origin = (_seconds(media[0].get("TIME_ORIGIN")) if media else None) or 0.0
    slots = {
        slot.get("TIME_SLOT_ID", ""): round(origin + time, 6)
        for slot in root.iter("TIME_SLOT")
        if (time := _seconds(slot.get("TIME_VALUE"))) is not None
    }
    annotations = {a.get("ANNOTATION_ID", ""): a for a in root.iterfind("TIER/ANNOTATION/*")}
    tracks = [
        Track(
            tier.get("TIER_ID", ""),
            _merged([_cue(a, annotations, slots) for a in tier.iterfind("ANNOTATION/*")], tier),
            tier.get("PARTICIPANT", "").strip(),
            is_dependent="PARENT_REF" in tier.attrib,
        )
        for tier in root.iter("TIER")
    ]
    urls = [m.get(key, "") for m in media for key in ("RELATIVE_MEDIA_URL", "MEDIA_URL")]
    return Transcript(tracks, [unquote(url).removeprefix("file://") for url in urls if url])


def _seconds(milliseconds: str | None) -> float | None:
    digits = (milliseconds or "").strip()
    return int(digits) / 1000 if digits.isdecimal() and len(digits) < 15 else None


def _cue(
    annotation: Element, annotations: Mapping[str, Element], slots: Mapping[str, float]
) -> Cue:
    text, line = annotation.findtext("ANNOTATION_VALUE", ""), line_of(annotation)
    timed = annotation
    for _ in range(_LONGEST_CHAIN):
        if "ANNOTATION_REF" in timed.attrib:
            timed = annotations.get(timed.attrib["ANNOTATION_REF"], timed)
    start, end = (slots.get(timed.get(f"TIME_SLOT_REF{n}", "")) for n in (1, 2))
    if start is None or end is None:
        return Cue(0, 0, text, line, fault="the annotation has no times" if text.strip() else "")
    return Cue(start, end, text, line)


def _merged(cues: list[Cue], tier: Element) -> list[Cue]:
    """The parts into which a dependent tier divides one annotation all have its times."""
    merged: list[Cue] = []
    for cue in cues:
        if "PARENT_REF" in tier.attrib and merged and not cue.fault and merged[-1][:2] == cue[:2]:
            merged[-1] = merged[-1]._replace(text=f"{merged[-1].text} {cue.text}")
        else:
            merged.append(cue)
    return merged
