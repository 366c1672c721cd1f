"""Utterances from a source, whichever kind it is."""

from collections.abc import Iterator
from pathlib import Path

from tonemill.pipelines.readers.audio import AUDIO_SUFFIXES
from tonemill.pipelines.readers.decoding import read_lines
from tonemill.pipelines.readers.sheets import read_rows
from tonemill.schemas.errors import DataError, UsageError, place
from tonemill.schemas.findings import source as codes
from tonemill.schemas.settings.source import IngestSettings
from tonemill.schemas.utterance import Utterance


def read_source(source: Path, settings: IngestSettings) -> Iterator[Utterance]:
    """Stream the source's rows. A bad row comes with a finding; only a bad source raises."""
    if not source.exists():
        raise UsageError(f"{source} does not exist.")
    return _folder(source, settings) if source.is_dir() else _manifest(source, settings)


def _manifest(path: Path, settings: IngestSettings) -> Iterator[Utterance]:
    rows = read_rows(path, settings.encoding)
    header = next(rows, None)
    if header is None or not {"text", "audio"} & set(header.cells):
        raise DataError(f"{place(path, 1)}: the header needs the columns `audio` and `text`.")
    for line, cells in rows:
        fields = dict(zip(header.cells, cells, strict=False))
        audio = fields.pop("audio", None)
        name = fields.pop("id", "") or (Path(audio).stem if audio else f"line-{line}")
        start, end = float(fields.pop("start", "") or 0), fields.pop("end", "")
        yield Utterance(
            id=name,
            source_id=name,
            audio=audio,
            offset=start,
            duration=float(end) - start if end else None,
            text_raw=fields.pop("text", ""),
            lang=fields.pop("lang", "") or settings.lang,
            speaker=fields.pop("speaker", "") or None,
            given_romanization=fields.pop("romanization", "") or None,
            split=fields.pop("split", "") or None,
            extras=fields,
        )


def _folder(folder: Path, settings: IngestSettings) -> Iterator[Utterance]:
    for audio in sorted(folder.rglob("*")):
        if audio.suffix.lower() not in AUDIO_SUFFIXES:
            continue
        relative = audio.relative_to(folder)
        name = relative.with_suffix("").as_posix()
        texts = [text for end in (".txt", ".lab") if (text := audio.with_suffix(end)).exists()]
        missing = codes.MISSING_TRANSCRIPT.found(f"{relative} has no .txt or .lab beside it.")
        yield Utterance(
            id=name,
            source_id=name,
            audio=relative.as_posix(),
            lang=settings.lang,
            text_raw=" ".join(read_lines(texts[0], settings.encoding)).strip() if texts else "",
            findings=() if texts else (missing,),
        )
