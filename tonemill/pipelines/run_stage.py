"""Running one stage, as DVC does through `tonemill stage NAME`."""

from importlib import import_module

from tonemill.pipelines.context import StageContext
from tonemill.pipelines.files import remove
from tonemill.pipelines.project import Project
from tonemill.pipelines.recipe import STAGES
from tonemill.pipelines.workers import Workers


def run_stage(project: Project, name: str) -> None:
    """Run the stage aside, and move its outputs into the project once all of them are whole."""
    staging = project.interim / ".partial" / name
    remove(staging)
    staging.mkdir(parents=True)
    context = StageContext(project, project.settings(), name, staging)
    try:
        with Workers.from_environment() as workers:
            import_module(f"tonemill.pipelines.stages.{name}").run(context, workers)
        for path in STAGES[name].outs:
            target = project.root / path
            remove(target)
            target.parent.mkdir(parents=True, exist_ok=True)
            (staging / path).replace(target)
    finally:
        remove(staging)
