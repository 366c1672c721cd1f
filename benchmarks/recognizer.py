"""The baseline recognizer.

Each run is `tonemill baseline recognize` on the corpus as `build` splits it, so every test speaker
is heard in training. The published 43-52% of syllables is for unheard speakers, a harder task.
Syllables are scored without tones. A test split has only some 45 utterances: the brackets give
95% intervals from resampling them, and a gain whose interval holds 0 may be chance. A gain is in
points over the same system without that method, which is the one before it in the table, or
`syllable` for `word` and `syllable-breaks`.

- `taigi-lanlai` runs with no options.
- `hakka-sixian-sentences` has the MOE Hakka dictionary as `--lexicon`, for its glosses, the
  clauses of the Sinica Treebank sample as `--mandarin-text`, and `mandarin-csmsc` as `--mandarin`.
  Its `spliced` rows are on test utterances with a Mandarin word spliced in, not on real
  mixed speech.
- `taigi-lanlai with text` adds 3,000 example sentences of the MOE Taigi dictionary as `--text`,
  ChhoeTaigi's iTaigi list as `--lexicon`, and the same `--mandarin-text`.

Decoding speed is from samples to words with the saved `word` system, over the test split, in CPU
time summed over all threads. Loading the model is left out.
"""

import csv
import gzip
import json
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from benchmarks.harness import TONEMILL, Bench, Figure, run
from tonemill.baselines.recognizer.corpus import Selection
from tonemill.baselines.recognizer.transcription import Recognizer
from tonemill.baselines.splits import audio_of
from tonemill.pipelines.project import Project

TAIGI, HAKKA, WITH_TEXT = "taigi-lanlai", "hakka-sixian-sentences", "taigi-lanlai with text"
TARGETS = {TAIGI: 70, HAKKA: 60}

_EXTRA_SENTENCES = 3000
_ONE_THREAD = "env", "OMP_NUM_THREADS=1", "OPENBLAS_NUM_THREADS=1"


def measure(bench: Bench) -> Iterator[Figure]:
    taigi, mandarin_text = bench.project(TAIGI), ("--mandarin-text", _mandarin_text(bench))
    itaigi = _lexicon(bench, "nan", "nan-chhoetaigi/*iTaigi*.csv")
    moe = _lexicon(bench, "hak-sixian", "hak-moe/*.ods")
    mandarin = "--mandarin", bench.project("mandarin-csmsc")
    arguments = {
        TAIGI: (taigi,),
        HAKKA: (bench.project(HAKKA), "--lexicon", moe, *mandarin_text, *mandarin),
        WITH_TEXT: (taigi, "--text", _taigi_text(bench), "--lexicon", itaigi, *mandarin_text),
    }
    outs = {name: bench.work / f"recognizer {name}" for name in arguments}

    def recognize(name: str) -> float:
        command = *TONEMILL, "baseline", "recognize", *arguments[name], "--out", outs[name]
        return run(*_ONE_THREAD, *command).cpu_seconds

    with ThreadPoolExecutor() as pool:
        seconds = dict(zip(arguments, pool.map(recognize, arguments), strict=True))
    yield Figure(
        f"{TAIGI}: training and decoding all systems", seconds[TAIGI], "CPU s", at_most=600
    )
    speed = _speed(Project.open(taigi), outs[TAIGI])
    yield Figure(f"{TAIGI}: decoding speed", speed, "× real time", at_least=20)
    for name, out in outs.items():
        yield from _figures(name, json.loads((out / "metrics.json").read_bytes()))


def _figures(corpus: str, metrics: dict[str, Any]) -> Iterator[Figure]:
    systems = metrics["systems"] | (metrics["bilingual"] or {}).get("systems", {})
    free = systems["syllable"]["syllable_accuracy"]["value"]
    targets = {"syllable": TARGETS.get(corpus), "word": free}
    for name, system in systems.items():
        label = f"{corpus}, `{name}`"
        for unit in ("syllable", "character", *(["word"] if name == "word" else [])):
            if accuracy := system[f"{unit}_accuracy"]:
                gain = (system["gain"] or {}).get(f"{unit}s")
                note = f", gain {gain['value']:+.1f} {_interval(gain)}" if gain else ""
                target = targets.get(name) if unit == "syllable" else None
                unit_text = f"% {_interval(accuracy)}{note}"
                yield Figure(f"{label}: {unit}s", round(accuracy["value"], 1), unit_text, target)
        if system["perplexity"] and name not in ("word", "word-breaks"):
            yield Figure(f"{label}: perplexity", round(system["perplexity"]))
    finals = metrics["confusions"]["checked_finals"]
    if corpus in TARGETS:
        share = round(100 * finals["heard_as_open_twin"] / finals["checked"], 1)
        yield Figure(f"{corpus}, `syllable`: checked finals heard as their open twins", share, "%")


def _interval(estimate: dict[str, float]) -> str:
    return f"[{estimate['low']:.1f}, {estimate['high']:.1f}]"


def _speed(project: Project, out: Path) -> float:
    recognizer = Recognizer.load(out)
    clips = list(audio_of(project, Selection.of(project).test, None, "reading"))
    recognizer.transcribe(clips[0].samples, clips[0].rate)
    started = time.process_time()
    for clip in clips:
        recognizer.transcribe(clip.samples, clip.rate)
    return sum(clip.duration for clip in clips) / (time.process_time() - started)


def _lexicon(bench: Bench, lang: str, pattern: str) -> Path:
    sheet, sources = bench.work / f"glosses-{lang}.tsv", (bench.data / "text").glob(pattern)
    sheet.unlink(missing_ok=True)
    run(*TONEMILL, "lexicon", "import", *sources, "--lang", lang, "--out", sheet)
    return sheet


def _mandarin_text(bench: Bench) -> Path:
    with gzip.open(bench.data / "text/cmn-sinica/train.tsv.gz", "rt", encoding="utf-8") as file:
        rows = csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE)
        return _written(bench.work / "mandarin.txt", [row["text"] for row in rows])


def _taigi_text(bench: Bench) -> Path:
    with (bench.data / "text/nan-moe/例句.csv").open(encoding="utf-8-sig", newline="") as file:
        lines = [
            row["例句"] for row in csv.DictReader(file) if row["例句"].endswith(tuple("。！？"))
        ]
    return _written(
        bench.work / "taigi.txt", lines[:: len(lines) // _EXTRA_SENTENCES][:_EXTRA_SENTENCES]
    )


def _written(path: Path, lines: list[str]) -> Path:
    path.write_text("".join(f"{line}\n" for line in lines), "utf-8")
    return path
