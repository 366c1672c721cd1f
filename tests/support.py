"""Running tonemill as a user does, and comparing what it wrote."""

import os
import subprocess
import sys
import time

TONEMILL = (sys.executable, "-m", "tonemill")
# No environment is active: `build` has to find its own `tonemill` for DVC to call.
PLAIN_ENVIRONMENT = {**os.environ, "PATH": os.defpath}


def run_tonemill(*arguments, cwd=None, code=0, **options):
    result = subprocess.run(
        [*TONEMILL, *map(str, arguments)],
        cwd=cwd,
        env=PLAIN_ENVIRONMENT,
        capture_output=True,
        encoding="utf-8",
        **options,
    )
    assert result.returncode == code, result.stdout + result.stderr
    assert "Traceback" not in result.stderr, result.stderr
    return result


def stages_run(result):
    """The stages that a build says it ran."""
    return [line.split()[0] for line in result.stderr.splitlines() if line.endswith(" s")]


def table_bytes(project):
    parts = sorted((project / "tables").glob("*/*"))
    assert len({part.parent for part in parts}) == 6
    return {part.relative_to(project).as_posix(): part.read_bytes() for part in parts}


def wait_until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "the awaited state never came"
        time.sleep(0.02)
