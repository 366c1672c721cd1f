"""Exporting a project: choosing its utterances, and handing them to a format."""

from collections import Counter
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, replace
from importlib import import_module
from pathlib import Path
from typing import Any

from tqdm import tqdm

from tonemill.pipelines.exports.clips import Clips
from tonemill.pipelines.exports.formats import NAMES
from tonemill.pipelines.exports.job import Format, Item, Job, LeftOutError, Options
from tonemill.pipelines.exports.names import INDEX, FileNames
from tonemill.pipelines.exports.output import exporting_to
from tonemill.pipelines.exports.records import Record, read_utterances
from tonemill.pipelines.exports.text import require_text_choice
from tonemill.pipelines.exports.trimming import trimmed
from tonemill.pipelines.project import Project
from tonemill.pipelines.readers.audio import Audio
from tonemill.pipelines.sheet_writer import write_rows
from tonemill.pipelines.tables.parts import parts_of
from tonemill.pipelines.tables.rows import Row
from tonemill.schemas.errors import DataError, UsageError, unknown_choice
from tonemill.schemas.findings.corrections import EXCLUDED
from tonemill.schemas.utterance import Utterance

_UNNAMED = "unknown"
_INDEX_HEADER = ("utterance_id", "name", "speaker", "split", "status", "left_out", "details")
_FLAGS = {"sample_rate": "--sample-rate", "audio": "--no-audio"}


@dataclass(frozen=True)
class Selection:
    split: str | None = None
    ids: Collection[str] = ()
    """Utterances or input rows to export whatever their status, in place of all."""
    include_flagged: bool = False
    include_rejected: bool = False
    only_flagged: bool = False

    def covers(self, row: Row) -> bool:
        named = not self.ids or row["utterance_id"] in self.ids or row["source_id"] in self.ids
        has_status = not self.only_flagged or row["status"] == "flagged"
        return named and has_status and self.split in (None, row["split"])

    def admits(self, status: str) -> bool:
        allowed = {"flagged": self.include_flagged, "rejected": self.include_rejected}
        return bool(self.ids) or self.only_flagged or allowed.get(status, True)


@dataclass
class Summary:
    path: Path
    index: Path | None
    splits: Counter[str] = field(default_factory=Counter)
    seconds: float = 0.0
    left_out: Counter[str] = field(default_factory=Counter)
    """Utterances by the reason."""
    without_audio: int = 0
    """Exported without their clips, because the recording cannot be read."""


def export(
    project: Project, format_name: str, out: Path, selection: Selection, **choices: Any
) -> Summary:
    """Write the export at `out`. `choices` are fields of `Options`."""
    if format_name not in NAMES:
        raise unknown_choice("format", format_name, NAMES)
    form: Format = import_module(f"tonemill.pipelines.exports.formats.{format_name}").FORMAT
    options = _options(form, format_name, choices)
    survey = _Survey(project, selection)
    require_text_choice(options, survey.langs)
    as_file = out.suffix.lower() in form.suffixes and not out.is_dir()
    options = replace(options, audio=options.audio and not as_file)
    with (
        exporting_to(out, project, as_file=as_file) as output,
        Clips(project, survey.recordings) as clips,
    ):
        summary = Summary(out, None if as_file else out / INDEX)
        index = None if as_file else output.stream(INDEX, "utf-8-sig")
        run = _Run(form, options, selection, survey, clips, summary)
        records = read_utterances(project, selection.covers, pitch=form.needs_pitch)
        with form.writer(Job(project, output, options)) as add:
            progress = tqdm(records, "exporting", survey.count, leave=False, disable=None)
            for number, record in enumerate(progress):
                row = run.offer(record, add)
                if index:
                    write_rows(index, [row] if number else [_INDEX_HEADER, row])
        if not summary.splits:
            raise DataError(f"Nothing can be exported as {format_name}. {run.why_not()}")
    return summary


def _options(form: Format, name: str, choices: Mapping[str, Any]) -> Options:
    allowed = form.options.split()
    for choice in choices:
        if choice not in allowed:
            flag, *flags = (_FLAGS.get(key, f"--{key}") for key in (choice, *allowed))
            takes = f"It takes {', '.join(flags)}." if flags else ""
            raise UsageError(f"{flag} does not apply to --format {name}. {takes}".strip())
    return replace(form.defaults, **choices)


class _Survey:
    """What must be known of the whole corpus before the first utterance is written."""

    def __init__(self, project: Project, selection: Selection) -> None:
        columns = "utterance_id source_id speaker split lang audio status".split()
        ids: list[str] = []
        speakers, splits, unseen = set(), set(), set(selection.ids)
        self.count, self.langs, self.recordings = 0, set[str](), Counter[str]()
        for part in parts_of(project):
            for row in part.read("utterances", columns).to_pylist():
                ids.append(row["utterance_id"])
                speakers.add(row["speaker"] or _UNNAMED)
                splits.add(row["split"] or _UNNAMED)
                unseen -= {row["utterance_id"], row["source_id"]}
                if selection.covers(row):
                    self.count += 1
                    self.langs.add(row["lang"])
                    if row["audio"] and selection.admits(row["status"]):
                        self.recordings[row["audio"]] += 1
        if unseen:
            raise UsageError(f"No utterance has the id {min(unseen)!r}.")
        if selection.split is not None and selection.split not in splits:
            raise unknown_choice("split", selection.split, sorted(splits))
        if selection.only_flagged and not self.count:
            raise DataError("No selected utterance is flagged, so there is nothing to review.")
        self.names, self.speakers, self.splits = map(FileNames, (ids, speakers, splits))


@dataclass
class _Run:
    form: Format
    options: Options
    selection: Selection
    survey: _Survey
    clips: Clips
    summary: Summary
    first_details: str = ""

    def offer(self, record: Record, add: Callable[[Item], None]) -> list[str | None]:
        """Export the utterance if it can go, and return its row of the index."""
        utterance = record.utterance
        name, reason, details = self.survey.names.of(utterance.id), "", _problem_codes(utterance)
        try:
            item = self._item(record, name)
            add(item)
        except LeftOutError as error:
            reason, *more = error.args
            name, details = "", "".join(more) or details
            self.summary.left_out[reason] += 1
            self.first_details = self.first_details or "".join(more)
        else:
            self.summary.splits[utterance.split or _UNNAMED] += 1
            self.summary.seconds += item.duration
            self.summary.without_audio += self.options.audio and item.audio is None
        facts = utterance.speaker, utterance.split, utterance.status
        return [utterance.id, name, *facts, reason, details]

    def why_not(self) -> str:
        reasons = "; ".join(f"{n:,} {why}" for why, n in self.summary.left_out.most_common())
        return f"Left out: {reasons or 'nothing was selected'}. {self.first_details}".strip()

    def _item(self, record: Record, name: str) -> Item:
        utterance = record.utterance
        status, obstacle = utterance.status, self._obstacle(utterance)
        if not self.selection.admits(status):
            hint = f", and {obstacle}" if obstacle else f" (see --include-{status})"
            raise LeftOutError(status + hint)
        if obstacle:
            self.clips.skip(utterance.audio or "")
            raise LeftOutError(obstacle)
        if self.options.trim is not None and utterance.phones:
            utterance = trimmed(utterance, self.options.trim)
        speaker = self.survey.speakers.of(utterance.speaker or _UNNAMED)
        split = self.survey.splits.of(utterance.split or _UNNAMED)
        return Item(utterance, record.frames, self._clip(utterance), name, speaker, split)

    def _obstacle(self, utterance: Utterance) -> str | None:
        """What keeps the utterance out, whichever statuses are included."""
        if not self.selection.ids and any(f.code == EXCLUDED.name for f in utterance.findings):
            return "excluded in corrections/"
        if not utterance.syllables:
            return "without words"
        if (self.form.needs_times or self.options.audio) and not utterance.sample_rate:
            return "without audio"
        if self.form.needs_times and not utterance.phones:
            return "not aligned"
        return None

    def _clip(self, utterance: Utterance) -> Audio | None:
        if not (self.options.audio and utterance.audio and utterance.duration):
            return None
        stretch = utterance.offset, utterance.duration
        try:
            return self.clips.cut(utterance.audio, *stretch, self.options.sample_rate)
        except DataError as error:
            if "audio" in self.form.options.split():
                return None  # This format is of use without it.
            raise LeftOutError("whose recording is gone or has changed", str(error)) from None


def _problem_codes(utterance: Utterance) -> str:
    return " ".join(dict.fromkeys(f.code for f in utterance.findings if f.severity != "info"))
