"""List the transcripts and the recordings apart, so that editing one leaves the other alone."""

import hashlib
import shutil
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

import tonemill
from tonemill.pipelines.context import StageContext, shard_name
from tonemill.pipelines.readers.sources import read_source
from tonemill.pipelines.recipe import VERSION
from tonemill.pipelines.workers import Workers
from tonemill.schemas.errors import DataError
from tonemill.schemas.findings import source as codes
from tonemill.schemas.recording import AudioFile
from tonemill.schemas.utterance import Utterance


def run(context: StageContext, workers: Workers) -> None:
    context.output(VERSION).write_text(_release(), "utf-8")
    _copy_given_files(context)
    source = context.project.source(context.settings)
    root = context.project.audio_root(context.settings)
    rows = (_checked(row, root) for row in read_source(source, context.settings.ingest))
    seen: set[str] = set()
    for number, shard in enumerate(_shards(rows, context.settings.ingest.shard_size)):
        context.write(shard_name(number), shard, "transcripts")
        files = []
        for audio in dict.fromkeys(row.audio for row in shard if row.audio):
            if (root / audio).is_file():
                digest = hashlib.sha256((root / audio).read_bytes()).hexdigest()
                files.append(AudioFile(audio, digest, digest not in seen))
                seen.add(digest)
        context.write(shard_name(number), files, "recordings")


def _shards(rows: Iterator[Utterance], size: int) -> Iterator[list[Utterance]]:
    while shard := list(islice(rows, size)):
        yield shard


def _checked(row: Utterance, root: Path) -> Utterance:
    if row.audio is not None and not (root / row.audio).is_file():
        row = row.with_findings(codes.MISSING_AUDIO.found(f"{row.audio} does not exist."))
    if not row.text_raw and not row.findings:
        row = row.with_findings(codes.EMPTY_TRANSCRIPT.found("The transcript is empty."))
    return row


def _release() -> str:
    """The version, and a digest that also tells apart two installs from different commits."""
    package = Path(tonemill.__file__).parent
    digest = hashlib.sha256()
    for path in sorted(package.rglob("*")):
        if path.is_file() and "__pycache__" not in path.parts:
            digest.update(path.read_bytes())
    return f"tonemill {tonemill.__version__} {digest.hexdigest()[:16]}\n"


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
        folder = context.output(f"interim/given/{kind}")
        folder.mkdir()
        for number, path in enumerate(filter(None, paths)):
            original = project.locate(path, settings)
            if not original.exists():
                raise DataError(f"{original}, which {project.params} names, does not exist.")
            copy = folder / f"{number:03d}" / original.name
            copy.parent.mkdir()
            (shutil.copytree if original.is_dir() else shutil.copyfile)(original, copy)
