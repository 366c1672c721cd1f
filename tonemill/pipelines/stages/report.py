"""Write the HTML report and `metrics.json`."""

import json
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import msgspec
import pandas as pd
import pyarrow.compute as pc

from tonemill import __version__
from tonemill.pipelines.building.recipe import METRICS
from tonemill.pipelines.context import StageContext
from tonemill.pipelines.files import write_text
from tonemill.pipelines.parallel.workers import Workers
from tonemill.pipelines.project import Project
from tonemill.pipelines.stages.validate import OUTCOMES
from tonemill.pipelines.store import Store
from tonemill.pipelines.tables.parts import CORPUS_PART, Part, batches_of, read_batch
from tonemill.pipelines.tables.table_files import read_file
from tonemill.pipelines.user_lexicons.loading import stage_lexicon
from tonemill.reports.batch import as_frame
from tonemill.reports.coverage.summary import summarize
from tonemill.reports.coverage.tally import Tally, tally_tables
from tonemill.reports.metrics import measure
from tonemill.reports.page.assets import CLIP_SECONDS, clip_script, findings_script
from tonemill.reports.page.render import render_page
from tonemill.reports.page.shortlist import Shortlist
from tonemill.reports.survey import Survey
from tonemill.reports.validation.outcome import Outcome
from tonemill.schemas.tables import FINDINGS, SCHEMAS

_SURVEYED = ("utterances", "words", "syllables", "pitch", "findings")


def run(context: StageContext, workers: Workers) -> None:
    project = context.project
    batches = workers.map(_gather, batches_of(project), context, label="surveying")
    survey, shortlist, tally = next(batches)
    for more_sums, more_listed, more_words in batches:
        survey += more_sums
        shortlist += more_listed
        tally += more_words
    coverage = summarize(tally, partial(stage_lexicon, context))
    outcomes = msgspec.json.decode(context.input(OUTCOMES).read_bytes(), type=list[Outcome])
    clips = shortlist.chosen()

    write_text(context.output("report/assets/findings.js"), findings_script(shortlist))
    for part, rows in clips.groupby("part"):
        for number, script in _clip_scripts(context, str(part), rows["utterance_id"]):
            write_text(context.output(f"report/assets/clip-{number}.js"), script)
    page = render_page(
        title=_title(context),
        version=__version__,
        survey=survey,
        outcomes=outcomes,
        coverage=coverage,
        corpus_findings=_corpus_findings(project),
        clips=clips,
    )
    write_text(context.output("report/index.html"), page)
    metrics = _prosody_metrics(context) | measure(survey, coverage, outcomes)
    write_text(context.output(METRICS), json.dumps(metrics, indent=2, sort_keys=True) + "\n")


def _gather(batch: list[Part], context: StageContext) -> tuple[Survey, Shortlist, Tally]:
    tables = {table: as_frame(read_batch(batch, table)) for table in _SURVEYED}
    names = [part.files["utterances"][0].name for part in batch]
    sizes = [len(part.read("utterances", ["utterance_id"])) for part in batch]
    tables["utterances"]["part"] = pd.Index(names).repeat(sizes)
    tally = tally_tables(tables["utterances"], tables["words"], tables["syllables"])
    return Survey.of(tables), Shortlist.of(tables, context.settings.report.clips), tally


def _clip_scripts(context: StageContext, part: str, ids: pd.Series) -> Iterator[tuple[int, str]]:
    """`ids` is indexed by the clips' numbers."""
    tables = {name: read_file(context.project.table(name) / part) for name in SCHEMAS}
    records = {record.id: record for record in context.read("prosody", Path(part).stem)}
    for number, name in zip(ids.index, ids, strict=True):
        mine = pc.field("utterance_id") == name
        rows = {table: content.filter(mine) for table, content in tables.items()}
        record, samples = records[name], None
        if record.recording is not None:
            seconds = (
                CLIP_SECONDS if record.duration is None else min(record.duration, CLIP_SECONDS)
            )
            samples = Store.of(context.project).samples(record.recording, record.offset, seconds)
        yield number, clip_script(number, rows, samples)


def _title(context: StageContext) -> str:
    """The source's name, or its folder's if it is only called `manifest` or the like."""
    source = context.project.source(context.settings)
    generic = source.stem.lower() in ("manifest", "metadata", "validated", "data")
    return source.parent.name if generic and source.parent.name else source.name


def _corpus_findings(project: Project) -> pd.DataFrame:
    path = project.table("findings") / CORPUS_PART
    frame: pd.DataFrame = (read_file(path) if path.exists() else FINDINGS.empty_table()).to_pandas()
    return frame


def _prosody_metrics(context: StageContext) -> dict[str, Any]:
    path = context.input("prosody/metrics.json")
    return dict(json.loads(path.read_bytes())) if path.exists() else {}
