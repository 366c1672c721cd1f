"""What every benchmark needs: the data, a clock, the scorer, and projects built once."""

import json
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

TONEMILL = (sys.executable, "-m", "tonemill")
LANGUAGES = {
    "taigi-lanlai": "nan",
    "hakka-sixian-sentences": "hak-sixian",
    "hakka-sixian-words": "hak-sixian",
    "hakka-hailu-words": "hak-hailu",
    "mandarin-csmsc": "cmn",
    "english-timit": "phones",
}
OPTIONS = {"mandarin-csmsc": ("--set", "normalize.given_tones=spoken")}

_LAUNCHER = Path(__file__).with_name("_launcher.py")


@dataclass(frozen=True)
class Figure:
    """One row of a results page."""

    measure: str
    value: float
    unit: str = ""
    at_least: float | None = None
    at_most: float | None = None
    peer: str = ""
    """Another tool's result in the same run, such as `Praat 1.00`."""

    @property
    def missed(self) -> bool:
        """A value that is not a number misses any target."""
        high_enough = self.at_least is None or self.value >= self.at_least
        low_enough = self.at_most is None or self.value <= self.at_most
        return not (high_enough and low_enough)


@dataclass(frozen=True)
class Run:
    """A finished command. CPU time and peak memory include the processes that it waited for."""

    output: str
    cpu_seconds: float
    wall_seconds: float
    peak_megabytes: float


def run(*command: str | Path, cwd: Path | None = None, codes: tuple[int, ...] = (0,)) -> Run:
    with tempfile.NamedTemporaryFile() as report:
        launched = (sys.executable, "-P", _LAUNCHER, report.name, *command)
        output = subprocess.check_output(launched, cwd=cwd, stdin=subprocess.DEVNULL).decode()
        cost = json.load(report)
    if (code := cost.pop("code")) not in codes:
        raise subprocess.CalledProcessError(code, command, output)
    return Run(output, **cost)


@dataclass(frozen=True)
class Bench:
    data: Path
    """The folder with the corpora, gold labels, `score.py` and `peers/`."""
    work: Path

    def manifest(self, corpus: str) -> Path:
        return self.data / "speech" / corpus / "manifest.tsv"

    def build(self, source: Path, lang: str, name: str, *options: str) -> Run:
        """Build into `work/name`. A failed expectation (exit 1) still leaves tables to score."""
        arguments = (source, "--lang", lang, "--out", self.work / name, *options)
        result = run(*TONEMILL, "build", *arguments, codes=(0, 1))
        if not result.output:  # Only a build that got to its end prints a summary.
            raise RuntimeError(f"{source} did not build")
        return result

    def project(self, corpus: str) -> Path:
        """The corpus as a user would build it. DVC reruns only what is out of date."""
        self.build(self.manifest(corpus), LANGUAGES[corpus], corpus, *OPTIONS.get(corpus, ()))
        return self.work / corpus

    def script(self, name: str, *arguments: str | Path) -> Any:
        """The JSON that `score.py` or one of `peers/` prints last."""
        return json.loads(run(sys.executable, self.data / name, *arguments).output.splitlines()[-1])
