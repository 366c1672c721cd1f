"""Decode each recording once, into the store."""

import hashlib
from collections.abc import Iterator

import msgspec
from msgspec.structs import replace

from tonemill.pipelines import store as store_module
from tonemill.pipelines.context import Shard, StageContext
from tonemill.pipelines.files import read_records
from tonemill.pipelines.readers.audio import read_audio
from tonemill.pipelines.recipe import STORE_MARKER
from tonemill.pipelines.store import Store
from tonemill.pipelines.workers import Workers
from tonemill.schemas.errors import DataError
from tonemill.schemas.findings import source as codes
from tonemill.schemas.recording import ANALYSIS_RATE, AudioFile, Recording
from tonemill.schemas.utterance import Utterance

END_TOLERANCE = 0.1  # Seconds. Times rounded by another tool may overshoot the audio a little.


def run(context: StageContext, workers: Workers) -> None:
    shards = context.shards("recordings")
    workers.each(_decode_shard, shards, context, label="decoding")
    # A recording may serve several shards, so describe them only when all are decoded.
    for shard in shards:
        store = Store.of(context.project)
        files = _files(context, shard)
        context.write(shard, ((f.audio, store.recording(_key(f, context))) for f in files))
    context.output(STORE_MARKER).write_text(f"{store_module.FORMAT}\n", "utf-8")


def with_recordings(context: StageContext, folder: str, shard: Shard) -> Iterator[Utterance]:
    """A text stage's utterances, each joined with what this stage learned of its recording."""
    pairs = read_records(context.shard_file("acoustics", shard), tuple[str, Recording])
    recordings = dict(pairs)
    for utterance in context.read(folder, shard):
        recording = recordings.get(utterance.audio or "")
        yield utterance if recording is None else _joined(utterance, recording)


def _joined(utterance: Utterance, recording: Recording) -> Utterance:
    utterance = utterance.with_findings(*recording.findings)
    if recording.duration is None:
        return utterance
    available = recording.duration - utterance.offset
    wanted = available if utterance.duration is None else utterance.duration
    length = f"{utterance.audio} lasts {recording.duration:.2f} s"
    if available <= 0:
        message = f"The row starts at {utterance.offset:.2f} s, but {length}."
        return utterance.with_findings(codes.EMPTY_SEGMENT.found(message))
    if wanted > available + END_TOLERANCE:
        message = f"The row ends at {utterance.offset + wanted:.2f} s, but {length}."
        utterance = utterance.with_findings(codes.SEGMENT_OUTSIDE_AUDIO.found(message))
    return replace(
        utterance,
        recording=recording.key,
        sample_rate=recording.sample_rate,
        duration=min(wanted, available),
    )


def _files(context: StageContext, shard: Shard) -> list[AudioFile]:
    return read_records(context.shard_file("recordings", shard), AudioFile)


def _key(file: AudioFile, context: StageContext) -> str:
    recipe = msgspec.json.encode([store_module.FORMAT, context.settings.acoustics])
    return hashlib.sha256(file.content_hash.encode() + recipe).hexdigest()[:32]


def _decode_shard(shard: Shard, context: StageContext) -> None:
    store = Store.of(context.project)
    root = context.project.audio_root(context.settings)
    for file in _files(context, shard):
        key = _key(file, context)
        if not file.first_use or store.recording(key):
            continue
        try:
            audio = read_audio(root / file.audio, context.settings.acoustics.channel)
        except DataError as error:
            store.add(key, Recording(findings=(codes.UNREADABLE_AUDIO.found(str(error)),)), None)
        else:
            recording = Recording(key, audio.duration, audio.rate)
            store.add(key, recording, audio.resampled(ANALYSIS_RATE).samples)
