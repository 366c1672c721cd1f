"""Words, tags, readings and tones

- **Gold sets.** `tonemill text --format jsonl` with the shipped models, scored by `score.py`. The
  peers run through `peers/text_peers.py`. Tags are scored on the gold words (`--segmented`).
  "Longest words" is the dictionary segmentation that the CRF replaces: fewest words, then the
  most even lengths, then the commonest words, from the built-in lexicon. That lexicon has few
  Mandarin words, so this peer is weak. A plain CRF without a dictionary, measured apart from this
  run, has a word F1 of 84.6 and tags 82.2% of the words.
- **Hakka words and tags.** No tagged Hakka text exists. The 100 Sixian sentences in
  `benchmarks/data` are model-labelled, by the model that also wrote the Hakka rules, so these
  scores are likely to flatter. Without the dictionary, the Mandarin models run on the Hakka as it
  is. The published figures, on other text, are 59.41% and 77.14%.
- **Candidates.** The Han text of `taigi-lanlai` is annotated alone, and compared with its own
  romanization. Calibration is the mean prior of the first candidate, beside how often it is right.
- **Speed.** CPU time on the 4,000 sentences of the three Taigi gold sets that taibun can read, over
  taibun's three passes (words, readings, sandhi; it gives no tags). Each side first loads its data
  on one other sentence, and tonemill's caches start empty. `tonemill text` and a build annotate
  many lines at a time, here 200; a loop over `tonemill.annotate` gives one at a time. Each figure
  is the median of three runs.
- **Memory.** The most resident memory of `tonemill text` in each of the first three stretches of a
  100 MB file, sampled every 200 lines. The run is then ended, since the whole would take about
  half an hour; the rest of the file repeats those 6 MB. Memory can grow only in the caches, which
  hold a fixed number of short words or, for the lexicon, its own words. To fill them this soon,
  lines of iCorpus news alternate with random dictionary words, characters and syllables.
"""

import csv
import gzip
import json
import random
import subprocess
import sys
from collections.abc import Iterator
from functools import cache
from itertools import cycle, islice
from pathlib import Path
from typing import Any

import psutil

from benchmarks.harness import TONEMILL, Bench, Figure, run
from tonemill.annotators.text.evaluation import score
from tonemill.annotators.text.loading import built_in_parts
from tonemill.annotators.text.model_files import BUILT_IN
from tonemill.lexicons.dictionaries.lexicon import builtin_lexicon
from tonemill.pipelines.jobs.annotate import annotate
from tonemill.pipelines.jobs.text_training import labelled_clauses

STRETCHES, STRETCH_MEGABYTES = 3, 2
HAKKA_SET = Path(__file__).parent / "data/hak-sixian-model-labelled.txt"
NAMES = {
    "reading_accuracy": "readings",
    "word_f1": "word F1",
    "pos_accuracy": "tags",
    "surface_tone_accuracy": "spoken tones",
}
# The gold set, its language, the peer, and the target for each measure.
RUNS = (
    ("nan-moe", "nan", "taibun", {"reading_accuracy": 97, "word_f1": 91}),
    ("nan-hanlo", "nan", "taibun", {"reading_accuracy": 94, "word_f1": 86}),
    ("nan-spoken-tones", "nan", "taibun", {"surface_tone_accuracy": 88}),
    ("hak-sixian", "hak-sixian", "formog2p", {"reading_accuracy": 96}),
    ("nan-taicorp", "nan", "frequent-tag", {"pos_accuracy": 95}),
    ("cmn-sinica", "cmn", "", {"word_f1": 88}),
    ("cmn-sinica", "cmn", "frequent-tag", {"pos_accuracy": 86}),
)


def measure(bench: Bench) -> Iterator[Figure]:
    bench.work.mkdir(parents=True, exist_ok=True)
    yield from accuracy(bench)
    yield from hakka()
    yield from candidates(bench)
    yield from speed(bench)
    yield from start_up(bench)
    yield from memory(bench)


def gold(bench: Bench, name: str) -> list[dict[str, Any]]:
    with (bench.data / f"gold/{name}.jsonl").open(encoding="utf-8") as lines:
        return list(map(json.loads, lines))


def scored(bench: Bench, name: str, predicted: str) -> dict[str, float]:
    path = bench.work / "predicted.jsonl"
    path.write_text(predicted, "utf-8")
    return bench.script("score.py", "text", bench.data / f"gold/{name}.jsonl", path)


def accuracy(bench: Bench) -> Iterator[Figure]:
    for name, lang, peer, targets in RUNS:
        segmented = "pos_accuracy" in targets
        sentences, text = gold(bench, name), bench.work / "input.txt"
        spaced = (" ".join(word["text"] for word in s["words"]) for s in sentences)
        text.write_text("\n".join(spaced if segmented else (s["text"] for s in sentences)), "utf-8")
        options = ("--lang", lang, "--format", "jsonl", *["--segmented"] * segmented)
        ours = scored(bench, name, run(*TONEMILL, "text", text, *options).output)
        if peer:
            arguments = (
                bench.data / "peers/text_peers.py",
                peer,
                bench.data / f"gold/{name}.jsonl",
            )
            theirs = scored(bench, name, run(sys.executable, *arguments).output)
        else:
            lines = (json.dumps({"words": longest_words(s["text"], lang)}) for s in sentences)
            peer, theirs = "longest words", scored(bench, name, "\n".join(lines))
        for key, target in targets.items():
            yield Figure(
                f"{name}: {NAMES[key]}", ours[key], "%", target, peer=f"{peer} {theirs[key]}"
            )


def longest_words(text: str, lang: str) -> list[dict[str, Any]]:
    lexicon, levels = builtin_lexicon(lang), standings(lang)
    han = "".join(filter(str.isalnum, text))

    @cache
    def best(start: int) -> tuple[int, int, int, tuple[str, ...]]:
        if start == len(han):
            return 0, 0, 0, ()
        paths = []
        for stop in {start + 1, *lexicon.matches(han, start)}:
            word, (count, squares, rarity, rest) = han[start:stop], best(stop)
            level = int(levels.get(lexicon.key(word), "0")[-1])
            paths.append((count + 1, squares + len(word) ** 2, rarity - level, (word, *rest)))
        return min(paths)

    return [{"text": word, "syllables": [{"text": c} for c in word]} for word in best(0)[-1]]


@cache
def standings(lang: str) -> dict[str, str]:
    return BUILT_IN.load(lang).vocabulary.standings


def hakka() -> Iterator[Figure]:
    for lang, how in (("cmn", "without"), ("hak-sixian", "with")):
        lexicon = builtin_lexicon(lang)
        word_f1, tags, _ = score(
            labelled_clauses(HAKKA_SET, lexicon), lexicon, built_in_parts(lexicon)
        )
        name = f"model-labelled Sixian, {how} the Hakka dictionary"
        yield Figure(f"{name}: word F1", word_f1 or 0, "%")
        yield Figure(f"{name}: tags", tags or 0, "%")


def candidates(bench: Bench) -> Iterator[Figure]:
    words = offered = covered = 0
    firsts = []
    with bench.manifest("taigi-lanlai").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))
    for row in rows:
        said = [s.reading for w in annotate(row["romanization"], lang="nan") for s in w.syllables]
        written = [word for word in annotate(row["text"], lang="nan") if word.syllables]
        rest = iter(said)
        for word in written if len(said) == sum(len(w.syllables) for w in written) else ():
            true = tuple(islice(rest, len(word.syllables)))
            choices = [c.readings for c in word.candidates] or [
                tuple(s.reading for s in word.syllables)
            ]
            words, offered, covered = words + 1, offered + len(choices), covered + (true in choices)
            firsts += [(first.prior, first.readings == true) for first in word.candidates[:1]]
    prior, right = (100 * sum(column) / len(firsts) for column in zip(*firsts, strict=True))
    yield Figure("taigi-lanlai: words whose reading is a candidate", 100 * covered / words, "%")
    yield Figure("taigi-lanlai: candidates for a word", offered / words)
    yield Figure(
        "taigi-lanlai: prior of the first candidate", prior, "%", peer=f"right in {right:.1f}%"
    )


def speed(bench: Bench) -> Iterator[Figure]:
    for lines, how, target in ((200, "many lines", 1), (1, "one line", None)):
        command = (sys.executable, "-m", "benchmarks._text_speed", bench.data, str(lines))
        runs = [run(*command, cwd=Path(__file__).parents[1]).output.split() for _ in range(3)]
        rates = [(float(ours), float(theirs)) for ours, theirs in runs]
        ours, theirs = sorted(rates, key=lambda pair: pair[0] / pair[1])[1]
        peer = f"{ours:,.0f} against {theirs:,.0f} characters a CPU second"
        yield Figure(f"speed over taibun's, {how} at a time", ours / theirs, "×", target, peer=peer)


def start_up(bench: Bench) -> Iterator[Figure]:
    line = bench.work / "line.txt"
    for lang, text in (
        ("nan", "我欲去食飯。"),
        ("hak-sixian", "𠊎係客家人。"),
        ("cmn", "我要去吃飯。"),
    ):
        line.write_text(text, "utf-8")
        seconds = min(run(*TONEMILL, "text", line, "--lang", lang).cpu_seconds for _ in range(3))
        yield Figure(f"`tonemill text` on one line, {lang}", seconds, "CPU s", at_most=2)


def memory(bench: Bench) -> Iterator[Figure]:
    text, path = varied_text(bench), bench.work / "large.txt"
    path.write_bytes(text * (10**8 // len(text) + 1))
    command = (*TONEMILL, "text", path, "--lang", "nan", "--format", "jsonl")
    lines = text.count(b"\n") // STRETCHES
    words: set[str] = set()
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        watched = psutil.Process(process.pid)
        for start in range(0, STRETCHES * STRETCH_MEGABYTES, STRETCH_MEGABYTES):
            largest = 0
            for number, line in enumerate(islice(process.stdout or (), lines)):
                words.update(word["text"] for word in json.loads(line)["words"])
                if number % 200 == 0:
                    largest = max(largest, watched.memory_info().rss)
            if process.poll() is not None:
                raise RuntimeError("`tonemill text` ended before its file did")
            name = f"memory from {start} to {start + STRETCH_MEGABYTES} MB into a 100 MB file"
            met = f"{len(words):,} distinct words so far"
            yield Figure(name, largest / 2**20, "MB", at_most=1024, peer=met)
        process.terminate()
    path.unlink()


def varied_text(bench: Bench) -> bytes:
    packed = bench.data / "text/nan-icorpus/自動標人工改漢字.txt.gz"
    news = gzip.decompress(packed.read_bytes()).replace(b" ", b"").splitlines()
    lexicon, draw = builtin_lexicon("nan"), random.Random(0).choices
    words, syllables = sorted(lexicon.words), sorted({r for _, rs in lexicon.pairs() for r in rs})
    characters = sorted(set("".join(words)))
    text = bytearray()
    for line in cycle(news):
        noise = [*draw(words, k=6), *draw(characters, k=12), "-".join(draw(syllables, k=2))]
        text += line + b"\n" + "".join(noise).encode() + b"\n"
        if len(text) >= STRETCHES * STRETCH_MEGABYTES * 10**6:
            break
    return bytes(text)
