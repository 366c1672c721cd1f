"""Findings about corrections that reach no utterance."""

from collections.abc import Iterable

from tonemill.pipelines.context import StageContext
from tonemill.pipelines.corrections.folder import load_folder
from tonemill.pipelines.corrections.sheet import EVERY_UTTERANCE, load_fixes
from tonemill.schemas.findings.corrections import BAD_CORRECTION, UNMATCHED_CORRECTION
from tonemill.schemas.findings.finding import Finding
from tonemill.schemas.utterance import Utterance

Claim = tuple[str, str]
"""`("file", name)` or `("row", id)`."""


def claims(context: StageContext, utterances: Iterable[Utterance]) -> set[Claim]:
    """The corrections that name one of these utterances."""
    folder, fixes = context.once(load_folder), context.once(load_fixes)
    found: set[Claim] = set()
    for utterance in utterances:
        found.update(("file", file.name) for file in folder.named_for(utterance.id))
        found.update(("row", key) for key in (utterance.id, utterance.source_id) if fixes.of(key))
    return found


def unclaimed(context: StageContext, claimed: set[Claim]) -> list[Finding]:
    folder, fixes = context.once(load_folder), context.once(load_fixes)
    findings = list(fixes.faults)
    for file in folder.files:
        if file.kind == "unknown":
            message = f"{file.name} is not named as a .TextGrid, a .PitchTier or a sheet."
            findings.append(BAD_CORRECTION.found(message))
        elif file.kind != "sheet" and ("file", file.name) not in claimed:
            findings.append(UNMATCHED_CORRECTION.found(f"{file.name} is named for no utterance."))
    for key, rows in fixes.by_id.items():
        if key != EVERY_UTTERANCE and ("row", key) not in claimed:
            hint = " A spreadsheet may have dropped its zeros." if key.isdecimal() else ""
            messages = (f"{fix.place}: no utterance has the id {key!r}.{hint}" for fix in rows)
            findings.extend(map(UNMATCHED_CORRECTION.found, messages))
    return findings
