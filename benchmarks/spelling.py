"""Spelling conversion.

**Taigi.** The 3,000 rows of `gold/nan-romanization.tsv` (from iTaigi) are converted from each of
their four columns to each other one, and the worst of the twelve directions is shown, with the
scheme named and with `--from auto`. A row is right if it equals the published one in NFC, apart
from the digits 1 and 4, which the data leaves out.

**Hakka.** The 22,684 entries of the FHL dictionary are converted likewise, between their marked
and numbered Pha̍k-fa-sṳ.

Neither set is held out: where sources disagree on a spelling (`ⁿh` against `hⁿ`, `kôan` against
`koân`), the tables follow these two.

**Grammar.** The share of the built-in dictionaries' syllables, counted once for each use, that
are legal, in the language where it is lowest. The rest are mostly another dialect's tone values.

**Speed.** CPU time of the whole command: for one syllable, and for one line of 800,000 characters
against one of 200,000, start-up subtracted, where 4 is linear. The longest ratio of three kinds of
line is shown: words, one unbroken run of numbered syllables, and one of marked letters. The peer
for start-up is a Python process that imports taibun and converts one character.
"""

import csv
import re
import sys
import unicodedata
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import permutations
from pathlib import Path

from benchmarks.harness import TONEMILL, Bench, Figure, run
from tonemill.lexicons.conversion import Converter
from tonemill.lexicons.dictionaries.lexicon import builtin_lexicon
from tonemill.lexicons.languages import LANGUAGES, Language

_TAIGI = {
    "poj": "poj",
    "poj_numbered": "poj-number",
    "tailo": "tailo",
    "tailo_numbered": "tailo-number",
}
_HAKKA = {"FHL_DICT_Unicode": "pfs", "FHL_DICT_Numeric": "pfs-number"}
_TAIBUN = "from taibun import Converter; Converter().get('食')"

Rows = Sequence[Mapping[str, str]]


def measure(bench: Bench) -> Iterator[Figure]:
    taigi = _rows(bench.data / "gold/nan-romanization.tsv", "\t")
    for name, auto in (("scheme named", False), ("`auto`", True)):
        worst = min(_accuracy(taigi, "nan", _TAIGI, *p, auto) for p in permutations(_TAIGI, 2))
        yield Figure(f"Taigi rows right, {name}", worst, "%", at_least=99.8)
    hakka = _rows(bench.data / "text/hak-pfs/HakfaFHLDict.csv", ",")
    for source, target in permutations(_HAKKA):
        right = _accuracy(hakka, "hak-sixian", _HAKKA, source, target, auto=False)
        yield Figure(f"Hakka rows right, to `{_HAKKA[target]}`", right, "%", at_least=99)
    legal = min(_legal_share(language) for language in LANGUAGES.values() if language.schemes)
    yield Figure("Dictionary syllables that are legal", legal, "%")

    start = _cpu_seconds(bench, "tsiah8")
    peer = run(sys.executable, "-c", _TAIBUN).cpu_seconds
    yield Figure("Start-up", round(start, 2), "s", at_most=0.5, peer=f"taibun {peer:.2f} s")
    growth = max(
        (_cpu_seconds(bench, unit * (800_000 // len(unit))) - start)
        / (_cpu_seconds(bench, unit * (200_000 // len(unit))) - start)
        for unit in ("Góa chia̍h-pn̄g, ", "tsiah8png7", "á")
    )
    yield Figure("Time for a line 4 times as long", round(growth, 1), "×", at_most=6)


def _rows(path: Path, delimiter: str) -> Rows:
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file, delimiter=delimiter))


def _accuracy(
    rows: Rows, lang: str, schemes: Mapping[str, str], source: str, target: str, auto: bool
) -> float:
    converter = Converter(lang, schemes[target], "auto" if auto else schemes[source])
    right = sum(_plain(converter.convert(row[source])) == _plain(row[target]) for row in rows)
    return 100 * right / len(rows)


def _plain(text: str) -> str:
    return re.sub("(?<=[A-Za-z])[14]", "", unicodedata.normalize("NFC", text))


def _legal_share(language: Language) -> float:
    uses = Counter(r for _, readings in builtin_lexicon(language.code).pairs() for r in readings)
    return 100 * sum(n for reading, n in uses.items() if language.is_legal(reading)) / uses.total()


def _cpu_seconds(bench: Bench, line: str) -> float:
    path = bench.work / "line.txt"
    path.write_text(line, "utf-8")
    options = ("--lang", "nan", "--to", "poj", "--encoding", "utf-8")
    return run(*TONEMILL, "convert", path, *options).cpu_seconds
