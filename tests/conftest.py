from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

SHARED = Path(__file__).resolve().parents[2] / "shared"


@pytest.fixture(scope="session")
def shared():
    """The real corpora, which lie beside the checkout and may not be redistributed."""
    if not SHARED.is_dir():
        pytest.skip("the real corpora (../shared) are not on this machine")
    return SHARED
