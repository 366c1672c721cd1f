"""Decode each recording once, into the store, and check the sound of each row."""

import hashlib
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path, PurePosixPath

import msgspec
import numpy as np
from msgspec.structs import replace

from tonemill.annotators.signal.checks import Signal, check_bandwidth, check_stretch
from tonemill.annotators.signal.meter import Meter
from tonemill.pipelines import store as store_module
from tonemill.pipelines.building.recipe import STORE_MARKER
from tonemill.pipelines.causes import Causes
from tonemill.pipelines.context import Shard, StageContext
from tonemill.pipelines.files import read_records
from tonemill.pipelines.hashes import content_hash
from tonemill.pipelines.parallel.workers import Workers
from tonemill.pipelines.readers.audio import AudioError, mixed, open_audio, resampled
from tonemill.pipelines.readers.paths import HEADERLESS_SUFFIXES
from tonemill.pipelines.seen import Seen
from tonemill.pipelines.store import Store
from tonemill.schemas.errors import DataError
from tonemill.schemas.findings import source as codes
from tonemill.schemas.findings.finding import status_of
from tonemill.schemas.recording import ANALYSIS_RATE, CheckedClip, Clip, Recording
from tonemill.schemas.settings.source import AcousticsSettings
from tonemill.schemas.utterance import Utterance

END_TOLERANCE = 0.1  # Seconds. Times rounded by another tool may overshoot the audio a little.
LENGTH_TOLERANCE = 1.0  # A stated length may be in whole seconds.


def run(context: StageContext, workers: Workers) -> None:
    shards = context.shards("recordings")
    workers.each(_decode_shard, shards, context, label="decoding")
    # A recording may serve several shards, so check them only when all are decoded.
    results = workers.map(_check_shard, shards, context, label="checking audio")
    sounds, causes = Seen(), Causes()
    rows = rejected = 0
    for shard, result in zip(shards, results, strict=True):
        clips = []
        for clip, sound in result:
            rows += 1
            if status_of(clip.findings) == "rejected":
                rejected += 1
                causes.add(clip.findings)
            elif (first := sounds.earlier(sound, clip.id)) is not None:
                copy = codes.DUPLICATE_RECORDING.found(f"The audio is the same as that of {first}.")
                clip = replace(clip, findings=(*clip.findings, copy))
            clips.append(clip)
        context.write(shard, clips)
    if rows and rejected == rows:
        raise causes.error(context.project.source(context.settings))
    context.output(STORE_MARKER).write_text(f"{store_module.FORMAT}\n", "utf-8")


def with_recordings(context: StageContext, folder: str, shard: Shard) -> Iterator[Utterance]:
    """A text stage's utterances, each joined with what this stage learned of its audio."""
    clips = {c.id: c for c in read_records(context.shard_file("acoustics", shard), CheckedClip)}
    for utterance in context.read(folder, shard):
        if clip := clips.get(utterance.id):
            utterance = replace(
                utterance.with_findings(*clip.findings),
                recording=clip.recording,
                sample_rate=clip.sample_rate,
                duration=clip.duration or utterance.duration,
            )
        yield utterance


def store_key(clip: Clip, settings: AcousticsSettings) -> str:
    """Everything on which the samples depend."""
    skip = HEADERLESS_SUFFIXES.get(PurePosixPath(clip.audio).suffix.lower())
    raw = None if skip is None else [skip, settings.raw_rate]
    recipe = msgspec.json.encode([store_module.FORMAT, settings.channel, raw])
    return hashlib.sha256(clip.content_hash.encode() + recipe).hexdigest()[:32]


def _clips(context: StageContext, shard: Shard) -> list[Clip]:
    return read_records(context.shard_file("recordings", shard), Clip)


def _decode_shard(shard: Shard, context: StageContext) -> None:
    store, settings = Store.of(context.project), context.settings.acoustics
    root = context.project.audio_root(context.settings)
    for clip in _clips(context, shard):
        key = store_key(clip, settings)
        if clip.first_use and not store.recording(key):
            _decode(root / clip.audio, clip.content_hash, key, store, settings)


def _decode(path: Path, expected: str, key: str, store: Store, settings: AcousticsSettings) -> None:
    """A file that is out of reach fails the stage, so that neither the store nor DVC keeps that."""
    levels = None
    try:
        with open_audio(path, settings.channel, settings.raw_rate) as decoder:
            meter = Meter(decoder.rate)
            blocks = (mixed(meter.add(block)) for block in decoder.blocks())
            fingerprint = store.add_samples(key, resampled(blocks, decoder.rate, ANALYSIS_RATE))
        levels = meter.levels()
        recording = Recording(
            duration=decoder.length / decoder.rate,
            sample_rate=decoder.rate,
            fault=decoder.damage,
            fingerprint=fingerprint,
            is_lossy=decoder.is_lossy,
            bandwidth=meter.bandwidth(),
        )
    except AudioError as error:
        recording = Recording(fault=error.cause)
    if content_hash(path) != expected:
        raise DataError(f"{path} changed during the build. Build again.")
    store.add(key, recording, levels)


def _check_shard(shard: Shard, context: StageContext) -> list[tuple[CheckedClip, str]]:
    store, settings = Store.of(context.project), context.settings.acoustics
    checked = []
    for key, clips in groupby(_clips(context, shard), lambda clip: store_key(clip, settings)):
        recording = store.recording(key)
        if recording is None:
            raise DataError(f"Decoded audio is missing from {store.folder}. Build again.")
        rate = recording.sample_rate
        signal = Signal(np.asarray(store.levels(key)), rate, recording.is_lossy) if rate else None
        checked += [_check(clip, key, recording, signal) for clip in clips]
    return checked


def _check(
    clip: Clip, key: str, recording: Recording, signal: Signal | None
) -> tuple[CheckedClip, str]:
    """The clip with its findings, and a name that only clips of the same sound share."""
    fault = f"{clip.audio} {recording.fault}."
    if recording.duration is None or signal is None:
        return CheckedClip(clip.id, (codes.UNREADABLE_AUDIO.found(fault),)), ""
    findings = [codes.DAMAGED_AUDIO.found(fault)] if recording.fault else []
    available = recording.duration - clip.offset
    wanted = available if clip.duration is None else clip.duration
    length = f"{clip.audio} lasts {recording.duration:.2f} s"
    if available <= 0:
        message = f"The row starts at {clip.offset:.2f} s, but {length}."
        return CheckedClip(clip.id, (*findings, codes.EMPTY_SEGMENT.found(message))), ""
    if wanted > available + END_TOLERANCE:
        message = f"The row ends at {clip.offset + wanted:.2f} s, but {length}."
        findings.append(codes.SEGMENT_OUTSIDE_AUDIO.found(message))
    stated = recording.duration if clip.stated_length is None else clip.stated_length
    if abs(stated - recording.duration) > LENGTH_TOLERANCE:
        findings.append(codes.WRONG_DURATION.found(f"The row says {stated:.2f} s, but {length}."))
    duration, rate = min(wanted, available), signal.rate
    findings += check_stretch(signal, clip.offset, duration)
    findings += check_bandwidth(recording.bandwidth, rate, recording.is_lossy)
    sound = f"{recording.fingerprint} {clip.offset:.2f} {duration:.2f}"
    return CheckedClip(clip.id, tuple(findings), key, rate, duration), sound
