import json
import os
import socket
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

import tonemill
from tests.support import run_tonemill, table_bytes, wait_until
from tonemill.lexicons.syllable import Syllable
from tonemill.pipelines.demo.project import SHARD_SIZE
from tonemill.pipelines.parallel import cluster
from tonemill.pipelines.parallel.workers import Workers

LOOPBACK = "127.0.0.1"


@pytest.fixture
def scheduler(tmp_path):
    """A real `dask scheduler` with two `dask worker` processes: its address, and the workers."""
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL, "cwd": tmp_path}
    # Without a nanny a killed worker stays dead, and nothing but tonemill limits its threads.
    quiet["env"] = os.environ | {f"{lib}_NUM_THREADS": "2" for lib in ("OMP", "OPENBLAS", "MKL")}
    common = ["--host", LOOPBACK, "--no-dashboard", "--dashboard-address", f"{LOOPBACK}:0"]
    common += ["--scheduler-file", "scheduler.json"]
    dask = [sys.executable, "-m", "dask"]
    processes = [psutil.Popen([*dask, "scheduler", "--port", "0", *common], **quiet)]
    processes += [psutil.Popen([*dask, "worker", "--no-nanny", *common], **quiet) for _ in "12"]
    try:
        file = tmp_path / "scheduler.json"
        wait_until(lambda: file.exists() and file.read_text().endswith("}"))
        yield json.loads(file.read_text())["address"], processes[1:]
    finally:
        for process in processes:
            if process.poll() is None:
                process.kill()
            process.wait()


def demo_arguments(demo_project, out):
    manifest = demo_project / "demo-corpus" / "manifest.tsv"
    shards = f"ingest.shard_size={SHARD_SIZE}"
    return "build", manifest, "--lang", "hak-sixian", "--out", out, "--set", shards


def test_two_workers_in_another_folder_write_the_same_bytes(demo_project, tmp_path):
    run_tonemill(*demo_arguments(demo_project, tmp_path / "two"), "--workers", "2")
    assert table_bytes(tmp_path / "two") == table_bytes(demo_project)


def test_a_cluster_that_loses_a_worker_writes_the_same_bytes(demo_project, tmp_path, scheduler):
    address, workers = scheduler
    out = tmp_path / "cluster"
    arguments = [*demo_arguments(demo_project, out), "--scheduler", address]
    with subprocess.Popen([sys.executable, "-m", "tonemill", *arguments]) as build:
        wait_until(lambda: any(out.glob("interim/store/*/*/audio.npy")) or build.poll() is not None)
        workers[0].kill()
    assert build.returncode == 0
    assert table_bytes(out) == table_bytes(demo_project)


def square_or_die(number, marker):
    if number == 3 and not marker.exists():
        marker.touch()
        os._exit(1)
    return number * number


def test_local_workers_listen_on_loopback_and_outlive_a_death(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parents[2])
    with Workers(2) as workers:
        squares = list(workers.map(square_or_die, range(12), tmp_path / "died", label="squares"))
        processes = [psutil.Process(), *psutil.Process().children(recursive=True)]
        sockets = [socket for process in processes for socket in process.net_connections()]
    assert (tmp_path / "died").exists()
    assert squares == [number * number for number in range(12)]
    assert {s.laddr.ip for s in sockets if s.status == psutil.CONN_LISTEN} == {LOOPBACK}


def test_a_worker_that_cannot_see_the_project_is_named(scheduler, tmp_path):
    workers = Workers(scheduler=scheduler[0], shared_folder=tmp_path / "elsewhere")
    with pytest.raises(tonemill.DataError, match="cannot see the project"), workers:
        workers.each(print, [1], label="printing")


def test_an_address_where_no_scheduler_listens_is_a_clear_error(monkeypatch):
    monkeypatch.setattr(cluster, "PATIENCE", 0.5)
    with socket.socket() as reserved:
        reserved.bind((LOOPBACK, 0))
        workers = Workers(scheduler=f"tcp://{LOOPBACK}:{reserved.getsockname()[1]}")
        with pytest.raises(tonemill.UsageError, match="No Dask scheduler answers"), workers:
            workers.each(print, [1], label="printing")


def syllables_by_syllable(count):
    syllables = [Syllable("t", "a", str(tone)) for tone in range(count)]
    return syllables, dict.fromkeys(syllables, 1)


def test_results_come_back_with_their_own_types(monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parents[2])
    with Workers(2) as workers:
        results = list(workers.map(syllables_by_syllable, [1, 3, 2000], label="syllables"))
    assert {type(item) for result in results for part in result for item in part} == {Syllable}


def process_after(seconds):
    time.sleep(seconds)
    return os.getpid()


def test_a_pinned_item_returns_to_its_worker_however_busy(monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parents[2])
    with Workers(2) as workers:
        first, again = (
            list(workers.map(process_after, pauses, label="waiting", pinned=True))
            for pauses in ([0] * 8, [0.1, 0] * 4)
        )
    assert first == again == first[:2] * 4
    assert first[0] != first[1]


def test_pinned_results_keep_their_order_and_a_started_call_runs_elsewhere(monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parents[2])
    with Workers(2) as workers:
        assert list(workers.map(pow, range(5), 2, label="squares", pinned=True)) == [0, 1, 4, 9, 16]
        assert workers.start(process_after, 0)() != os.getpid()
