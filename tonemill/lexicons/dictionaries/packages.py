"""The data files of the packages that hold the built-in dictionaries.

The packages are never imported: each would load all its data, and one patches `jieba`.
"""

from importlib.util import find_spec
from pathlib import Path
from typing import TypeVar

import msgspec

from tonemill.schemas.errors import DataError

Shape = TypeVar("Shape")


def package_file(package: str, name: str) -> Path:
    spec = find_spec(package)
    path = Path(spec.origin).parent / name if spec and spec.origin else None
    if path is None or not path.is_file():
        raise DataError(f"The dictionary {package}/{name} is missing. Install tonemill again.")
    return path


def package_data(package: str, name: str, shape: type[Shape]) -> Shape:
    path = package_file(package, name)
    if path.suffix == ".json":
        return msgspec.json.decode(path.read_bytes(), type=shape)
    return msgspec.msgpack.decode(path.read_bytes(), type=shape)
