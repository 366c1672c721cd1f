"""Sending tasks to Dask workers, and performing them there.

Arguments and results travel as bytes that we pickle. Dask's own transport would turn a named
tuple into a plain one, and would unpack and pack each task again in the scheduler.
"""

import pickle
import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from typing import Any, TypeVar

from distributed import KilledWorker

from tonemill.pipelines.parallel.tuning import tune_process
from tonemill.schemas.errors import DataError

TASKS_AHEAD = 4  # For each worker: enough to keep it busy, few enough to bound memory.

# Praat and CRFsuite are not thread-safe, and a user's Dask worker may have several threads.
_ONE_TASK_A_PROCESS = threading.Lock()

Result = TypeVar("Result")


def run_anywhere(
    client: Any, function: Callable[..., Result], items: Sequence[object], shared: Sequence[object]
) -> Iterator[Result]:
    """A task for each item, on whichever worker is free."""
    job, window = pickle.dumps((function, shared)), TASKS_AHEAD * max(1, len(client.nthreads()))
    running: deque[Any] = deque()
    for item in items:
        running.append(_submit(client, job, [item]))
        if len(running) >= window:
            yield from _results(running.popleft())
    while running:
        yield from _results(running.popleft())


def run_pinned(
    client: Any, function: Callable[..., Result], items: Sequence[object], shared: Sequence[object]
) -> Iterator[Result]:
    """The items dealt round the workers like cards, and one task for each hand."""
    job, addresses = pickle.dumps((function, shared)), sorted(client.nthreads()) or [None]
    count = min(len(addresses), len(items))
    futures = [_submit(client, job, items[n::count], addresses[n]) for n in range(count)]
    hands = [_results(future) for future in futures]
    for number in range(len(items)):
        yield hands[number % count][number // count]


def start(
    client: Any, function: Callable[..., Result], first: object, rest: Sequence[object]
) -> Callable[[], Result]:
    future = _submit(client, pickle.dumps((function, rest)), [first])
    return lambda: _results(future)[0]


def _submit(client: Any, job: bytes, items: Sequence[object], address: str | None = None) -> Any:
    # The address is only a preference, since that worker may die.
    place = {"workers": [address], "allow_other_workers": True} if address else {}
    return client.submit(_perform, job, pickle.dumps(items), pure=False, **place)


def _results(future: Any) -> list[Any]:
    try:
        results: list[Any] = pickle.loads(future.result())
    except KilledWorker:
        raise DataError(
            "Several workers died on the same task, most likely for lack of memory. "
            "Build again with fewer workers."
        ) from None
    return results


def _perform(job: bytes, items: bytes) -> bytes:
    with _ONE_TASK_A_PROCESS:
        function, shared = _opened(job)
        return pickle.dumps([function(item, *shared) for item in pickle.loads(items)])


@lru_cache(maxsize=1)
def _opened(job: bytes) -> tuple[Callable[..., object], Sequence[object]]:
    function, shared = pickle.loads(job)
    tune_process()
    return function, shared
