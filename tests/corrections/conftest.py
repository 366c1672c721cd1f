import shutil

import parselmouth
import pytest
from msgspec.structs import replace
from parselmouth.praat import call

from tests.exports.samples import SHARD, make_project, sound, spoken
from tonemill.pipelines.context import CORPUS_FINDINGS, StageContext
from tonemill.pipelines.exports.export import Selection, export
from tonemill.pipelines.files import read_records, remove, write_records
from tonemill.pipelines.run_stage import run_stage
from tonemill.pipelines.store import Store
from tonemill.schemas.findings.finding import Finding
from tonemill.schemas.recording import ANALYSIS_RATE, Recording
from tonemill.schemas.utterance import Utterance


class Praat:
    """A TextGrid that is open in the real Praat. Tiers go by name, and intervals by a time."""

    def __init__(self, path):
        self.grid = parselmouth.read(str(path))

    def do(self, command, tier, *arguments):
        count = call(self.grid, "Get number of tiers")
        names = [call(self.grid, "Get tier name", n + 1) for n in range(count)]
        return call(self.grid, command, names.index(tier) + 1, *arguments)

    def label(self, tier, time):
        return self.do("Get label of interval", tier, self.do("Get interval at time", tier, time))

    def type(self, tier, time, text):
        self.do("Set interval text", tier, self.do("Get interval at time", tier, time), text)

    def join(self, tier, time):
        self.do("Remove boundary at time", tier, time)

    def divide(self, tier, time, left, right):
        self.do("Insert boundary", tier, time)
        self.type(tier, time - 1e-5, left)
        self.type(tier, time + 1e-5, right)

    def move(self, tier, time, to):
        left, right = self.label(tier, time - 1e-5), self.label(tier, time + 1e-5)
        self.join(tier, time)
        self.divide(tier, to, left, right)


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
        call(praat.grid, command, str(self.project.corrections / self.file.name))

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
