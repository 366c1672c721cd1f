"""Setting up a process that runs a stage, or a stage's tasks."""

import ctypes
import gc
import platform

from threadpoolctl import threadpool_limits

_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD = -1, -3  # From glibc's malloc.h.


def tune_process() -> None:
    """Call this after importing the stage: only libraries that are loaded can be limited."""
    threadpool_limits(1)  # A sum over several threads can differ in the last bit.
    gc.set_threshold(20_000)  # A shard is many small records, and none of them is in a cycle.
    _reuse_freed_memory()


def _reuse_freed_memory() -> None:
    """Dask has glibc map every array above 128 KB afresh, which slows alignment badly.

    These are the limits to which glibc would rise by itself.
    """
    if platform.libc_ver()[0] == "glibc":
        libc = ctypes.CDLL(None)
        libc.mallopt(_M_MMAP_THRESHOLD, 32 * 2**20)
        libc.mallopt(_M_TRIM_THRESHOLD, 64 * 2**20)
