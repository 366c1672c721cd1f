"""Applying the sheets' rows, each kind at the stage where it belongs."""

from collections.abc import Iterable

from msgspec.structs import replace

from tonemill.annotators.text.bare import bare
from tonemill.pipelines.context import StageContext
from tonemill.pipelines.corrections.sheet import (
    EVERY_UTTERANCE,
    EVERY_WARNING,
    Fix,
    Fixes,
    load_fixes,
)
from tonemill.schemas.findings import corrections as codes
from tonemill.schemas.findings import source
from tonemill.schemas.findings.finding import Finding
from tonemill.schemas.utterance import Utterance

_CURED_BY_A_TRANSCRIPT = (source.EMPTY_TRANSCRIPT.name, source.MISSING_TRANSCRIPT.name)


def fix_transcripts(context: StageContext, rows: Iterable[Utterance]) -> list[Utterance]:
    """For `normalize`: the source's rows with their transcripts fixed, and exclusions rejected."""
    fixes = context.once(load_fixes)
    fixed = []
    for row in rows:
        for fix in fixes.of(row.id):
            row = _excluded(_retyped(row, fix) if fix.changes_transcript else row, fix)
        for fix in fixes.of_pieces.get(row.id, ()):
            row = _retyped(row, fix) if fix.old_text else row
            if fix.exclusion is not None:
                row = replace(row, excluded_pieces=(*row.excluded_pieces, fix.id))
        fixed.append(row)
    return fixed


def fix_piece(context: StageContext, piece: Utterance) -> Utterance:
    """For `resolve`: what `normalize` could not do for a piece of a long recording."""
    if piece.id == piece.source_id:
        return piece
    fixes = context.once(load_fixes)
    for fix in fixes.of(piece.id):
        if fix.changes_transcript and not fix.old_text:
            message = (
                f"{fix.place}: {piece.id} is a piece of a longer transcript, so put the words "
                "that are to be replaced in `old_text`."
            )
            piece = piece.with_findings(codes.BAD_CORRECTION.found(message))
        if fix.exclusion is not None:  # Like every rejected utterance, it has no times.
            piece = replace(_excluded(piece, fix), phones=(), align_score=None)
    return _without_others_fixes(piece, fixes)


def _without_others_fixes(piece: Utterance, fixes: Fixes) -> Utterance:
    """Every piece inherits its row's findings and marks, though a partial fix is in only one."""
    of_row = fixes.of(piece.source_id)
    partial = [fix for fix in (*of_row, *fixes.of_pieces.get(piece.source_id, ())) if fix.old_text]
    own = [*fixes.of(piece.id), *(fix for fix in of_row if fix.text in piece.text_raw)]
    others = tuple(f"{fix.place}:" for fix in partial if fix not in own)
    if not others:
        return piece
    findings = tuple(f for f in piece.findings if not f.message.startswith(others))
    touched = any(finding.code == codes.CORRECTED.name for finding in findings)
    columns = tuple(column for column in piece.corrected if touched or column != "text_raw")
    return replace(piece, findings=findings, corrected=columns)


def accept_findings(context: StageContext, utterance: Utterance) -> Utterance:
    """For `tables`: warnings that a person has accepted become `info`."""
    for fix in context.once(load_fixes).of(utterance.id, utterance.source_id, EVERY_UTTERANCE):
        findings = tuple(_accepted(finding, fix) for finding in utterance.findings)
        changed = replace(utterance, findings=findings)
        utterance = changed if changed.status == utterance.status else marked(changed, "status")
    return utterance


def marked(utterance: Utterance, *columns: str) -> Utterance:
    return replace(utterance, corrected=tuple(dict.fromkeys([*utterance.corrected, *columns])))


def _retyped(row: Utterance, fix: Fix) -> Utterance:
    text = fix.text or row.text_raw
    if fix.old_text:
        if (count := row.text_raw.count(fix.old_text)) != 1:
            message = f"{fix.place}: the transcript has {fix.old_text!r} {count} times, not once."
            return row.with_findings(codes.STALE_CORRECTION.found(message))
        text = row.text_raw.replace(fix.old_text, fix.text)
    notes = []
    if text != row.text_raw:
        notes.append("the transcript was replaced")
        kept = tuple(f for f in row.findings if f.code not in _CURED_BY_A_TRANSCRIPT)
        # The old text's romanization would outrank the lexicon, and put its readings on the new.
        outdated = bare(text) != bare(row.text_raw) and "romanization" not in row.corrected
        if outdated and row.given_romanization and not fix.romanization:
            notes.append("the source's romanization was set aside")
            row = replace(row, given_romanization=None)
        row = marked(replace(row, text_raw=text, findings=kept), "text_raw")
    if fix.romanization and fix.romanization != row.given_romanization:
        notes.append("the romanization was replaced")
        row = marked(replace(row, given_romanization=fix.romanization), "romanization")
    summary = ", and ".join(notes) or "the source already says so"
    return row.with_findings(codes.CORRECTED.found(f"{fix.place}: {summary}."))


def _excluded(utterance: Utterance, fix: Fix) -> Utterance:
    if fix.exclusion is None:
        return utterance
    reason = f": {fix.exclusion}" if fix.exclusion else "."
    finding = codes.EXCLUDED.found(f"Excluded by {fix.place}{reason}")
    return marked(utterance.with_findings(finding), "status")


def _accepted(finding: Finding, fix: Fix) -> Finding:
    if finding.severity == "warning" and fix.accepted & {finding.code, EVERY_WARNING}:
        return replace(
            finding, severity="info", message=f"{finding.message} Accepted in {fix.place}."
        )
    if finding.severity == "error" and finding.code in fix.accepted:
        return replace(finding, message=f"{finding.message} An error cannot be accepted.")
    return finding
