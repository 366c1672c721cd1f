"""Laying a person's edits in a PitchTier over the model's F0."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tonemill.pipelines.context import StageContext
from tonemill.pipelines.corrections.folder import StaleError, load_folder, not_applied
from tonemill.pipelines.corrections.pitch_stamps import SERIALS, Stamp, stamp_of, stretch_of
from tonemill.pipelines.readers.praat import PitchPoint, read_pitch_tier
from tonemill.schemas.arrays import Flags, Floats
from tonemill.schemas.errors import DataError
from tonemill.schemas.findings import corrections as codes
from tonemill.schemas.findings.finding import Finding
from tonemill.schemas.utterance import Utterance

REPAIR = "corrected"
"""The `repair` of a frame that a person changed."""

LOWEST_HZ, HIGHEST_HZ = 20, 2000
_LONGEST_LINE = 0.25  # Seconds between two points that are drawn as one contour.
_HALF_A_SEMITONE = 1 / 24  # In octaves.
_FEW_POINTS = 10  # Too few to tell one recording from another.
_NEXT_FRAME = 1.6  # In frame steps: points this close leave out no frame between them.


class CorrectedPitch(NamedTuple):
    f0: Floats
    changed: Flags
    findings: tuple[Finding, ...] = ()


def correct_pitch(
    context: StageContext, utterance: Utterance, times: Floats, f0: Floats
) -> CorrectedPitch:
    """For `pitch`: the repaired track (NaN where unvoiced) with the utterance's PitchTier on it."""
    untouched = np.zeros(len(times), np.bool_)
    try:
        file = context.once(load_folder).file_for(utterance.id, "pitchtier")
        if file is None or not len(times):
            return CorrectedPitch(f0, untouched)
        points = read_pitch_tier(file.path, name=file.name)
        edited, changed = _apply_points(points, utterance, times, f0, file.name)
    except (DataError, StaleError) as error:
        return CorrectedPitch(f0, untouched, (not_applied(error),))
    message = f"{file.name}: {changed.sum()} frames of F0 changed."
    return CorrectedPitch(edited, changed, (codes.CORRECTED.found(message),))


def _apply_points(
    points: Sequence[PitchPoint], utterance: Utterance, times: Floats, f0: Floats, name: str
) -> tuple[Floats, Flags]:
    """The new track, and its changed frames. Where nothing was edited, the model's F0 stays."""
    for time, hertz in points:
        if not LOWEST_HZ <= hertz <= HIGHEST_HZ:
            raise DataError(
                f"{name}: {hertz:g} Hz at {time:.3f} s is no F0. "
                "To make a stretch unvoiced, remove its points."
            )
    stamps = [stamp_of(point) for point in points]
    at, hertz_at = np.array(points, np.float64).reshape(-1, 2).T
    by_hand = np.array([stamp is None for stamp in stamps], np.bool_)
    step = float(np.median(np.diff(times))) if len(times) > 1 else 0.01
    frames = np.searchsorted((times[:-1] + times[1:]) / 2, at)
    touched = _between_broken_stamps(stamps, frames, len(times))
    touched[frames[by_hand]] = True
    if not touched.any():
        return f0, touched

    if any(stamp and stamp.stretch != stretch_of(utterance) for stamp in stamps):
        raise StaleError(f"{name} was exported when the utterance had another start or end.")
    if np.any((at < -step) | (at > (utterance.duration or times[-1]) + step)):
        raise StaleError(f"{name} has points outside the utterance.")
    if not _same_voice(hertz_at[~by_hand], f0[frames[~by_hand]]):
        raise StaleError(f"{name} was exported from other audio.")

    drawn = _drawn(at, hertz_at, by_hand, times, ~np.isnan(f0), step)
    drawn[frames[by_hand]] = hertz_at[by_hand]
    changed = touched & ~(np.isnan(drawn) & np.isnan(f0))
    return np.where(changed, drawn, f0), changed


def _same_voice(exported: Floats, tracked: Floats) -> bool:
    """Whether half of the model's old points agree with its new track, octaves aside."""
    octaves = np.log2(exported / tracked)
    agreeing = np.abs(octaves - np.rint(octaves)) < _HALF_A_SEMITONE
    return len(exported) < _FEW_POINTS or bool(agreeing.mean() >= 0.5)


def _between_broken_stamps(
    stamps: Sequence[Stamp | None], frames: NDArray[np.intp], count: int
) -> Flags:
    """The frames between each two of the model's points that were not always neighbours."""
    intact = [(i, int(frames[i]), stamp) for i, stamp in enumerate(stamps) if stamp]
    touched = np.zeros(count, np.bool_)
    chain = [(-1, -1, Stamp(0, -1, False)), *intact]
    for (i, first, left), (j, last, right) in pairwise(chain):
        if j > i + 1 or right.serial != (left.serial + 1) % SERIALS:
            touched[first + 1 : last] = True
    i, frame, stamp = chain[-1]
    if i < len(stamps) - 1 or not stamp.is_last:
        touched[frame + 1 :] = True
    return touched


def _drawn(
    at: Floats, hertz: Floats, by_hand: Flags, times: Floats, voiced: Flags, step: float
) -> Floats:
    """The contour through the points. A gap is unvoiced, unless sparse points sketch across it."""
    if len(at) < 2:
        return np.full(len(times), np.nan)
    gaps = np.diff(at)
    close = gaps <= _NEXT_FRAME * step
    alone = by_hand & np.append(~close, True) & np.append(True, ~close)
    short = gaps <= _LONGEST_LINE
    line = (np.searchsorted(at, times) - 1).clip(0, len(gaps) - 1)
    always = (close | (short & alone[:-1] & alone[1:]))[line]
    # From a sketched point to a tracked run there may be a voiceless consonant.
    if_voiced = (short & (alone[:-1] | alone[1:]))[line]
    contour = np.interp(times, at, hertz, left=np.nan, right=np.nan)
    return np.where(always | (if_voiced & voiced), contour, np.nan)
