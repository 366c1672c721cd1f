"""Running a project's first stages one by one, to time them and to spare the later ones."""

from pathlib import Path

from benchmarks.harness import TONEMILL, Bench, Run, run
from tonemill.pipelines.files import read_records
from tonemill.pipelines.project import Project
from tonemill.schemas.settings import Settings
from tonemill.schemas.utterance import Utterance

TEXT = ("ingest", "normalize", "tag")
ALIGNMENT = (*TEXT, "acoustics", "train", "align")


class Staged:
    """A project in `work/name` whose stages have run, each in its own process."""

    def __init__(
        self, bench: Bench, source: Path, lang: str, name: str, stages: tuple[str, ...] = ALIGNMENT
    ) -> None:
        self.project = Project(bench.work / name)
        settings = {"ingest.source": str(source), "ingest.lang": lang}
        self.project.save_settings(Settings().changed(settings))
        self.runs: dict[str, Run] = {
            stage: run(*TONEMILL, "stage", stage, cwd=self.project.root) for stage in stages
        }

    def utterances(self, stage: str = "align") -> list[Utterance]:
        parts = sorted((self.project.interim / stage).glob("part-*"))
        return [utterance for part in parts for utterance in read_records(part, Utterance)]

    def phones(self) -> Path:
        """A table for the scorers."""
        rows = (
            f"{utterance.id}\t{phone.label}\t{phone.start}\t{phone.end}\n"
            for utterance in self.utterances()
            for phone in utterance.phones
        )
        path = self.project.root / "phones.tsv"
        path.write_text("".join(["utterance_id\tphone\tstart\tend\n", *rows]), "utf-8")
        return path
