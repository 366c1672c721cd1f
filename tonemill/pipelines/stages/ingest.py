"""List the transcripts and the recordings apart, so that editing one leaves the other alone."""

import shutil
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from tonemill.lexicons.languages import LANGUAGES
from tonemill.pipelines.building.recipe import VERSION
from tonemill.pipelines.building.release import release
from tonemill.pipelines.causes import Causes
from tonemill.pipelines.context import StageContext, shard_name
from tonemill.pipelines.hashes import Hashes
from tonemill.pipelines.parallel.workers import Workers
from tonemill.pipelines.readers.audio import AudioError, open_audio
from tonemill.pipelines.readers.paths import HEADERLESS_SUFFIXES, is_audio
from tonemill.pipelines.readers.sources import read_source
from tonemill.pipelines.readers.times import parse_seconds
from tonemill.pipelines.seen import Seen
from tonemill.schemas.errors import DataError, UsageError
from tonemill.schemas.findings import source as codes
from tonemill.schemas.findings.finding import Finding
from tonemill.schemas.recording import Clip
from tonemill.schemas.utterance import Utterance

# A shard takes no further long recording once it has this much of them to decode.
SHARD_BYTES = 16 * 2**20
LONG_RECORDING_BYTES = 2 * 2**20


@dataclass
class _Shard:
    rows: list[Utterance] = field(default_factory=list)
    clips: list[Clip] = field(default_factory=list)
    load: int = 0


def run(context: StageContext, workers: Workers) -> None:
    context.output(VERSION).write_text(f"{release()}\n", "utf-8")
    _copy_given_files(context)
    source = context.project.source(context.settings)
    causes, is_usable = Causes(), False
    with Hashes(context.input("store")) as hashes:
        for number, shard in enumerate(_shards(source, context, hashes)):
            context.write(shard_name(number), shard.rows, "transcripts")
            context.write(shard_name(number), shard.clips, "recordings")
            for row in () if is_usable else shard.rows:
                if is_usable := not (errors := _errors(row, context)):
                    break
                causes.add(errors)
    if not is_usable:
        raise causes.error(source)


def _shards(source: Path, context: StageContext, hashes: Hashes) -> Iterator[_Shard]:
    root, settings = context.project.audio_root(context.settings), context.settings.ingest
    contents, shard = Seen(), _Shard()
    for row in read_source(source, settings):
        if not row.lang:
            raise UsageError(
                f"{source} names no language that tonemill knows. Pass --lang, or give it a "
                f"`lang` column, with one of: {', '.join(LANGUAGES)}."
            )
        try:
            clip, load = _clip(row, root, hashes, contents)
        except OSError as error:
            cause = f"{row.audio} cannot be read: {error.strerror}."
            row, clip, load = row.with_findings(codes.UNREADABLE_AUDIO.found(cause)), None, 0
        if len(shard.rows) == settings.shard_size or (load and shard.load >= SHARD_BYTES):
            yield shard
            shard = _Shard()
        shard.rows.append(row)
        shard.clips += [clip] if clip else []
        shard.load += load
    if shard.rows:
        yield shard


def _clip(row: Utterance, root: Path, hashes: Hashes, contents: Seen) -> tuple[Clip | None, int]:
    """The row's audio, and the bytes of long recording that it adds to the work of decoding."""
    if row.audio is None or any(f.code == codes.MISSING_AUDIO.name for f in row.findings):
        return None, 0
    path = root / row.audio
    status = path.stat()
    digest = hashes.of(path, status)
    first_use = contents.earlier(f"{digest} {HEADERLESS_SUFFIXES.get(path.suffix.lower())}") is None
    clip = Clip(row.id, row.audio, digest, first_use, row.offset, row.duration, _stated_length(row))
    return clip, status.st_size if first_use and status.st_size >= LONG_RECORDING_BYTES else 0


def _stated_length(row: Utterance) -> float | None:
    try:
        return parse_seconds(row.extras.get("duration", "")) if row.duration is None else None
    except ValueError:
        return None


def _errors(row: Utterance, context: StageContext) -> list[Finding]:
    """Why the row is of no use. Only this stage sees both its text and its audio."""
    errors = [finding for finding in row.findings if finding.severity == "error"]
    if errors or row.audio is None:
        return errors
    path = context.project.audio_root(context.settings) / row.audio
    settings = context.settings.acoustics
    try:
        with open_audio(path, settings.channel, settings.raw_rate) as decoder:
            next(decoder.blocks())
    except AudioError as error:
        return [codes.UNREADABLE_AUDIO.found(f"{row.audio} {error.cause}.")]
    return []


def _copy_given_files(context: StageContext) -> None:
    """Copy the user's own files into the project, where DVC notices a change to them."""
    project, settings = context.project, context.settings
    given = {
        "lexicons": settings.normalize.lexicons,
        "text-models": [settings.tag.models],
        "aligner": [settings.train.aligner],
        "corrections": ["corrections"] if project.corrections.is_dir() else [],
    }
    for kind, paths in given.items():
        originals = [project.locate(path) for path in paths if path]
        index = context.output(f"interim/given/{kind}/files.txt")  # DVC warns of an empty folder.
        index.write_text("".join(f"{original.name}\n" for original in originals), "utf-8")
        for number, original in enumerate(originals):
            if not original.exists():
                raise DataError(f"{original}, which {project.params} names, does not exist.")
            copy = context.output(f"interim/given/{kind}/{number:03d}/{original.name}")
            if original.is_dir():
                shutil.copytree(original, copy, ignore=_unwanted, copy_function=shutil.copyfile)
            else:
                shutil.copyfile(original, copy)


def _unwanted(_: str, names: list[str]) -> list[str]:
    """People drop whole exports, recordings and all, into `corrections/`."""
    return [name for name in names if is_audio(name) or name.startswith((".", "~$"))]
