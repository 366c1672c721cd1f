"""What validation, the report and search cost, on a real corpus and on 100,000 utterances.

The large corpus is the tables of `taigi-lanlai` repeated under new ids, with three made-up
findings on every utterance so that the report has the most to list. Times are CPU seconds on one
worker, imports included. The page is opened from its file in headless Chromium, and its times are
the CPU time of the browser's main thread.
"""

import shutil
from collections.abc import Iterator
from functools import cache
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq
from msgspec.structs import replace

from benchmarks.harness import TONEMILL, Bench, Figure, run
from tonemill.pipelines.context import RECORDS_SUFFIX, shard_name
from tonemill.pipelines.files import read_records, write_records
from tonemill.pipelines.project import Project
from tonemill.pipelines.tables.table_files import read_file, table_files
from tonemill.schemas.findings.catalogue import CODES
from tonemill.schemas.tables import FINDINGS, SCHEMAS
from tonemill.schemas.utterance import Utterance

UTTERANCES = 100_000
OFFLINE = "--disable-gpu --disable-quic --disable-background-networking --disable-component-update"


def measure(bench: Bench) -> Iterator[Figure]:
    real = Project(bench.project("taigi-lanlai"))
    large = _multiplied(real, bench.work / "report-large")
    for name, project in (("taigi-lanlai", real), (f"{UTTERANCES:,} utterances", large)):
        commands = {
            "validate": ("stage", "validate"),
            "report": ("stage", "report"),
            "search": ("search", ".", "食飯"),
        }
        for job, arguments in commands.items():
            done = run("env", "TONEMILL_WORKERS=1", *TONEMILL, *arguments, cwd=project.root)
            yield Figure(f"{name}: {job}, time", done.cpu_seconds, "s")
            yield Figure(f"{name}: {job}, peak memory", done.peak_megabytes, "MB")
        size = sum(file.stat().st_size for file in project.report.parent.rglob("*.*"))
        yield Figure(f"{name}: size of the report", size / 1e6, "MB")
        for action, seconds in _page_times(project.report):
            yield Figure(f"{name}: {action}", seconds, "s")


def _multiplied(real: Project, folder: Path) -> Project:
    shutil.rmtree(folder, ignore_errors=True)
    large = Project(folder)
    large.interim.mkdir(parents=True)
    (large.interim / "store").symlink_to(real.interim / "store")
    shutil.copy(real.params, large.params)
    parts = table_files(real, "utterances")
    number = written = 0
    while written < UTTERANCES:
        written += _copy_part(real, parts[number % len(parts)].stem, large, shard_name(number))
        number += 1
    return large


def _copy_part(real: Project, shard: str, large: Project, copy: str) -> int:
    for name in SCHEMAS:
        table = read_file(real.table(name) / f"{shard}.parquet")
        ids = pc.binary_join_element_wise(copy, table["utterance_id"], "-")
        table = table.set_column(0, table.schema.field(0), ids)
        if name == "utterances":
            notes = _made_up_findings(ids.to_pylist())
        elif name == "findings":
            table = pa.concat_tables([table, notes])
        large.table(name).mkdir(parents=True, exist_ok=True)
        pq.write_table(table, large.table(name) / f"{copy}.parquet", compression="zstd")
    renamed = [replace(record, id=f"{copy}-{record.id}") for record in _records(real, shard)]
    write_records(large.interim / "prosody" / f"{copy}{RECORDS_SUFFIX}", renamed)
    return len(renamed)


@cache
def _records(real: Project, shard: str) -> list[Utterance]:
    """The report takes from these only where each utterance's audio is stored."""
    records = read_records(real.interim / "prosody" / f"{shard}{RECORDS_SUFFIX}", Utterance)
    return [replace(record, words=(), phones=()) for record in records]


def _made_up_findings(ids: list[str]) -> pa.Table:
    codes = list(CODES.values())
    rows = [
        {"utterance_id": key, "stage": code.stage, "code": code.name}
        | {"severity": "info", "message": code.meaning}
        for number, key in enumerate(ids * 3)
        for code in [codes[number % len(codes)]]
    ]
    return pa.Table.from_pylist(rows, FINDINGS)


def _page_times(report: Path) -> Iterator[tuple[str, float]]:
    from playwright.sync_api import sync_playwright

    with sync_playwright() as driver:
        program = shutil.which("chromium")
        page = driver.chromium.launch(executable_path=program, args=OFFLINE.split()).new_page()
        session = page.context.new_cdp_session(page)
        session.send("Performance.enable", {"timeDomain": "threadTicks"})

        def busy() -> float:
            metrics = session.send("Performance.getMetrics")["metrics"]
            return next(metric["value"] for metric in metrics if metric["name"] == "TaskDuration")

        page.goto(report.as_uri(), timeout=0)
        page.wait_for_selector("#finding-list tbody tr", timeout=0)
        page.wait_for_selector("#utterance canvas", timeout=0)
        yield "open the page, with all its findings", (before := busy())
        page.fill("[name=query]", "食")
        yield "search its findings", busy() - before
        page.fill("[name=query]", "")
        before = busy()
        page.click("[data-sort=message]")
        yield "sort its findings", busy() - before
