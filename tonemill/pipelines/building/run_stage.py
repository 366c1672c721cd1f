"""Running one stage, as DVC does through `tonemill stage NAME`."""

import sys
import tempfile
import time
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

from tonemill.pipelines.building import locks
from tonemill.pipelines.building.recipe import STAGES
from tonemill.pipelines.context import StageContext
from tonemill.pipelines.files import remove
from tonemill.pipelines.parallel.tuning import tune_process
from tonemill.pipelines.parallel.workers import Workers
from tonemill.pipelines.project import Project


def run_stage(project: Project, name: str) -> None:
    """Run the stage aside, and move its outputs into the project once all of them are whole."""
    stage, started = STAGES[name], time.monotonic()
    module = import_module(f"tonemill.pipelines.stages.{name}")
    tune_process()
    partials = project.interim / ".partial"
    with locks.running_stage(project):
        remove(partials)  # Whatever a killed stage left.
        partials.mkdir()
        with tempfile.TemporaryDirectory(dir=partials, ignore_cleanup_errors=True) as folder:
            staging = Path(folder)
            staging.chmod(partials.stat().st_mode)  # A cluster's workers may be other users.
            with Workers.from_environment(staging) as workers:
                context = StageContext(project, project.settings(), name, staging)
                module.run(context, workers)
            _publish(stage.outs, staging, project.root)
    print(f"{name:<10} {stage.purpose:<48} {time.monotonic() - started:6.1f} s", file=sys.stderr)


def _publish(outs: Sequence[str], staging: Path, root: Path) -> None:
    """Take all the old outputs away first, so that old and new never lie side by side."""
    for number, path in enumerate(outs):
        if (root / path).exists():
            (root / path).replace(staging / f"replaced-{number}")
    for path in outs:
        (root / path).parent.mkdir(parents=True, exist_ok=True)
        (staging / path).replace(root / path)
