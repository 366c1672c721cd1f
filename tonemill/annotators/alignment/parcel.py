"""Sending the same large value with many tasks, without pickling it for each."""

import pickle
import uuid
from functools import cached_property
from typing import Generic, TypeVar

Contents = TypeVar("Contents")


class Parcel(Generic[Contents]):
    """Pickled at most once, and unpickled only where it is opened.

    A parcel equals its copies in other processes, so it can be the key of a cache there.
    """

    def __init__(self, contents: Contents) -> None:
        self._identity = uuid.uuid4()
        self.contents = contents

    @cached_property
    def contents(self) -> Contents:
        contents: Contents = pickle.loads(self._packed)
        return contents

    @cached_property
    def _packed(self) -> bytes:
        return pickle.dumps(self.contents)

    def __getstate__(self) -> dict[str, object]:
        return {"_identity": self._identity, "_packed": self._packed}

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Parcel) and other._identity == self._identity

    def __hash__(self) -> int:
        return hash(self._identity)
