"""Choosing among a transcript's readings, and finding where the audio departs from it.

A frame's *fit* is its log likelihood in its own state less that in the best of all states, as in
goodness of pronunciation (GOP). The *filler* is a state for any speech, which fits every frame a
fixed margin worse than right transcripts usually do. The audio departs from the transcript where
the best path pays an edit's cost to go through the filler, or to skip a syllable.
"""

from collections.abc import Iterator, Sequence
from statistics import median
from typing import NamedTuple

import numpy as np

from tonemill.annotators.alignment import extras, features
from tonemill.annotators.alignment.batches import Heard
from tonemill.annotators.alignment.features import Frames, seconds_of
from tonemill.annotators.alignment.monophones import Monophones
from tonemill.annotators.alignment.network import Trace
from tonemill.annotators.alignment.recognition import SyllableRecognizer
from tonemill.annotators.alignment.search import Scores
from tonemill.annotators.alignment.sounds import UNKNOWN, sounds_of
from tonemill.annotators.alignment.transcript import EXTRA, Edits, SpokenWord, as_tagged, lattice_of
from tonemill.annotators.alignment.triphones import Triphones
from tonemill.schemas.findings import alignment as codes
from tonemill.schemas.findings import source
from tonemill.schemas.findings.finding import Finding
from tonemill.schemas.utterance import Utterance

_EDIT = -80.0  # The log probability of a missing, extra or misread syllable.
_LITTLE_TRAINING = 120.0  # Seconds of audio with which an edit takes twice the evidence.
_WITHOUT_NUCLEUS = 3.0  # Times the cost of an edit, for an extra with no energy peak of its own.
_MARGIN = 4.0  # By how much the filler fits a frame worse than usual.
_POOR = _MARGIN + 0.1  # A syllable that fits this much worse than usual counts as wrong.
_SUSPECT = 0.7  # An edit is not looked for where less than this share of its cost is lost.
_FIRST_FILLER_FIT = -4.0  # For unknown syllables, until the voice's usual fit is known.
_MISMATCH_MARGIN = 3.5  # The transcript of other audio fits this much worse than usual,
_MISMATCH_SHARE = 0.4  # and has at least this share of its syllables wrong.
_DISTORTIONS = {source.CLIPPING.name, source.LOW_SNR.name}
"""Faults of the sound, which make even a right transcript fit badly."""


class Verdict(NamedTuple):
    """The best alignment of an utterance, and how well its transcript fits."""

    trace: Trace
    fit: Scores
    """Of each frame, where 0 is usual for the voice."""
    plain_fit: float | None
    """The mean fit of the transcript as it is. None if the model knows none of its sounds."""
    score: float | None
    """The same, where 0 is usual for the voice."""
    findings: list[Finding]


class _Path(NamedTuple):
    trace: Trace
    fit: Scores
    mean: float | None
    """Over the sounds that the model knows, if there are any."""


class _Case(NamedTuple):
    """An utterance to be checked: its fit in each state, its raw frames, its voice's usual fit."""

    utterance: Utterance
    words: list[SpokenWord]
    fits: Scores
    frames: Frames
    usual: float


class _Faults(NamedTuple):
    """Syllables by number. `poor` has those misread, and others that fit worse than the filler."""

    missing: list[int]
    misread: dict[int, slice]
    poor: set[int]


def examine(
    heard: Heard, coarse: Monophones, model: Triphones, usual_fit: float | None
) -> Iterator[Verdict | None]:
    """A verdict for each utterance, or None if its audio is too short for its transcript."""
    adapted = heard.adapted(heard.traces(coarse), coarse, model.projection)
    fits = [model.fits(frames) for frames in adapted]
    for own in fits:
        own[:, model.filler_column] = _FIRST_FILLER_FIT
    plain = [_decode(model, w, own, Edits()) for w, own in zip(heard.words, fits, strict=True)]
    recognizer = SyllableRecognizer(model)
    usual = _usual_fits(heard.voices, plain, usual_fit)
    for number, path in enumerate(plain):
        if path is None:
            yield None
            continue
        own_usual = usual[heard.voices[number]]
        fits[number][:, model.filler_column] = own_usual - _MARGIN
        raw = features.halved(heard.fine[number]) + heard.means[number]
        case = _Case(heard.utterances[number], heard.words[number], fits[number], raw, own_usual)
        yield _verdict(case, path, model, recognizer)


def _decode(model: Triphones, words: list[SpokenWord], fits: Scores, edits: Edits) -> _Path | None:
    if (trace := model.compile(lattice_of(words, edits)).decode(fits)) is None:
        return None
    columns = trace.by_frame(model.column)
    fit = fits[np.arange(len(fits)), columns]
    known = trace.spoken() & (columns != model.filler_column)
    return _Path(trace, fit, float(fit[known].mean()) if known.any() else None)


def _usual_fits(
    voices: Sequence[str], paths: Sequence[_Path | None], usual: float | None
) -> dict[str, float]:
    """Some voices fit worse than the corpus, but none so much that its transcripts go unchecked."""
    pairs = zip(voices, paths, strict=True)
    means = [(voice, path.mean) for voice, path in pairs if path and path.mean is not None]
    if usual is None:
        usual = median([mean for _, mean in means] or [0.0])
    by_voice = {voice: [usual, usual] for voice in voices}
    for voice, mean in means:
        by_voice[voice].append(mean)
    return {voice: max(min(median(own), usual), usual - _MARGIN) for voice, own in by_voice.items()}


def _verdict(
    case: _Case, plain: _Path, model: Triphones, recognizer: SyllableRecognizer
) -> Verdict:
    leniency = 2 if _DISTORTIONS & {finding.code for finding in case.utterance.findings} else 1
    edit = _EDIT * leniency * (1 + _LITTLE_TRAINING / model.seconds)
    final = edited = _edited(case, plain, model, edit)
    faults = _faults(case, edited)
    score = None if plain.mean is None else plain.mean - case.usual
    count, wrong = len(case.utterance.syllables), len({*faults.missing, *faults.poor})
    enough = min(count, max(2, _MISMATCH_SHARE * count))
    if score is not None and score < -leniency * _MISMATCH_MARGIN and wrong >= enough:
        # Other audio has no say in the readings.
        final = _decode(model, as_tagged(case.words), case.fits, Edits()) or plain
        unit = _unit(case.utterance)
        misfit = f"{wrong} of {count} {unit}s do not fit" if count > 1 else f"it has another {unit}"
        findings = [codes.TRANSCRIPT_MISMATCH.found(f"The audio does not say this: {misfit}.")]
    else:
        if faults.missing or faults.misread:  # Even a syllable that was not heard needs a place.
            only_extras = Edits(extra=edit if EXTRA in edited.trace.segments else None)
            final = _decode(model, case.words, case.fits, only_extras) or plain
        findings = [
            *extras.findings(extras.without_noises(final.trace, case.frames)),
            *_omissions(case.utterance, faults.missing, final.trace),
            *(f for n, at in faults.misread.items() for f in _misreading(case, n, at, recognizer)),
        ]
        findings.sort(key=lambda finding: finding.start or 0.0)
    trace = extras.without_noises(final.trace, case.frames)
    return Verdict(trace, final.fit - case.usual, plain.mean, score, findings)


def _edited(case: _Case, plain: _Path, model: Triphones, edit: float) -> _Path:
    """The best path with edits at this cost, if the plain one fits badly enough for one to win."""

    def decode(cost: float) -> _Path:
        if _worst_stretch(plain.fit - case.usual) <= -_SUSPECT * cost:
            return plain
        return _decode(model, case.words, case.fits, Edits(cost, cost, cost)) or plain

    edited = decode(edit)
    if edited is plain or case.utterance.lang == "phones":
        return edited
    faults, trace = _faults(case, edited), extras.without_noises(edited.trace, case.frames)
    if not (faults.missing or faults.misread) and extras.lack_nuclei(trace, case.frames):
        return decode(_WITHOUT_NUCLEUS * edit)  # Most often it is the end of a drawn-out final.
    return edited


def _faults(case: _Case, edited: _Path) -> _Faults:
    syllables = case.utterance.syllables
    said = {s.syllable: (s, at) for s, at in edited.trace.spans() if s.syllable is not None}
    missing = [number for number in range(len(syllables)) if number not in said]
    read = {number: heard for number, heard in said.items() if syllables[number].reading}
    misread = {number: at for number, (segment, at) in read.items() if UNKNOWN in segment.sounds}
    poor = {n for n, (_, at) in read.items() if edited.fit[at].mean() < case.usual - _POOR}
    return _Faults(missing, misread, poor | misread.keys())


def _worst_stretch(fit: Scores) -> float:
    """The most that any run of frames loses against the filler at half its margin."""
    lost = np.cumsum(np.append(0, -fit - _MARGIN / 2))
    return float((lost - np.minimum.accumulate(lost)).max())


def _omissions(utterance: Utterance, missing: list[int], final: Trace) -> Iterator[Finding]:
    for segment, frames in final.spans():
        if segment.syllable is not None and segment.syllable in missing:
            message = f"{_name(utterance, segment.syllable)} is written but was not heard."
            yield codes.MISSING_SYLLABLE.found(message, *seconds_of(frames))


def _misreading(
    case: _Case, number: int, frames: slice, recognizer: SyllableRecognizer
) -> Iterator[Finding]:
    """A syllable that fits badly, but better than any other does, was only said oddly."""
    utterance = case.utterance
    syllable = utterance.syllables[number]
    lang = [word.lang or utterance.lang for word in utterance.words for _ in word.syllables][number]
    guess = recognizer.recognize(case.fits[frames], lang)
    if guess is None or sounds_of(guess, lang) != sounds_of(syllable.reading or "", lang):
        heard = f"sounds more like {guess}" if guess else "does not sound as written"
        message = f"{_name(utterance, number)} {heard}."
        if syllable.reading_source in ("lexicon", "guess"):
            message += " The text model may have chosen the wrong reading."
        yield codes.MISREAD_SYLLABLE.found(message, *seconds_of(frames))


def _name(utterance: Utterance, number: int) -> str:
    syllable = utterance.syllables[number]
    reading = f" ({syllable.reading})" if syllable.reading not in (None, syllable.text) else ""
    return f"{_unit(utterance).title()} {number + 1}, {syllable.text}{reading},"


def _unit(utterance: Utterance) -> str:
    return "phone" if utterance.lang == "phones" else "syllable"
