"""Building the demo, with the same `build` as any other corpus."""

from pathlib import Path

from tonemill.pipelines.building.build import build, claim
from tonemill.pipelines.demo.corpus import make_corpus
from tonemill.pipelines.demo.voice import SIXIAN
from tonemill.pipelines.tables.corpus import Corpus
from tonemill.schemas.errors import UsageError

CORPUS_FOLDER = "demo-corpus"
SHARD_SIZE = 20  # Several shards, as a real corpus has.


def build_demo(folder: Path) -> Corpus:
    project = claim(folder)
    if project.exists() and not project.settings().ingest.source.startswith(f"{CORPUS_FOLDER}/"):
        raise UsageError(f"{folder} is the project of another corpus. Choose another --out.")
    manifest = make_corpus(folder / CORPUS_FOLDER)
    return build(manifest, lang=SIXIAN.code, out=folder, settings={"ingest.shard_size": SHARD_SIZE})
