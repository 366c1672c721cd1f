"""The checks that a phonetician makes on each syllable's pitch, and the repairs for them."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from tonemill.annotators.pitch.contour import ORDERS
from tonemill.annotators.pitch.octaves import restore_octaves
from tonemill.annotators.pitch.spans import PHONES, Span
from tonemill.annotators.pitch.track import Repair, Track
from tonemill.annotators.pitch.units import FRAME_STEP, OCTAVE, length, runs, semitones
from tonemill.annotators.pitch.voice import Voice
from tonemill.schemas.arrays import Floats
from tonemill.schemas.findings import pitch as codes
from tonemill.schemas.findings.finding import Finding

JUMP = 3.0
"""Semitones between adjacent frames that no larynx makes in 10 ms: 30 Hz at 160 Hz."""

_EDGE = 3  # Frames at each end of a voiced run that may be dropped.
_SPIKE = 2  # Frames that may be interpolated.
_LONG_SYLLABLE = 0.2  # Seconds.
_TAIL = 0.35  # Of the final.
_STEEPEST_EXTENSION = 0.5  # Semitones a frame.
_WHOLE_RUN = 8  # Frames, from which a voiced run could be a syllable. Creak leaves shorter ones.
_SPLITTING_GAP = 4  # Unvoiced frames between two such runs.
_FAR_OUTSIDE = 6.0  # Semitones beyond the speaker's range.


def repair_syllables(track: Track, spans: Sequence[Span], voice: Voice, costs: Floats) -> Track:
    """Octaves come first, by these `costs`, so that no frame is dropped that can be restored."""
    track = track.retracked(restore_octaves(track.f0, voice, costs))
    doubtful = _doubtful(track.f0, spans)
    for mend, reason in _REPAIRS if doubtful else ():
        f0 = track.f0.copy()
        for span in doubtful:
            mend(f0, span)
        track = track.repaired(f0, reason)
    return track


def check_syllables(track: Track, spans: Sequence[Span], voice: Voice) -> Iterator[Finding]:
    """What is still wrong after the repairs."""
    outside = voice.excess(voice.semitones(track.f0)) > _FAR_OUTSIDE
    doubtful = _doubtful(track.f0, spans)
    for span in spans:
        if not span.tone or not (span in doubtful or outside[span.final_frames].any()):
            continue
        final = track.f0[span.final_frames]
        when = span.start, span.end
        if np.isnan(final).all():
            yield codes.UNVOICED_SYLLABLE.found(f"{span.name} has no voiced frame.", *when)
            continue
        if gap := _splitting_gap(final):
            message = f"Voicing stops for {1000 * gap:.0f} ms in the middle of {span.name}."
            yield codes.SPLIT_VOICING.found(message, *when)
        if (step := _steps(track.f0[span.frames]).max(initial=0)) > OCTAVE / 2:
            message = f"Pitch jumps by {step:.0f} semitones inside {span.name}."
            yield codes.PITCH_JUMP.found(message, *when)
        mean = np.nanmean(final)
        if voice.excess(voice.semitones(mean)) > _FAR_OUTSIDE:
            message = f"{span.name} is at {mean:.0f} Hz, in a voice around {voice.median:.0f} Hz."
            yield codes.PITCH_OUT_OF_RANGE.found(message, *when)


def _doubtful(f0: Floats, spans: Sequence[Span]) -> list[Span]:
    """The few syllables that are not one smooth run of voicing, long enough for a contour."""
    voiced = ~np.isnan(f0)
    jumps = np.append(False, _steps(f0) > JUMP)
    onsets = voiced & np.append(True, ~voiced[:-1])

    def is_smooth(span: Span) -> bool:
        inner = slice(span.frames.start + 1, span.frames.stop)
        one_run = voiced[span.frames][:1].sum() + onsets[inner].sum() == 1
        return bool(
            one_run and voiced[span.final_frames].sum() >= ORDERS and not jumps[inner].any()
        )

    return [span for span in spans if span.lang != PHONES and not is_smooth(span)]


def _interpolate(f0: Floats, span: Span) -> None:
    """Bridge one unvoiced frame, or a short spike, between frames that agree."""
    pitch = f0[span.frames]
    smooth = _steps(pitch) <= JUMP
    for before in range(len(pitch) - 2):
        for after in range(before + 2, min(before + _SPIKE + 2, len(pitch))):
            inside = pitch[before + 1 : after]
            hole = len(inside) == 1 and np.isnan(inside[0])
            spike = not (smooth[before] or smooth[after - 1])
            if (hole or spike) and abs(semitones(pitch[after], pitch[before])) <= JUMP:
                inside[:] = np.geomspace(pitch[before], pitch[after], len(inside) + 2)[1:-1]
                smooth[before:after] = True


def _drop_tail(f0: Floats, span: Span) -> None:
    """The glottis closes before a stop coda, and slackens at the end of a long syllable."""
    if not (span.checked or span.end - span.start >= _LONG_SYLLABLE):
        return
    end = span.frames.stop
    if end < len(f0) and np.isfinite(f0[end - 1 : end + 1]).all():
        return  # Voicing runs on into the next syllable, so this is no tail.
    final = f0[span.final_frames]
    voiced = np.flatnonzero(~np.isnan(final))
    for jump in np.flatnonzero(_steps(final) > JUMP) + 1:
        if (voiced >= jump).mean() <= _TAIL:
            final[jump:] = np.nan
            return


def _drop_edges(f0: Floats, span: Span) -> None:
    """Drop the few frames that a jump cuts off at either end of the syllable's voicing."""
    pitch = f0[span.frames]
    for run in runs(~np.isnan(pitch)):
        voiced = pitch[run]
        jumps = np.flatnonzero(_steps(voiced) > JUMP) + 1
        first = max(jumps[jumps <= min(_EDGE, len(voiced) // 2)], default=0)
        last = jumps[(jumps > first) & (jumps >= len(voiced) - _EDGE)]
        voiced[:first] = np.nan
        voiced[min(last, default=len(voiced)) :] = np.nan


def _extend(f0: Floats, span: Span) -> None:
    """Continue a contour that is too short for its coefficients along its own slope."""
    final = f0[span.final_frames]
    voiced = np.flatnonzero(~np.isnan(final))
    if not 0 < len(voiced) < ORDERS <= len(final) or np.ptp(voiced) >= ORDERS:
        return
    rise = semitones(final[voiced[-1]], final[voiced[0]]) / max(int(np.ptp(voiced)), 1)
    slope = np.clip(rise, -_STEEPEST_EXTENSION, _STEEPEST_EXTENSION)
    start = min(voiced[0], len(final) - ORDERS)
    mended = f0.copy()
    for frame in range(start, start + ORDERS):
        nearest = voiced[np.argmin(abs(voiced - frame))]
        value = final[nearest] * 2 ** (slope * (frame - nearest) / OCTAVE)
        mended[span.final_frames.start + frame] = value
    around = slice(max(span.final_frames.start - 1, 0), span.final_frames.stop + 1)
    if _steps(mended[around]).max() <= JUMP:
        f0[around] = mended[around]


_REPAIRS: tuple[tuple[Callable[[Floats, Span], None], Repair], ...] = (
    (_interpolate, Repair.INTERPOLATED),
    (_drop_tail, Repair.TAIL_DROPPED),
    (_drop_edges, Repair.EDGE_DROPPED),
    (_extend, Repair.EXTENDED),
)


def _steps(f0: Floats) -> Floats:
    """Semitones from each frame to the next; 0 where either is unvoiced."""
    return np.fmax(abs(np.diff(semitones(f0, 1.0))), 0)


def _splitting_gap(final: Floats) -> float:
    """Seconds of the widest gap between two runs that could each be a syllable; 0 if narrow."""
    whole = [run for run in runs(~np.isnan(final)) if length(run) >= _WHOLE_RUN]
    between = final[whole[0].stop : whole[-1].start] if whole else final[:0]
    widest = max(map(length, runs(np.isnan(between))), default=0)
    return widest * FRAME_STEP if widest >= _SPLITTING_GAP else 0.0
