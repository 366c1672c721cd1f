"""Applying an utterance's TextGrid: is it still this utterance's, and what did it change?"""

from collections import Counter

from msgspec.structs import replace

from tonemill.pipelines.context import StageContext
from tonemill.pipelines.corrections.fixes import marked
from tonemill.pipelines.corrections.folder import (
    CorrectionFile,
    StaleError,
    load_folder,
    not_applied,
)
from tonemill.pipelines.corrections.textgrids import snapshot as snapshots
from tonemill.pipelines.corrections.textgrids.edits import read_edits
from tonemill.pipelines.corrections.textgrids.intervals import SAME_TIME
from tonemill.pipelines.corrections.textgrids.labels import MIDDLE, Labels
from tonemill.pipelines.corrections.textgrids.merge import merged
from tonemill.pipelines.corrections.textgrids.snapshot import Snapshot
from tonemill.pipelines.corrections.textgrids.tiers import drawn_tiers, tier_named
from tonemill.pipelines.readers.audio import Audio
from tonemill.pipelines.readers.praat import Grid, read_textgrid
from tonemill.pipelines.store import Store
from tonemill.pipelines.user_lexicons.loading import stage_lexicon
from tonemill.schemas.errors import DataError
from tonemill.schemas.findings import corrections as codes
from tonemill.schemas.findings import text as text_codes
from tonemill.schemas.findings.finding import Finding
from tonemill.schemas.recording import ANALYSIS_RATE
from tonemill.schemas.utterance import Utterance

_LEEWAY = 0.05  # Seconds by which two decoders, or two cuts of a long recording, may differ.
_TIMES = frozenset({"start", "end", MIDDLE})
_ABOUT_READINGS = frozenset(
    code.name
    for code in (
        text_codes.UNREADABLE_CHARACTER,
        text_codes.PRIVATE_USE_CHARACTER,
        text_codes.ILLEGAL_SYLLABLE,
    )
)


def apply_textgrid(context: StageContext, utterance: Utterance) -> Utterance:
    """For `resolve`. A file that cannot be applied leaves the utterance as it is, and flags it."""
    if any(finding.code == codes.EXCLUDED.name for finding in utterance.findings):
        return utterance
    try:
        file = context.once(load_folder).file_for(utterance.id, "textgrid")
        if file is None:
            return utterance
        grid = read_textgrid(file.path, name=file.name)
    except DataError as error:
        return utterance.with_findings(not_applied(error))
    try:
        return _corrected(context, utterance, grid, file)
    except (DataError, StaleError) as error:
        return utterance.with_findings(not_applied(error, file.name))


def _corrected(
    context: StageContext, utterance: Utterance, grid: Grid, file: CorrectionFile
) -> Utterance:
    carried = tier_named(grid, snapshots.TIER)
    if carried is None:
        _require_speech(utterance)
    snapshot = snapshots.from_tier(carried) if carried else snapshots.snapshot_of(utterance)
    if abs(grid.start) > _LEEWAY or abs(grid.end - snapshot.duration) > _LEEWAY:
        raise StaleError(
            f"it runs from {grid.start:.2f} to {grid.end:.2f} s, and the utterance "
            f"lasts {snapshot.duration:.2f} s"
        )
    drawn = drawn_tiers(grid, snapshot.labels, snapshot.duration)
    labels = read_edits(snapshot.labels, drawn, snapshot.duration)
    edits = _edits(labels)
    if not edits:  # With nothing to lose, it cannot go stale either.
        return utterance.with_findings(codes.CORRECTED.found(f"{file.name}: nothing was edited."))
    _require_speech(utterance)
    _require_fit(snapshot, utterance, Store.of(context.project))
    if not labels.timed:
        if not edits.keys() & _TIMES:
            raise DataError("its times are placeholders. Move the boundaries to where they belong")
        for syllable in labels.syllables:
            syllable.mark("start", "end")
    _shift(labels, snapshot.offset - utterance.offset, utterance.duration or 0)
    result = merged(utterance, labels, lambda word, lang: word in stage_lexicon(context, lang))
    return _accounted_for(result, edits, file)


def _accounted_for(utterance: Utterance, edits: Counter[str], file: CorrectionFile) -> Utterance:
    result = replace(
        utterance, findings=tuple(_answered(f, utterance, edits) for f in utterance.findings)
    )
    columns = {
        "text": "text" in edits,
        "romanization": "reading" in edits,
        "status": result.status != utterance.status,
    }
    summary = ", ".join(f"{column} ({count})" for column, count in edits.items())
    result = result.with_findings(codes.CORRECTED.found(f"{file.name} changed {summary}."))
    return marked(result, *(column for column, changed in columns.items() if changed))


def _require_speech(utterance: Utterance) -> None:
    unusable = any(f.severity == "error" and f.stage != "align" for f in utterance.findings)
    if unusable or not (utterance.recording and utterance.syllables):
        raise StaleError("the utterance lacks audio or words that could be timed")


def _require_fit(snapshot: Snapshot, utterance: Utterance, store: Store) -> None:
    if not snapshot.has_transcript_of(utterance):
        raise StaleError("the transcript has changed since it was exported")
    if snapshot.loudness:
        samples = store.samples(utterance.recording or "", snapshot.offset, snapshot.duration)
        same = snapshot.sounds_like(Audio(samples, ANALYSIS_RATE))
    else:
        recut = utterance.id != utterance.source_id
        same = recut or abs(snapshot.duration - (utterance.duration or 0)) <= _LEEWAY
    if not same:
        raise StaleError("the audio has changed since it was exported")


def _shift(labels: Labels, seconds: float, duration: float) -> None:
    """Move the times to the utterance as it is now cut from its recording."""

    def shifted(time: float) -> float:
        now = round(time + seconds, 6)
        return 0.0 if now <= SAME_TIME else duration if now >= duration - SAME_TIME else now

    first, last = labels.syllables[0].start + seconds, labels.syllables[-1].end + seconds
    for syllable in labels.syllables:
        syllable.start, syllable.end = shifted(syllable.start), shifted(syllable.end)
        middle = shifted(syllable.middle) if syllable.middle else None
        syllable.middle = middle if middle and syllable.start < middle < syllable.end else None
    for noise in labels.noises:
        noise.start, noise.end = shifted(noise.start), shifted(noise.end)
    labels.silenced = list(map(shifted, labels.silenced))
    lost = any(syllable.end <= syllable.start for syllable in labels.syllables)
    if lost or first < -_LEEWAY or last > duration + _LEEWAY:
        raise StaleError("the utterance is now cut so that some of its syllables lie outside it")


def _edits(labels: Labels) -> Counter[str]:
    """How often each column was changed."""
    edits = Counter(column for syllable in labels.syllables for column in syllable.edits)
    edits["words"] = sum("text" in word.edits for word in labels.words)
    edits["pos"] = sum("pos" in word.edits for word in labels.words)
    edits["text"] = edits["text"] or int(labels.retyped)
    edits["spn"] = sum(noise.edited for noise in labels.noises) or len(labels.silenced)
    del edits["final_duration"]
    return +edits


def _answered(finding: Finding, result: Utterance, edits: Counter[str]) -> Finding:
    """A doubt about the alignment or about a reading is settled once a person has redone it."""
    realigned = finding.stage == "align" and edits.keys() & {*_TIMES, "reading", "text", "spn"}
    unread = any(s.reading is None and "reading" not in s.corrected for s in result.syllables)
    read = finding.code in _ABOUT_READINGS and edits.keys() & {"reading", "text"} and not unread
    if finding.severity == "info" or not (realigned or read):
        return finding
    return replace(finding, severity="info", message=f"{finding.message} It has been corrected.")
