"""Mapping a function over shards with Dask: in this process, on this machine or on a cluster."""

import os
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from functools import partial
from typing import Any, Self, TypeVar

from tqdm import tqdm

from tonemill.schemas.errors import UsageError

WORKERS_VARIABLE = "TONEMILL_WORKERS"
SCHEDULER_VARIABLE = "TONEMILL_SCHEDULER"
LOOPBACK = "127.0.0.1"
TASKS_AHEAD = 4  # For each worker: enough to keep it busy, few enough to bound memory.

Item = TypeVar("Item")
Result = TypeVar("Result")


class Workers:
    """Runs tasks and yields their results in order, so that sums never depend on timing."""

    def __init__(self, count: int = 1, scheduler: str | None = None) -> None:
        self._count = count
        self._scheduler = scheduler
        self._client: Any = None
        self._cleanup = ExitStack()

    @classmethod
    def from_environment(cls) -> Self:
        """These are no params: they change how fast a stage runs, never what it writes."""
        count = os.environ.get(WORKERS_VARIABLE) or "1"
        if not count.isdecimal() or int(count) < 1:
            raise UsageError(f"{WORKERS_VARIABLE} must be a number from 1 up, not {count!r}.")
        return cls(int(count), os.environ.get(SCHEDULER_VARIABLE) or None)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._cleanup.close()

    def map(
        self, function: Callable[..., Result], items: Sequence[Item], *shared: object, label: str
    ) -> Iterator[Result]:
        """Yield `function(item, *shared)` for each item.

        The function must be importable and safe to run twice, and its arguments picklable.
        """
        task = partial(_call, function, shared)
        alone = self._scheduler is None and min(self._count, len(items)) <= 1
        results = self._map_here(task, items) if alone else self._map_on_cluster(task, items)
        yield from tqdm(results, label, len(items), leave=False, unit="shard", disable=None)

    def each(
        self, function: Callable[..., None], items: Sequence[Item], *shared: object, label: str
    ) -> None:
        """Like `map`, for tasks that write their own output."""
        deque(self.map(function, items, *shared, label=label), maxlen=0)

    def _map_here(self, task: Callable[[Item], Result], items: Sequence[Item]) -> Iterator[Result]:
        from dask.local import get_sync

        for item in items:
            yield get_sync({"shard": (partial(task, item),)}, "shard")

    def _map_on_cluster(
        self, task: Callable[[Item], Result], items: Sequence[Item]
    ) -> Iterator[Result]:
        client = self._connect()
        window = TASKS_AHEAD * max(self._count, len(client.nthreads()))
        running: deque[Any] = deque()
        for item in items:
            running.append(client.submit(partial(task, item), pure=False))
            if len(running) >= window:
                yield running.popleft().result()
        while running:
            yield running.popleft().result()

    def _connect(self) -> Any:
        from distributed import Client, LocalCluster

        if self._client is None:
            cluster = self._scheduler or self._cleanup.enter_context(
                LocalCluster(
                    n_workers=self._count,
                    threads_per_worker=1,  # Praat holds the GIL.
                    host=LOOPBACK,
                    dashboard_address=f"{LOOPBACK}:0",
                    worker_dashboard_address=f"{LOOPBACK}:0",
                )
            )
            self._client = self._cleanup.enter_context(Client(cluster))
        return self._client


def _call(function: Callable[..., Result], shared: tuple[object, ...], item: object) -> Result:
    return function(item, *shared)
