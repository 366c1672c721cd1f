import os
import shutil
from pathlib import Path

import pytest
from filelock import FileLock
from hypothesis import settings

from tests.support import run_tonemill

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

SHARED = Path(__file__).resolve().parents[2] / "shared"


def pytest_make_parametrize_id(val, argname):
    """Bytes stay out of test ids: an archive holds the time, and xdist's processes must agree."""
    return argname if isinstance(val, bytes) else None


@pytest.fixture(scope="session")
def shared():
    """The real corpora, which lie beside the checkout and may not be redistributed."""
    if not SHARED.is_dir():
        pytest.skip("the real corpora (../shared) are not on this machine")
    return SHARED


def _made_once(tmp_path_factory, name, *options):
    """`tonemill demo` in a folder that all of xdist's processes share."""
    base = tmp_path_factory.getbasetemp()
    folder = (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / name
    with FileLock(f"{folder}.lock"):
        if not folder.with_suffix(".done").exists():
            run_tonemill("demo", "--out", folder, *options)
            folder.with_suffix(".done").touch()
    return folder


@pytest.fixture(scope="session")
def demo_corpus(tmp_path_factory):
    """The manifest of the demo's synthetic Sixian speech."""
    return _made_once(tmp_path_factory, "demo-corpus", "--corpus-only") / "manifest.tsv"


@pytest.fixture(scope="session")
def demo_project(tmp_path_factory):
    """The built demo, with its source in `demo-corpus/`. To change it, use `demo_copy`."""
    return _made_once(tmp_path_factory, "demo-project")


@pytest.fixture
def demo_copy(demo_project, tmp_path):
    return Path(shutil.copytree(demo_project, tmp_path / "moved project", symlinks=True))
