"""Pitch without a project or a transcript: what `tonemill pitch` and `track_pitch` run."""

import math
import unicodedata
import warnings
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from tqdm import tqdm

from tonemill.annotators.pitch.candidates import survey
from tonemill.annotators.pitch.track import Track
from tonemill.annotators.pitch.tracker import track_samples
from tonemill.annotators.pitch.voice import Voice, histogram, voice_of
from tonemill.pipelines.readers import limits
from tonemill.pipelines.readers.audio import Audio, mixed, open_audio, resampled
from tonemill.pipelines.readers.paths import is_audio, without_suffix
from tonemill.pipelines.readers.sources import read_source
from tonemill.pipelines.tables.pitch_table import pitch_table
from tonemill.schemas.arrays import Samples
from tonemill.schemas.errors import DataError, UsageError
from tonemill.schemas.findings import source as codes
from tonemill.schemas.recording import ANALYSIS_RATE
from tonemill.schemas.settings import Settings

if TYPE_CHECKING:
    import pandas as pd

Warn = Callable[[str], None]

_RANGE_SAMPLE = 40  # Rows of each speaker, evenly spread, from which the range is found.
_END_TOLERANCE = 0.1  # Seconds by which a row may outlast its recording without a warning.
_UNUSABLE = (codes.MISSING_AUDIO.name, codes.BAD_ROW.name)


class _Row(NamedTuple):
    id: str
    path: Path
    speaker: str | None = None
    offset: float = 0.0
    duration: float | None = None


def track_pitch(
    source: str | PathLike[str] | ArrayLike,
    sample_rate: int | None = None,
    *,
    settings: Mapping[str, object] | None = None,
) -> "pd.DataFrame":
    """Track and repair F0, and return the `pitch` table.

    `source` is a recording, a folder of them or a manifest; or mono samples from -1 to 1 (or as
    signed integers), which need their `sample_rate` and get the id `samples`. `settings` say how
    files are read, as in `{"acoustics.channel": 2}`. A bad row of a folder or manifest is left
    out with a `UserWarning`; a source with nothing usable raises `DataError`.
    """
    skipped: list[str] = []
    if isinstance(source, str | PathLike):
        if sample_rate is not None:
            raise UsageError("sample_rate goes with samples. A file tells its own rate.")
        tracks = list(track_source(Path(source), settings or {}, skipped.append))
    elif settings:
        raise UsageError("settings say how files are read, and do not apply to samples.")
    else:
        tracks = [("samples", track_samples(_analysable(source, sample_rate)))]
    for message in skipped:
        warnings.warn(message, stacklevel=2)
    table: pd.DataFrame = pitch_table(tracks).to_pandas()
    return table


def track_source(
    source: Path, changes: Mapping[str, object], warn: Warn
) -> Iterator[tuple[str, Track]]:
    """Each usable row's id and track. Rows of one recording come together, to decode it once."""
    settings = Settings().changed(changes)
    recordings = _Recordings(settings, warn)
    if is_audio(source.name) and not source.is_dir():
        if not source.exists():
            raise UsageError(f"{source} does not exist.")
        name = _id_of(source)
        yield name, track_samples(recordings.samples(_Row(name, source)))
        return

    rows = _by_recording(_rows(source, settings, warn))
    voices = _voices(rows, _Recordings(settings, warn=lambda _: None))
    tracked = 0
    for row in tqdm(rows, "tracking pitch", leave=False, unit="utterance", disable=None):
        try:
            samples = recordings.samples(row)
        except DataError as error:
            warn(f"{row.id} was left out: {error}")
        else:
            tracked += 1
            yield row.id, track_samples(samples, voices.get(row.speaker))
    if not tracked:
        raise DataError(f"{source} has no recording whose pitch can be tracked.")


class _Recordings:
    """Decodes recordings, keeping the latest for the rows that share it."""

    def __init__(self, settings: Settings, warn: Warn) -> None:
        self._settings = settings.acoustics
        self._warn = warn
        self._latest: dict[Path, Samples] = {}

    def samples(self, row: _Row) -> Samples:
        if row.path not in self._latest:
            self._latest.clear()  # First, so that two long recordings are never held at once.
            self._latest[row.path] = self._decode(row.path)
        whole = self._latest[row.path]
        lasts = len(whole) / ANALYSIS_RATE
        end = lasts if row.duration is None else row.offset + row.duration
        samples = whole[round(row.offset * ANALYSIS_RATE) : round(end * ANALYSIS_RATE)]
        if row.offset and not len(samples):
            raise DataError(f"it starts at {row.offset:.2f} s, but {row.path} lasts {lasts:.2f} s.")
        if end > lasts + _END_TOLERANCE:
            self._warn(f"{row.id} ends at {end:.2f} s, but {row.path} lasts {lasts:.2f} s.")
        return samples

    def _decode(self, path: Path) -> Samples:
        with open_audio(path, self._settings.channel, self._settings.raw_rate) as decoder:
            blocks = resampled(map(mixed, decoder.blocks()), decoder.rate, ANALYSIS_RATE)
            samples = np.concatenate(list(blocks))
        if decoder.damage:
            self._warn(f"{path} {decoder.damage}.")
        return samples


def _id_of(recording: Path) -> str:
    """Composed as in a folder's ids, and with escapes for any bytes that are not UTF-8."""
    name = without_suffix(recording.name).encode(errors="surrogateescape")
    return unicodedata.normalize("NFC", name.decode(errors="backslashreplace"))


def _rows(source: Path, settings: Settings, warn: Warn) -> Iterator[_Row]:
    root = source if source.is_dir() else source.parent
    for row in read_source(source, settings.ingest, transcripts=False):
        if faults := [finding.message for finding in row.findings if finding.code in _UNUSABLE]:
            warn(f"{row.id} was left out: {faults[0]}")
        elif row.audio is not None:
            for finding in row.findings:
                if finding.code == codes.DUPLICATE_ID.name:
                    warn(f"{finding.message} This row is now {row.id}.")
            yield _Row(row.id, root / row.audio, row.speaker, row.offset, row.duration)


def _by_recording(rows: Iterator[_Row]) -> list[_Row]:
    groups = defaultdict(list)
    for row in rows:
        groups[row.path].append(row)
    return [row for group in groups.values() for row in group]


def _voices(rows: list[_Row], recordings: _Recordings) -> dict[str | None, Voice]:
    """The range of each named speaker who has several rows. One row alone is its own sample."""
    by_speaker = defaultdict(list)
    for row in rows:
        by_speaker[row.speaker].append(row)
    chosen = {
        row.id
        for speaker, own in by_speaker.items()
        if speaker and len(own) > 1
        for row in own[:: math.ceil(len(own) / _RANGE_SAMPLE)]
    }
    heard = defaultdict(list)
    for row in tqdm([r for r in rows if r.id in chosen], "ranges", leave=False, disable=None):
        try:
            heard[row.speaker].append(histogram(survey(recordings.samples(row))))
        except DataError:
            continue  # It is reported when its turn to be tracked comes.
    return {speaker: voice_of(np.sum(counts, axis=0)) for speaker, counts in heard.items()}


def _analysable(source: ArrayLike, sample_rate: int | None) -> Samples:
    if sample_rate is None or sample_rate not in limits.SAMPLE_RATES:
        raise UsageError(f"Samples need a sample_rate in Hz, such as 16000, not {sample_rate!r}.")
    samples = np.asarray(source)
    if samples.ndim != 1 or samples.dtype.kind not in "fi":
        raise UsageError(
            "Samples must be one channel of floats or signed integers, "
            f"not an array of {samples.dtype} with shape {samples.shape}."
        )
    if not np.isfinite(samples).all():
        raise DataError("Some samples are NaN or infinite.")
    if samples.dtype.kind == "i":
        samples = samples / max(int(samples.max(initial=0)), -int(samples.min(initial=0)), 1)
    return Audio(samples.astype(np.float32), sample_rate).resampled(ANALYSIS_RATE).samples
