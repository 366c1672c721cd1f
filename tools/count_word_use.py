"""Count the words in the example sentences of the Ministry of Education's dictionaries.

    python -m tools.count_word_use DATA

DATA holds `text/nan-moe`, `text/hak-moe` and `gold/`, whose sentences are left out. The counts
replace `tonemill/lexicons/dictionaries/usage.json`.
"""

import json
import re
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from tonemill.annotators.text.normalization.characters import HAN
from tonemill.lexicons.dictionaries.lexicon import builtin_lexicon
from tonemill.lexicons.dictionaries.usage import FORMAT, PATH
from tonemill.lexicons.languages import get_language
from tonemill.lexicons.romanized import scan
from tonemill.pipelines.readers.sheets import read_sheet


def taigi_words(data: Path) -> Iterator[tuple[str, str]]:
    """Words end where the romanization has no single hyphen."""
    gold = (data / "gold/nan-moe.jsonl").read_text("utf-8").splitlines()
    held_out = {json.loads(line)["text"] for line in gold}
    columns = {"例句": (), "例句標音": ()}
    for _, row, _ in read_sheet(data / "text/nan-moe/例句.csv", columns, columns).records:
        text, romanization = row["例句"], row["例句標音"]
        characters = re.findall(f"[{HAN}]", text)
        pieces = scan(romanization, get_language("nan"))
        if text in held_out or len(characters) != len(pieces):
            continue
        start = 0
        for end, piece in enumerate(pieces, 1):
            if end == len(pieces) or romanization[piece.end : pieces[end].start] != "-":
                readings = " ".join(str(p.syllable) for p in pieces[start:end])
                yield "".join(characters[start:end]), readings
                start = end


def count_taigi(data: Path) -> dict[str, dict[str, int]]:
    lexicon = builtin_lexicon("nan")
    counts: dict[str, Counter[str]] = {}
    for written, readings in taigi_words(data):
        if all(map(get_language("nan").is_legal, readings.split())):
            counts.setdefault(lexicon.headword(written) or written, Counter())[readings] += 1
    return {word: dict(readings) for word, readings in counts.items()}


def count_hakka(data: Path) -> Counter[str]:
    """The examples have no readings and no word boundaries, so the longest word is taken."""
    lexicon = builtin_lexicon("hak-sixian")
    counts: Counter[str] = Counter()
    path = next((data / "text/hak-moe").glob("*.ods"))
    for _, row, _ in read_sheet(path, {"釋義": ()}, ["釋義"]).records:
        for example in re.findall("例：([^（]+)（", row["釋義"]):
            start = 0
            while start < len(example):
                end = max(lexicon.matches(example, start), default=start + 1)
                if word := lexicon.headword(example[start:end]):
                    counts[word] += 1
                start = end
    return counts


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    usage = {"format": FORMAT, "taigi": count_taigi(folder), "hakka": count_hakka(folder)}
    compact = json.dumps(usage, ensure_ascii=False, sort_keys=True, separators=(",", ":"))
    PATH.write_text(compact + "\n", "utf-8")
