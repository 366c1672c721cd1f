"""Starting a Dask cluster on this machine, or joining the user's own."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import dask
from distributed import Client, LocalCluster

from tonemill.pipelines.building.release import release
from tonemill.schemas.errors import DataError, UsageError

LOOPBACK = "127.0.0.1"
PATIENCE = 15  # Seconds to wait for a scheduler, and for its first worker.

_LOCAL_CONFIG = {
    # A long recording can hold the GIL for minutes, which must not pass for a dead worker.
    "distributed.scheduler.worker-ttl": None,
    "distributed.scheduler.work-stealing": False,  # It would undo the pinning of tasks.
    # Dask's measurements of itself take the GIL from the task, and nobody reads them.
    "distributed.worker.profile.enabled": False,
    "distributed.admin.tick.interval": "1s",
    "distributed.admin.system-monitor.interval": "10s",
    "distributed.admin.large-graph-warning-threshold": "1GB",
}


@contextmanager
def local_client(workers: int) -> Iterator[Any]:
    with (
        dask.config.set(_LOCAL_CONFIG),
        LocalCluster(
            n_workers=workers,
            threads_per_worker=1,
            memory_limit=None,
            silence_logs=logging.CRITICAL,
            # Dask's dashboards listen on every interface unless they are told otherwise.
            host=LOOPBACK,
            dashboard_address=None,
            scheduler_kwargs={"dashboard_address": f"{LOOPBACK}:0"},
            worker_dashboard_address=f"{LOOPBACK}:0",
        ) as cluster,
        Client(cluster) as client,
    ):
        yield client


@contextmanager
def remote_client(address: str, shared_folder: Path) -> Iterator[Any]:
    try:
        client = Client(address, timeout=PATIENCE)
    except (OSError, ValueError):
        raise UsageError(
            f"No Dask scheduler answers at {address}. Start one with `dask scheduler`, "
            "or use --workers instead."
        ) from None
    with client:
        try:
            client.wait_for_workers(1, timeout=PATIENCE)
        except TimeoutError:
            raise DataError(
                f"The scheduler has no workers. Start one with `dask worker {address}`."
            ) from None
        _check_workers(client, shared_folder)
        yield client


def _check_workers(client: Any, shared_folder: Path) -> None:
    ours = release()
    # A worker without tonemill cannot even load `release`, so ask for the package first.
    lacking = [worker for worker, spec in client.run(find_spec, "tonemill").items() if not spec]
    for worker in lacking or [w for w, theirs in client.run(release).items() if theirs != ours]:
        raise DataError(f"The worker {worker} does not run {ours}. Install the same there.")
    for worker, found in client.run(Path.exists, shared_folder).items():
        if not found:
            raise DataError(
                f"The worker {worker} cannot see the project. Every worker needs the project "
                "and the source at the same paths as this machine."
            )
