"""Speed and memory of a whole build

- **Against Sphinx**: `taigi-lanlai` from its MP3s to the report, with numba's kernels already
  compiled. Sphinx only trains and aligns.
- **Growth**: one copy of that corpus against ten, each copy played at another speed (0.955 to
  1.045) and saved as 16 kHz WAV. Time is CPU time with one worker; memory is the largest process.
- **Two workers**: the wall time of the whole build of the ten copies with one worker, over that
  with two. A machine's speed drifts, so four builds run in the order one, two, two, one, and the
  ten copies' times are means. This and the rebuild need an otherwise idle machine.
- **1,000 hours** is the ten copies' cost for each hour, times 1,000. It is an extrapolation, and
  errs on the high side for time, since training stops growing once its sample is full.
"""

import csv
import shutil
from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import mean

import tonemill
from benchmarks._sphinx import sphinx
from benchmarks.harness import TONEMILL, Bench, Figure, Run, run
from tonemill.pipelines.exports.clips import write_wav
from tonemill.pipelines.readers.audio import Audio, read_audio
from tonemill.schemas.recording import ANALYSIS_RATE

CORPUS = "taigi-lanlai"
COPIES = 10


def measure(bench: Bench) -> Iterator[Figure]:
    run(*TONEMILL, "demo", "--out", bench.work / "demo")  # Compiles the kernels.
    whole = fresh_build(bench, bench.manifest(CORPUS), "scale-whole", workers=1)
    peer = sphinx(bench, CORPUS)[0]
    times = f"Sphinx {peer:.0f} s, tonemill {whole.cpu_seconds:.0f} s"
    yield Figure("CPU time against Sphinx", whole.cpu_seconds / peer, "×", at_most=1, peer=times)
    idle = run(*TONEMILL, "build", bench.work / "scale-whole")
    yield Figure("A rebuild with nothing to do", idle.wall_seconds, "s", at_most=5)

    one_copy, ten_copies = perturbed_copies(bench)
    small = fresh_build(bench, one_copy, "scale-small", workers=1)
    runs: dict[int, list[Run]] = {1: [], 2: []}
    for workers in (1, 2, 2, 1):
        runs[workers].append(fresh_build(bench, ten_copies, f"scale-large-{workers}", workers))
    cpu_seconds = mean(one.cpu_seconds for one in runs[1])
    peak = max(one.peak_megabytes for one in runs[1])
    yield Figure("Ten copies: time", cpu_seconds / small.cpu_seconds, "×", at_most=11)
    yield Figure("Ten copies: peak memory", peak / small.peak_megabytes, "×", at_most=1.5)
    yield Figure("Ten copies: largest process", peak, "MB", at_most=2000)
    yield from second_worker(runs[1], runs[2])

    project = bench.work / "scale-large-1"
    differing = differing_parts(project, bench.work / "scale-large-2")
    yield Figure("Two workers: table parts that differ", differing, at_most=0)

    factor = 1000 / tonemill.Corpus(project).metrics["hours"]["total"]
    yield Figure("1,000 hours: CPU time", factor * cpu_seconds / 3600, "hours")
    yield Figure("1,000 hours: the whole project", factor * gigabytes(project), "GB")
    yield Figure("1,000 hours: its tables", factor * gigabytes(project / "tables"), "GB")


def second_worker(alone: Sequence[Run], paired: Sequence[Run]) -> Iterator[Figure]:
    one, two = ([build.wall_seconds for build in builds] for builds in (alone, paired))
    times = "one worker {:.0f} and {:.0f} s, two {:.0f} and {:.0f} s".format(*one, *two)
    yield Figure("Two workers: speed", mean(one) / mean(two), "×", at_least=1.5, peer=times)
    yield Figure("Two workers: cores kept busy", sum(b.cpu_seconds for b in paired) / sum(two))


def fresh_build(bench: Bench, manifest: Path, name: str, workers: int) -> Run:
    shutil.rmtree(bench.work / name, ignore_errors=True)
    return bench.build(manifest, "nan", name, "--workers", str(workers))


def perturbed_copies(bench: Bench) -> tuple[Path, Path]:
    """Manifests of the first copy, and of all of them."""
    folder, source = bench.work / "scale-copies", bench.manifest(CORPUS)
    manifests = folder / "one.tsv", folder / "all.tsv"
    if manifests[1].exists():
        return manifests
    folder.mkdir(exist_ok=True)
    lines: list[list[str]] = [[] for _ in range(COPIES)]
    with source.open(encoding="utf-8") as file:
        for row in csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE):
            samples = read_audio(source.parent / row["audio"]).resampled(ANALYSIS_RATE).samples
            for copy in range(COPIES):
                name = f"{row['id']}-{copy}"
                played = Audio(samples, round(ANALYSIS_RATE * (0.955 + 0.01 * copy)))
                write_wav(folder / f"{name}.wav", played.resampled(ANALYSIS_RATE))
                cells = (name, f"{name}.wav", f"{row['speaker']}-{copy}")
                lines[copy].append("\t".join((*cells, row["text"], row["romanization"])) + "\n")
    header = "id\taudio\tspeaker\ttext\tromanization\n"
    manifests[0].write_text(header + "".join(lines[0]), "utf-8")
    manifests[1].write_text(header + "".join(line for copy in lines for line in copy), "utf-8")
    return manifests


def differing_parts(first: Path, second: Path) -> int:
    parts = (part.relative_to(first) for part in first.glob("tables/*/*"))
    return sum((first / part).read_bytes() != (second / part).read_bytes() for part in parts)


def gigabytes(folder: Path) -> float:
    return sum(path.stat().st_size for path in folder.rglob("*") if path.is_file()) / 1e9
