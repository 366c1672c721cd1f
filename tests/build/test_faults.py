import errno
import os
import signal
import subprocess
import sys

import psutil
import pytest
import yaml

from tests.support import TONEMILL, run_tonemill, stages_run, table_bytes, wait_until
from tonemill.pipelines.building import locks
from tonemill.pipelines.files import atomically
from tonemill.pipelines.project import Project
from tonemill.schemas.errors import describe

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals and limits")


def users_files(project):
    paths = (
        path for name in ("corrections", "demo-corpus") for path in (project / name).rglob("*")
    )
    return {path: path.read_bytes() for path in paths if path.is_file()}


def running(processes):
    return [p for p in processes if p.is_running() and p.status() != psutil.STATUS_ZOMBIE]


def stage_is_running(build, name):
    try:
        children = psutil.Process(build.pid).children(recursive=True)
        return any(child.cmdline()[-2:] == ["stage", name] for child in children)
    except psutil.Error:
        return False


@pytest.mark.parametrize(
    "stop",
    [lambda build: os.killpg(build.pid, signal.SIGINT), subprocess.Popen.kill],
    ids=["ctrl-c", "kill-9"],
)
def test_a_stopped_build_leaves_nothing_running_and_the_next_resumes(demo_copy, stop):
    tables, mine = table_bytes(demo_copy), users_files(demo_copy)
    lock = yaml.safe_load((demo_copy / "dvc.lock").read_bytes())
    del lock["stages"]["prosody"]
    (demo_copy / "dvc.lock").write_text(yaml.safe_dump(lock))
    build = subprocess.Popen(
        [*TONEMILL, "build", demo_copy], start_new_session=True, stderr=subprocess.PIPE, text=True
    )
    wait_until(lambda: stage_is_running(build, "prosody"))
    wait_until(lambda: any((demo_copy / "interim" / ".partial").glob("*")))
    children = psutil.Process(build.pid).children(recursive=True)
    stop(build)
    assert "Traceback" not in build.communicate()[1]
    assert build.returncode != 0
    wait_until(lambda: not running(children))

    assert stages_run(run_tonemill("build", demo_copy)) == ["ingest", "prosody"]
    assert table_bytes(demo_copy) == tables
    assert users_files(demo_copy) == mine


def test_a_stage_that_cannot_write_leaves_the_old_tables_whole(demo_copy):
    import resource

    def limit_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096))

    tables = table_bytes(demo_copy)
    result = run_tonemill("stage", "tables", cwd=demo_copy, code=1, preexec_fn=limit_files)
    assert "File too large" in result.stderr
    assert table_bytes(demo_copy) == tables


def test_dvcs_own_files_cut_short_do_not_stop_the_next_build(tmp_path):
    (tmp_path / "manifest.tsv").write_text("text\n食飯\n", "utf-8")
    project = tmp_path / "project"
    (project / ".dvc" / "tmp").mkdir(parents=True)
    (project / "params.yaml").write_text(
        "tonemill_format: 1\ningest: {source: ../manifest.tsv, lang: nan}\n"
    )
    (project / ".dvc" / "tmp" / "rwlock").write_text('{"write": {"inter')
    (project / "dvc.lock").write_text("schema: '2.0'\nstages:\n  ingest:\n    cm")
    assert "1 ok" in run_tonemill("build", project).stdout


def test_a_second_build_in_one_folder_says_so_and_stops(demo_copy):
    with locks.building(Project(demo_copy)):
        assert "Another build is running" in run_tonemill("build", demo_copy, code=1).stderr


def test_a_failed_write_keeps_the_old_file_and_leaves_no_other(tmp_path):
    target = tmp_path / "sheet.csv"
    target.write_text("old")
    with pytest.raises(KeyboardInterrupt), atomically(target) as partial:
        partial.write_text("half")
        raise KeyboardInterrupt
    assert {path: path.read_text() for path in tmp_path.iterdir()} == {target: "old"}


def test_a_failed_write_names_the_file_that_was_asked_for(tmp_path):
    with pytest.raises(OSError) as raised, atomically(tmp_path / "pitch.csv") as partial:
        partial.read_bytes()
    assert describe(raised.value).startswith(f"{tmp_path / 'pitch.csv'}: ")


def test_a_full_disk_is_described_with_its_remedy():
    full = OSError(errno.ENOSPC, "No space left on device", "words.parquet")
    assert describe(full).startswith("words.parquet: No space left on device. Free some space")
