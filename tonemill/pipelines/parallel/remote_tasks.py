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


def run_on(
    client: Any,
    function: Callable[..., Result],
    items: Sequence[object],
    shared: Sequence[object],
    *,
    pinned: bool,
) -> Iterator[Result]:
    addresses = sorted(client.nthreads())
    job = pickle.dumps((function, shared))
    running: deque[Any] = deque()
    try:
        for number, item in enumerate(items):
            place = _near(addresses[number % len(addresses)]) if pinned and addresses else {}
            running.append(client.submit(_perform, job, pickle.dumps(item), pure=False, **place))
            if len(running) >= TASKS_AHEAD * max(1, len(addresses)):
                yield pickle.loads(running.popleft().result())
        while running:
            yield pickle.loads(running.popleft().result())
    except KilledWorker:
        raise DataError(
            "Several workers died on the same task, most likely for lack of memory. "
            "Build again with fewer workers."
        ) from None


def _near(address: str) -> dict[str, object]:
    """Only a preference, since that worker may die."""
    return {"workers": [address], "allow_other_workers": True}


def _perform(job: bytes, item: bytes) -> bytes:
    with _ONE_TASK_A_PROCESS:
        function, shared = _opened(job)
        return pickle.dumps(function(pickle.loads(item), *shared))


@lru_cache(maxsize=1)
def _opened(job: bytes) -> tuple[Callable[..., object], Sequence[object]]:
    function, shared = pickle.loads(job)
    tune_process()
    return function, shared
