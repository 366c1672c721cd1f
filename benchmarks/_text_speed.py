"""Time annotation beside taibun, in a process of its own so that every cache starts empty.

python -m benchmarks._text_speed DATA LINES_A_CALL
"""

import json
import runpy
import sys
import time
from pathlib import Path

from tonemill.pipelines.jobs.annotate import TextPipeline

GOLD = ("nan-moe", "nan-hanlo", "nan-spoken-tones")
TURN = 200
"""The two sides take turns of this many sentences, so that both meet the same load."""


def characters_a_second(data: Path, lines_a_call: int) -> list[float]:
    """Ours, and then taibun's."""
    pipeline = TextPipeline("nan")
    taibun = runpy.run_path(str(data / "peers/text_peers.py"))["taibun_peer"]("south")

    def ours(lines: list[str]) -> None:
        for start in range(0, len(lines), lines_a_call):
            pipeline.annotate_all(lines[start : start + lines_a_call])

    def theirs(lines: list[str]) -> None:
        for line in lines:
            taibun({"text": line})

    files = ((data / f"gold/{name}.jsonl").read_bytes() for name in GOLD)
    texts = [json.loads(line)["text"] for file in files for line in file.splitlines()]
    seconds = {ours: 0.0, theirs: 0.0}
    for side in seconds:
        side(["阮tī Tâi-pak買phoe信，開47箍。"])
    for start in range(0, len(texts), TURN):
        for side in seconds:
            started = time.process_time()
            side(texts[start : start + TURN])
            seconds[side] += time.process_time() - started
    return [sum(map(len, texts)) / total for total in seconds.values()]


if __name__ == "__main__":
    print(*characters_a_second(Path(sys.argv[1]), int(sys.argv[2])))
