"""Aligning utterances with a trained model."""

from collections.abc import Iterator, Sequence

from msgspec.structs import replace

from tonemill.annotators.alignment import annotation, boundaries, checks, pieces
from tonemill.annotators.alignment.batches import Heard, Listen, by_voice
from tonemill.annotators.alignment.features import Frames
from tonemill.annotators.alignment.model import AlignerModel
from tonemill.annotators.alignment.transcript import as_tagged, is_overlong
from tonemill.schemas.findings import alignment as codes
from tonemill.schemas.findings.finding import Finding
from tonemill.schemas.utterance import SILENCE, Utterance

_SYLLABLE_RATES = 1.0, 11.0  # The slowest and the fastest, a second, pauses left out.
_PHONE_RATES = 2.0, 28.0
_FEWEST_FOR_A_RATE = 4


def can_align(utterance: Utterance) -> bool:
    return bool(utterance.recording and utterance.words and utterance.status != "rejected")


def align(
    rows: Sequence[Utterance],
    listen: Listen,
    model: AlignerModel | None,
    *,
    choose_readings: bool = True,
) -> list[Utterance]:
    """The rows in their order, each aligned if it can be, and a long one as its pieces."""
    if model is None:
        failed = codes.ALIGNMENT_FAILED.found(
            "No utterance of the corpus has known syllables that fit in its audio, "
            "so no aligner could be trained."
        )
        return [row.with_findings(failed) if can_align(row) else row for row in rows]
    utterances: list[Utterance] = []
    for row in rows:
        long = can_align(row) and pieces.is_long(row)
        utterances += pieces.cut(row, listen, model.centre, model.coarse) if long else [row]
    utterances = [_failed(u) if can_align(u) and is_overlong(u) else u for u in utterances]
    aligned = {}
    for batch in by_voice(list(filter(can_align, utterances))):
        heard = Heard(batch, listen, model.centre)
        if not choose_readings:
            heard.words = list(map(as_tagged, heard.words))
        verdicts = checks.examine(heard, model.coarse, model.triphones, model.usual_fit)
        for utterance, fine, verdict in zip(batch, heard.fine, verdicts, strict=True):
            result = _aligned(utterance, fine, verdict, model) if verdict else _failed(utterance)
            aligned[id(utterance)] = result
    return [aligned.get(id(utterance), utterance) for utterance in utterances]


def _failed(utterance: Utterance) -> Utterance:
    duration = utterance.duration or 0.0
    failed = codes.ALIGNMENT_FAILED.found(f"The transcript cannot be said in {duration:.2f} s.")
    return utterance.with_findings(failed, *_rate_findings(utterance, duration))


def _aligned(
    utterance: Utterance, fine: Frames, verdict: checks.Verdict, model: AlignerModel
) -> Utterance:
    duration = utterance.duration or 0.0
    starts = boundaries.sound_times(model.fine, fine, verdict.trace)
    utterance = annotation.with_readings(utterance, verdict.trace)
    utterance = annotation.with_phones(utterance, verdict.trace, starts, verdict.fit)
    speech = sum(phone.end - phone.start for phone in utterance.phones if phone.label != SILENCE)
    findings = (replace(f, end=f.end and min(f.end, duration)) for f in verdict.findings)
    utterance = utterance.with_findings(*findings, *_rate_findings(utterance, speech))
    score = None if verdict.score is None else round(verdict.score, 3)
    return replace(utterance, align_score=score)


def _rate_findings(utterance: Utterance, seconds: float) -> Iterator[Finding]:
    count, phones = len(utterance.syllables), utterance.lang == "phones"
    slowest, fastest = _PHONE_RATES if phones else _SYLLABLE_RATES
    if count >= _FEWEST_FOR_A_RATE and not slowest * seconds <= count <= fastest * seconds:
        yield codes.IMPLAUSIBLE_RATE.found(
            f"{count} {'phones' if phones else 'syllables'} in {seconds:.2f} s of speech; "
            f"people say {slowest:.0f} to {fastest:.0f} a second."
        )
