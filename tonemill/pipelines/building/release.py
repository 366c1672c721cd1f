"""Telling one installation of tonemill from another."""

import hashlib
from functools import cache
from pathlib import Path

import tonemill


@cache
def release() -> str:
    """The version, and a digest that also tells apart two installs from different commits."""
    package = Path(tonemill.__file__).parent
    digest = hashlib.sha256()
    for path in sorted(package.rglob("*")):
        if path.is_file() and "__pycache__" not in path.parts:
            digest.update(path.read_bytes())
    return f"tonemill {tonemill.__version__} {digest.hexdigest()[:16]}"
