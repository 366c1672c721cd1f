"""Setting a project up for DVC, and having DVC run its recipe."""

import logging
import os
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

import yaml

from tonemill.pipelines.files import write_text
from tonemill.pipelines.project import Project
from tonemill.pipelines.recipe import STAGES
from tonemill.schemas.errors import DataError

_HEADER = "# tonemill writes its stages here on every build, and keeps any that you add.\n"
_FAST_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_IGNORED = ("/interim/", "/models/aligner/", "/tables/", "/report/")


def write_recipe(project: Project) -> None:
    path = project.root / "dvc.yaml"
    try:
        recipe = (yaml.safe_load(path.read_bytes()) if path.exists() else None) or {}
        ours = {name: stage.as_dvc() for name, stage in STAGES.items()}
        updated = {**recipe, "stages": {**recipe.get("stages", {}), **ours}}
    except (yaml.YAMLError, AttributeError, TypeError):
        raise DataError(f"{path} is not a DVC recipe. Fix it, or delete it.") from None
    if updated != recipe:
        write_text(path, _HEADER + yaml.safe_dump(updated, sort_keys=False, allow_unicode=True))


def initialize(project: Project) -> None:
    """Make the project a DVC repository that sends nothing over the network."""
    root = project.root
    if (root / ".dvc" / "config").exists():
        return
    has_git = shutil.which("git") is not None
    inside_git = has_git and _git(root, "check-ignore", "--quiet", ".dvc") == 1
    if has_git and not inside_git:
        has_git = _git(root, "init", "--quiet") == 0
    ignore = root / ".gitignore"
    with ignore.open("a", encoding="utf-8", newline="\n") as file:
        file.write("\n" * bool(file.tell()) + "".join(f"{line}\n" for line in _IGNORED))
    core = "[core]\n    analytics = false\n    check_update = false\n"
    write_text(root / ".dvc" / ".gitignore", "/config.local\n/tmp\n/cache\n")
    write_text(root / ".dvc" / "config", core if has_git else f"{core}    no_scm = true\n")


class StageFailedError(DataError):
    """A stage's process ended with an error."""


def reproduce(project: Project, environment: Mapping[str, str]) -> list[str]:
    """Run the stages that are out of date, and return their names."""
    from dvc.exceptions import DvcException
    from dvc.repo import Repo
    from dvc.stage.exceptions import StageCmdFailedError

    _clear_debris(project)
    try:
        with _quiet("dvc"), Repo(str(project.root)) as repo:
            stages = repo.reproduce(
                [str(project.root / "dvc.yaml")],
                run_env={"PATH": _search_path(), **environment},
                # The run cache restores files in place, which a crash would leave half done.
                run_cache=False,
            )
    except DvcException as error:
        cause = error.__cause__ or error
        if isinstance(cause, StageCmdFailedError):
            raise StageFailedError(f"The build stopped: {cause}.") from None
        raise DataError(f"DVC could not build {project.root}: {cause}") from None
    return [stage.name for stage in stages]


def _clear_debris(project: Project) -> None:
    """DVC writes these two files in place, so a killed build can leave them stale or cut short."""
    from dvc.dvcfile import Lockfile
    from dvc.exceptions import DvcException

    (project.root / ".dvc" / "tmp" / "rwlock").unlink(missing_ok=True)
    lockfile = project.root / "dvc.lock"
    try:
        if lockfile.exists():
            Lockfile.validate(yaml.load(lockfile.read_bytes(), _FAST_LOADER) or {})
    except (yaml.YAMLError, DvcException):
        lockfile.unlink()


def _git(folder: Path, *arguments: str) -> int:
    return subprocess.run(["git", *arguments], cwd=folder, capture_output=True).returncode


def _search_path() -> str:
    """PATH with this installation's `tonemill` first, so that no environment need be active."""
    launcher = Path(sys.argv[0]) if sys.argv else Path()
    folders = [
        *([str(launcher.resolve().parent)] if launcher.stem == "tonemill" else []),
        sysconfig.get_path("scripts"),
        sysconfig.get_path("scripts", sysconfig.get_preferred_scheme("user")),
        os.environ.get("PATH", os.defpath),
    ]
    return os.pathsep.join(folders)


@contextmanager
def _quiet(name: str) -> Iterator[None]:
    logger = logging.getLogger(name)
    level = logger.level
    logger.setLevel(logging.CRITICAL)
    try:
        yield
    finally:
        logger.setLevel(level)
