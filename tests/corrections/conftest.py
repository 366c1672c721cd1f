import shutil

import pytest
from msgspec.structs import replace

from tests.corrections.praat import Praat
from tests.exports.samples import SHARD, make_project, sound, spoken
from tonemill.pipelines.building.run_stage import run_stage
from tonemill.pipelines.context import CORPUS_FINDINGS, StageContext
from tonemill.pipelines.exports.export import Selection, export
from tonemill.pipelines.files import read_records, remove, write_records
from tonemill.pipelines.store import Store
from tonemill.schemas.findings.finding import Finding
from tonemill.schemas.recording import ANALYSIS_RATE, Recording
from tonemill.schemas.utterance import Utterance


class Desk:
    """A project of known labels, in which `resolve` is the one stage that runs."""

    def __init__(self, folder):
        self.folder = folder
        self.review = folder / "review"
        self.builds = 0

    def start(self, utterance=None, form="textgrid", **options):
        self.model = replace(utterance or spoken(), recording="key")
        self.publish(self.model)
        self.record(sound())
        return self.export(form, **options)

    def publish(self, utterance):
        self.project = make_project(self.folder, [utterance])
        self.project.corrections.mkdir(exist_ok=True)

    def record(self, audio):
        samples = audio.resampled(ANALYSIS_RATE).samples
        Store.of(self.project).add_samples("key", [samples])
        Store.of(self.project).add("key", Recording(audio.duration, audio.rate))

    def export(self, form="textgrid", **options):
        export(self.project, form, self.review, Selection(ids=[self.model.id]), **options)
        (self.file,) = (p for p in self.review.iterdir() if p.suffix.lower() == f".{form}")
        return Praat(self.file)

    def save(self, praat, command="Save as text file"):
        praat.save(self.project.corrections / self.file.name, command)

    def context(self):
        """As after `ingest`."""
        given = self.project.interim / "given/corrections/000/corrections"
        remove(given)
        shutil.copytree(self.project.corrections, given)
        self.builds += 1
        staging = self.folder / f"staging-{self.builds}"
        return StageContext(self.project, self.project.settings(), "test", staging)

    def resolve(self, praat=None, model=None):
        """The utterance after a rebuild in which the models gave `model`."""
        if praat:
            self.save(praat)
        self.context()
        aligned = replace(model or self.model, recording="key")
        write_records(self.project.interim / f"align/{SHARD}.jsonl.gz", [aligned])
        run_stage(self.project, "resolve")
        (result,) = read_records(self.project.interim / f"resolve/{SHARD}.jsonl.gz", Utterance)
        return result

    def corpus_findings(self):
        return read_records(self.project.interim / "resolve" / CORPUS_FINDINGS, Finding)


@pytest.fixture
def desk(tmp_path):
    return Desk(tmp_path)
