"""Run a command, and write its exit code and cost to a file: `_launcher.py FILE COMMAND...`.

A child's peak memory starts from its parent's, so a large benchmark cannot measure its own child.
"""

import json
import os
import subprocess
import sys
import time
from pathlib import Path

started = time.perf_counter()
_, status, usage = os.wait4(subprocess.Popen(sys.argv[2:]).pid, 0)
cost = {
    "code": os.waitstatus_to_exitcode(status),
    "cpu_seconds": usage.ru_utime + usage.ru_stime,
    "wall_seconds": time.perf_counter() - started,
    "peak_megabytes": usage.ru_maxrss / 1024,
}
Path(sys.argv[1]).write_text(json.dumps(cost))
