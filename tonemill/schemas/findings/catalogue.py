"""Every finding code by name, for the report, the summary and the manual."""

from tonemill.schemas.findings import alignment, corrections, pitch, prosody, source, splits, text
from tonemill.schemas.findings.finding import Code

CODES: dict[str, Code] = {
    code.name: code
    for area in (source, text, alignment, corrections, pitch, prosody, splits)
    for code in vars(area).values()
    if isinstance(code, Code)
}
