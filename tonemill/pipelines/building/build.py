"""Creating or rebuilding a project."""

import os
import sys
import sysconfig
from collections.abc import Callable, Mapping, Sequence
from os import PathLike
from pathlib import Path

from tonemill.lexicons.languages import get_language
from tonemill.pipelines.building import dvc_repo, locks, relay
from tonemill.pipelines.building.recipe import STAGES
from tonemill.pipelines.corrections.starter import create_corrections
from tonemill.pipelines.parallel.workers import SCHEDULER_VARIABLE, WORKERS_VARIABLE
from tonemill.pipelines.project import Project
from tonemill.pipelines.tables.corpus import Corpus
from tonemill.schemas.errors import UsageError
from tonemill.schemas.settings import Settings

AnyPath = str | PathLike[str]

_LAUNCHERS = ("tonemill", "tonemill.exe")
_PATH_SETTINGS = ("ingest.source", "normalize.lexicons", "tag.models", "train.aligner")


def build(
    source: AnyPath,
    *,
    lang: str | None = None,
    out: AnyPath | None = None,
    lexicons: Sequence[AnyPath] = (),
    aligner: AnyPath | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    settings: Mapping[str, object] | None = None,
) -> Corpus:
    """Build `source` into the project folder `out`, or rebuild the project that `source` is.

    A project remembers its language, lexicons, aligner and `settings` (such as
    `{"acoustics.channel": 2}`), and reruns only the stages that a change touches. A failed
    expectation raises nothing: look at `metrics["expectations"]` of the corpus that is returned.
    """
    project = _existing_project(Path(source), lang) if out is None else claim(Path(out))
    given = {
        "ingest.source": None if out is None else source,
        "ingest.lang": lang and get_language(lang).code,
        "normalize.lexicons": [lexicons] if isinstance(lexicons, str | PathLike) else lexicons,
        "train.aligner": aligner and _aligner_folder(Path(aligner)),
    }
    changes = {key: value for key, value in given.items() if value} | dict(settings or {})
    configured = _configured(project, changes)
    environment = {
        "PATH": _search_path(),
        "PYTHONUTF8": "1",  # Han file names must work in any locale.
        WORKERS_VARIABLE: "" if workers is None else str(workers),
        SCHEDULER_VARIABLE: scheduler or "",
    }
    with locks.building(project):
        project.save_settings(configured)
        project.remember_home()
        create_corrections(project)
        dvc_repo.write_recipe(project)
        dvc_repo.initialize(project)
        relay.run_module("tonemill.pipelines.building.reproduce", project.root, environment)
    return Corpus(project.root)


def _existing_project(source: Path, lang: str | None) -> Project:
    project = Project(source.resolve())
    if source.exists() and not project.exists():
        missing = "--out DIR" if lang else "--lang LANG --out DIR"
        raise UsageError(f"To build {source} into a new project folder, add {missing}.")
    return Project.open(source)


def claim(folder: Path) -> Project:
    """The project in this folder, provided that a new one would overwrite nothing."""
    project = Project(folder.resolve())
    if project.root.is_file():
        raise UsageError(f"{folder} is a file. Give --out a folder.")
    if not project.exists():
        outputs = (out for stage in STAGES.values() for out in stage.outs)
        paths = ("params.yaml", "dvc.yaml", "dvc.lock", "interim/home.txt", *outputs)
        if taken := [path for path in paths if (project.root / path).exists()]:
            raise UsageError(
                f"{folder} is not a tonemill project, and a build would overwrite its {taken[0]}. "
                "Give --out another folder."
            )
    return project


def _aligner_folder(path: Path) -> Path:
    """A project stands for its model. Any other folder is refused before `ingest` copies it."""
    folder = path / "models" / "aligner" if Project(path).exists() else path
    if not (folder / "model.json").is_file():
        raise UsageError(f"{folder} holds no aligner. Name a built project, or its models/aligner.")
    return folder


def _configured(project: Project, changes: Mapping[str, object]) -> Settings:
    """The project's settings with these changes, and every path seen from where it now lies."""
    settings = project.settings() if project.exists() else Settings()
    sections = settings.as_sections()
    paths = {}
    for key in _PATH_SETTINGS:
        section, _, name = key.partition(".")
        if key in changes:
            paths[key] = _from_project(project, changes[key], _existing)
        else:
            paths[key] = _from_project(project, sections[section][name], project.locate)
    return settings.changed({**changes, **paths})


def _from_project(project: Project, value: object, find: Callable[[str], Path]) -> object:
    if isinstance(value, list | tuple):
        return [_from_project(project, path, find) for path in value]
    if isinstance(value, str | PathLike) and value:
        return project.relative(find(str(value)))
    return value


def _existing(path: str) -> Path:
    given = Path(path)
    if not given.exists():
        raise UsageError(f"{path} does not exist.")
    # A manifest that is a link stays where it was named, since its audio lies beside it.
    return given.resolve() if given.is_dir() else given.parent.resolve() / given.name


def _search_path() -> str:
    """PATH with this installation's `tonemill` first, so that no environment need be active."""
    launcher = Path(sys.argv[0] if sys.argv else "")
    folders = [
        *([str(launcher.resolve().parent)] if launcher.name in _LAUNCHERS else []),
        sysconfig.get_path("scripts"),
        sysconfig.get_path("scripts", sysconfig.get_preferred_scheme("user")),
        os.environ.get("PATH", os.defpath),
    ]
    return os.pathsep.join(folders)
