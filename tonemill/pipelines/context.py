"""What a running stage may read and write. It is small enough to send to every task."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any, TypeVar, cast

from tonemill.pipelines.files import read_records, write_records
from tonemill.pipelines.project import Project
from tonemill.schemas.findings.finding import Finding
from tonemill.schemas.settings import Settings
from tonemill.schemas.utterance import Utterance

Shard = str
"""A name such as `part-00000`. A shard holds the same input rows in every stage."""

RECORDS_SUFFIX = ".jsonl.gz"
CORPUS_FINDINGS = f"corpus-findings{RECORDS_SUFFIX}"

Loaded = TypeVar("Loaded")


def shard_name(number: int) -> Shard:
    return f"part-{number:05d}"


@dataclass(frozen=True)
class StageContext:
    project: Project
    settings: Settings
    stage: str
    staging: Path
    """This run's own folder. Outputs move from it into the project once all are whole."""

    def input(self, name: str) -> Path:
        """An earlier stage's output in `interim/`."""
        return self.project.interim / name

    def output(self, path: str) -> Path:
        """Where to write what the recipe lists as `path`, or a file inside it."""
        target = self.staging / path
        target.parent.mkdir(parents=True, exist_ok=True)
        return target

    def shards(self, folder: str) -> list[Shard]:
        parts = self.input(folder).glob(f"part-*{RECORDS_SUFFIX}")
        names = (part.name.removesuffix(RECORDS_SUFFIX) for part in parts)
        return sorted(names, key=lambda name: (len(name), name))

    def shard_file(self, folder: str, shard: Shard) -> Path:
        return self.input(folder) / f"{shard}{RECORDS_SUFFIX}"

    def read(self, folder: str, shard: Shard) -> list[Utterance]:
        return read_records(self.shard_file(folder, shard), Utterance)

    def write(self, shard: Shard, records: Iterable[object], folder: str | None = None) -> None:
        """Write one shard of `interim/<stage>`, or of another folder that the stage owns."""
        path = f"interim/{folder or self.stage}/{shard}{RECORDS_SUFFIX}"
        write_records(self.output(path), records)

    def write_corpus_findings(self, findings: Iterable[Finding], folder: str | None = None) -> None:
        """Record what belongs to no one utterance. `tables` collects these from every stage."""
        write_records(self.output(f"interim/{folder or self.stage}/{CORPUS_FINDINGS}"), findings)

    def once(self, load: Callable[["StageContext"], Loaded]) -> Loaded:
        """`load(self)`, computed once in each process that works on this run of the stage.

        A cluster's workers outlive a build, so a cache keyed by path would serve stale models.
        """
        loaded = _loaded_for(self.staging)
        if load not in loaded:
            loaded[load] = load(self)
        return cast(Loaded, loaded[load])


@lru_cache(maxsize=1)
def _loaded_for(staging: Path) -> dict[object, Any]:
    return {}
