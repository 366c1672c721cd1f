"""`dvc repro` for the project in the working folder, with plain errors and no chatter.

`build` runs this as a process of its own, because DVC needs the working folder, sets up logging
and ignores Ctrl-C while a stage runs.
"""

import logging
import sys
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import Any

import yaml
from dvc.dvcfile import Lockfile
from dvc.exceptions import DvcException
from dvc.repo import Repo
from dvc.stage.exceptions import StageCmdFailedError

from tonemill.pipelines.building import relay
from tonemill.schemas.errors import DataError, describe

_FAST_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


def reproduce() -> None:
    for library in ("dvc", "dvc_data", "dvc_objects"):
        logging.getLogger(library).setLevel(logging.CRITICAL)
    _clear_debris()
    _allow_braces_in_paths()
    try:
        with Repo() as repo:
            # The run cache restores files in place, which a crash would leave half done.
            stages = repo.reproduce(["dvc.yaml"], run_cache=False)
    except DvcException as error:
        cause = error.__cause__ or error
        if isinstance(cause, StageCmdFailedError):
            raise DataError(f"The build stopped: {cause}. Build again to resume.") from None
        raise DataError(f"DVC could not build {Path.cwd()}: {describe(cause)}") from None
    if [stage.name for stage in stages] == ["ingest"]:
        print("Nothing has changed, so no other stage ran.", file=sys.stderr)


def _clear_debris() -> None:
    """DVC writes these two files in place, so a killed build can leave them stale or cut short."""
    Path(".dvc/tmp/rwlock").unlink(missing_ok=True)
    lockfile = Path("dvc.lock")
    try:
        if lockfile.exists():
            Lockfile.validate(yaml.load(lockfile.read_bytes(), _FAST_LOADER) or {})
    except (yaml.YAMLError, DvcException):
        lockfile.unlink()


def _allow_braces_in_paths() -> None:
    """DVC puts its cache's path into the format string of a progress bar, and `{x}` breaks it."""
    with suppress(ImportError, AttributeError):  # The module is private, and may move.
        module: Any = import_module("dvc_data.hashfile._progress")
        bar = module.QueryingProgress
        module.QueryingProgress = lambda *args, **options: bar(*args, **options | {"name": None})


if __name__ == "__main__":
    with relay.to_parent():
        reproduce()
