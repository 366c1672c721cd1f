"""Reading the sheets of transcript fixes, exclusions and accepted findings."""

import re
import unicodedata
from collections import defaultdict
from dataclasses import dataclass, field

from tonemill.pipelines.context import StageContext
from tonemill.pipelines.corrections.folder import CorrectionFile, load_folder
from tonemill.pipelines.readers.sheets import Record, read_sheet
from tonemill.pipelines.sheet_writer import from_text
from tonemill.schemas.errors import DataError, place, unknown_choice
from tonemill.schemas.findings.catalogue import CODES
from tonemill.schemas.findings.corrections import BAD_CORRECTION
from tonemill.schemas.findings.finding import Finding

EVERY_UTTERANCE = "*"
EVERY_WARNING = "all"

_COLUMNS = {
    "id": ("utterance_id", "source_id", "utterance"),
    "text": ("new_text", "transcript"),
    "old_text": (),
    "romanization": ("romanisation",),
    "exclude": ("excluded",),
    "accept": ("accepted",),
}
_ACTIONS = ("text", "romanization", "exclude", "accept")
_PIECE = re.compile(r"(.*)#\d{4,}x?(-\d+)?", re.DOTALL)
_NO = frozenset({"", "no", "n", "false", "0", "0.0", "否"})
_YES = frozenset({"yes", "y", "true", "1", "1.0", "x", "v", "是"})


@dataclass(frozen=True)
class Fix:
    """A row of a sheet. An empty cell changes nothing."""

    id: str
    place: str
    text: str
    old_text: str
    romanization: str
    exclusion: str | None
    """The reason for excluding the utterance, which may be empty."""
    accepted: frozenset[str]

    @property
    def changes_transcript(self) -> bool:
        return bool(self.text or self.old_text or self.romanization)


@dataclass
class Fixes:
    by_id: dict[str, list[Fix]] = field(default_factory=lambda: defaultdict(list))
    of_pieces: dict[str, list[Fix]] = field(default_factory=lambda: defaultdict(list))
    """The rows that name a piece of a long recording, by the id of its input row."""
    faults: list[Finding] = field(default_factory=list)
    """About the sheets and rows that cannot be used."""

    def of(self, *ids: str) -> list[Fix]:
        return [fix for key in dict.fromkeys(ids) for fix in self.by_id.get(key, ())]


def load_fixes(context: StageContext) -> Fixes:
    fixes = Fixes()
    for file in context.once(load_folder).files:
        if file.kind == "sheet":
            _add_sheet(fixes, file, context.settings.ingest.encoding)
    return fixes


def _add_sheet(fixes: Fixes, file: CorrectionFile, encoding: str | None) -> None:
    try:
        try:
            records = _records(file, None)
        except DataError:  # The source's encoding comes second: the sheet of `build` is UTF-8.
            records = _records(file, encoding)
    except DataError as error:
        fixes.faults.append(BAD_CORRECTION.found(str(error)))
        return
    for where, record in records:
        try:
            fix = _fix(record, where)
        except DataError as error:
            fixes.faults.append(BAD_CORRECTION.found(f"{where}: {error}"))
        else:
            fixes.by_id[fix.id].append(fix)
            if piece := _PIECE.fullmatch(fix.id):
                fixes.of_pieces[piece[1]].append(fix)


def _records(file: CorrectionFile, encoding: str | None) -> list[tuple[str, Record]]:
    """The rows of every worksheet, each with its place."""
    first = read_sheet(file.path, _COLUMNS, ["id", _ACTIONS], encoding, name=file.name)
    sheets = [(file.name, first), *((later.named(file.name), later) for later in first.following)]
    return [(place(name, row.line), row) for name, sheet in sheets for row in sheet.records]


def _fix(record: Record, where: str) -> Fix:
    cells = {column: from_text(record.fields.get(column, "")) for column in _COLUMNS}
    if record.surplus:
        raise DataError("the row has more cells than the header. Quote a cell that has a comma.")
    if not cells["id"]:
        raise DataError("the row has no id.")
    answer = _keyword(cells["exclude"])
    exclusion = None if answer in _NO else "" if answer in _YES else cells["exclude"]
    texts = cells["text"], cells["old_text"], cells["romanization"]
    fix = Fix(cells["id"], where, *texts, exclusion, _accepted(_keyword(cells["accept"])))
    if cells["id"] == EVERY_UTTERANCE and (fix.changes_transcript or exclusion is not None):
        raise DataError(f"the id {EVERY_UTTERANCE} can only accept warnings.")
    return fix


def _keyword(cell: str) -> str:
    return unicodedata.normalize("NFKC", cell).casefold().rstrip(".。")


def _accepted(cell: str) -> frozenset[str]:
    if cell in _NO:
        return frozenset()
    names = [EVERY_WARNING] if cell in _YES else re.findall(r"[^\s,;、]+", cell)
    for name in names:
        if name != EVERY_WARNING and name not in CODES:
            warnings = sorted(code.name for code in CODES.values() if code.severity == "warning")
            raise DataError(str(unknown_choice("finding", name, [EVERY_WARNING, *warnings])))
    return frozenset(names)
