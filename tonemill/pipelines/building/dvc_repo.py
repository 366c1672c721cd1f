"""Setting a project up for DVC."""

import shutil
import subprocess
from pathlib import Path

import yaml

from tonemill.pipelines.building.recipe import STAGES
from tonemill.pipelines.files import write_text
from tonemill.pipelines.project import Project
from tonemill.schemas.errors import DataError

_HEADER = "# tonemill writes its stages here on every build, and keeps any that you add.\n"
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


def _git(folder: Path, *arguments: str) -> int:
    return subprocess.run(["git", *arguments], cwd=folder, capture_output=True).returncode
