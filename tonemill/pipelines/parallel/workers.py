"""Mapping a function over shards with Dask: in this process, on this machine or on a cluster."""

import os
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import Any, Self, TypeVar

from tqdm import tqdm

from tonemill.schemas.errors import UsageError

WORKERS_VARIABLE = "TONEMILL_WORKERS"
SCHEDULER_VARIABLE = "TONEMILL_SCHEDULER"

SHARDS_WORTH_A_CLUSTER = 30  # With fewer, starting the workers takes longer than they save.
MOST_DEFAULT_WORKERS = 4

Item = TypeVar("Item")
Result = TypeVar("Result")


class Workers:
    """Runs tasks and yields their results in order, so that sums never depend on timing."""

    def __init__(
        self, count: int | None = 1, scheduler: str | None = None, shared_folder: Path = Path()
    ) -> None:
        """A `count` of None chooses by the amount of work."""
        self._count = count
        self._scheduler = scheduler
        self._shared_folder = shared_folder
        self._client: Any = None
        self._cleanup = ExitStack()

    @classmethod
    def from_environment(cls, shared_folder: Path) -> Self:
        """These are no params: they change how fast a stage runs, never what it writes."""
        count = os.environ.get(WORKERS_VARIABLE)
        if count and (not count.isdecimal() or int(count) < 1):
            raise UsageError(f"The number of workers must be 1 or more, not {count!r}.")
        scheduler = os.environ.get(SCHEDULER_VARIABLE) or None
        return cls(int(count) if count else None, scheduler, shared_folder)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._cleanup.close()

    def map(
        self,
        function: Callable[..., Result],
        items: Sequence[Item],
        *shared: object,
        label: str,
        pinned: bool = False,
    ) -> Iterator[Result]:
        """Yield `function(item, *shared)` for each item.

        The function must be importable and safe to run twice, and its arguments picklable.
        `pinned` sends the nth item of every call to the same worker, where its caches are warm.
        It is for a bounded number of items, since all their results are held at once.
        """
        if (client := self._client_for(len(items))) is None:
            results = _run_here(function, items, shared)
        else:
            from tonemill.pipelines.parallel.remote_tasks import run_anywhere, run_pinned

            results = (run_pinned if pinned else run_anywhere)(client, function, items, shared)
        yield from tqdm(results, label, len(items), leave=False, unit="shard", disable=None)

    def each(
        self, function: Callable[..., None], items: Sequence[Item], *shared: object, label: str
    ) -> None:
        """Like `map`, for tasks that write their own output."""
        deque(self.map(function, items, *shared, label=label), maxlen=0)

    def start(
        self, function: Callable[..., Result], first: object, *rest: object
    ) -> Callable[[], Result]:
        """Begin one call on a worker, if any are running. What is returned waits for its result."""
        if self._client is None:
            return partial(function, first, *rest)
        from tonemill.pipelines.parallel.remote_tasks import start

        return start(self._client, function, first, rest)

    def _client_for(self, tasks: int) -> Any:
        count = self._count or _default_count(tasks)
        if self._client is None and (self._scheduler or min(count, tasks) > 1):
            from tonemill.pipelines.parallel import cluster

            self._client = self._cleanup.enter_context(
                cluster.remote_client(self._scheduler, self._shared_folder)
                if self._scheduler
                else cluster.local_client(count)
            )
        return self._client


def _default_count(tasks: int) -> int:
    from dask.system import CPU_COUNT  # Unlike the system's count, it heeds a container's limit.

    return min(int(CPU_COUNT), MOST_DEFAULT_WORKERS) if tasks >= SHARDS_WORTH_A_CLUSTER else 1


def _run_here(
    function: Callable[..., Result], items: Sequence[object], shared: Sequence[object]
) -> Iterator[Result]:
    from dask.local import get_sync

    return (get_sync({"shard": (partial(function, item, *shared),)}, "shard") for item in items)
