"""Running a project's first stages one by one, and reading what stages wrote."""

import os
import shutil
from pathlib import Path

from benchmarks.harness import TONEMILL, Bench, Run, run
from tonemill.pipelines.files import read_records
from tonemill.pipelines.project import Project
from tonemill.pipelines.store import Store
from tonemill.schemas.settings import Settings
from tonemill.schemas.utterance import Utterance

TEXT = ("ingest", "normalize", "tag")
ALIGNMENT = (*TEXT, "acoustics", "train", "align")


class Staged:
    """A project in `work/name` whose stages have run, each in its own process and timed.

    `decoded` is a project of the same recordings, whose store spares decoding them again.
    """

    def __init__(
        self,
        bench: Bench,
        source: Path,
        lang: str,
        name: str,
        stages: tuple[str, ...] = ALIGNMENT,
        decoded: Path | None = None,
    ) -> None:
        self.root = bench.work / name
        settings = {"ingest.source": str(source), "ingest.lang": lang}
        Project(self.root).save_settings(Settings().changed(settings))
        if decoded and not (own := store_of(self.root).folder).exists():
            shutil.copytree(store_of(decoded).folder, own, copy_function=os.link)
        self.runs: dict[str, Run] = {
            stage: run(*TONEMILL, "stage", stage, cwd=self.root) for stage in stages
        }

    @property
    def aligner_seconds(self) -> float:
        return self.runs["train"].cpu_seconds + self.runs["align"].cpu_seconds


def store_of(project: Path) -> Store:
    return Store.of(Project(project))


def utterances_of(project: Path, stage: str = "align") -> list[Utterance]:
    parts = sorted((Project(project).interim / stage).glob("part-*.jsonl.gz"))
    return [utterance for part in parts for utterance in read_records(part, Utterance)]


def phones_table(bench: Bench, project: Path) -> Path:
    """The aligner's phones, for the scorers."""
    rows = (
        f"{utterance.id}\t{phone.label}\t{phone.start}\t{phone.end}\n"
        for utterance in utterances_of(project)
        for phone in utterance.phones
    )
    path = bench.work / f"{project.name}-phones.tsv"
    path.write_text("".join(["utterance_id\tphone\tstart\tend\n", *rows]), "utf-8")
    return path
