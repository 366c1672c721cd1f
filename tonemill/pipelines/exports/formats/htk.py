"""HTK master label files of phones and of words, with a dictionary and lists of clips."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from tonemill.annotators.context_labels import HTK_UNITS, escaped
from tonemill.pipelines.exports import text
from tonemill.pipelines.exports.job import Add, Format, Item, Job, Options
from tonemill.schemas.utterance import SILENCE

# A quote would open a string, and a number where a word is due would be read as a score.
_SPECIAL = re.compile(r"""^["'+\-./0-9]|[\\\x00-\x20]""")


@contextmanager
def _writer(job: Job) -> Iterator[Add]:
    dictionary: set[text.Entry] = set()
    models = {SILENCE}
    only = job.out.only
    files = {"phone": only or "phones.mlf"} | ({} if only else {"word": "words.mlf"})
    for file in files.values():
        job.out.stream(file).write("#!MLF!#\n")

    def add(item: Item) -> None:
        entries = text.entries(item.utterance, job.options)
        units = text.timed_units(item.utterance, job.options)
        starting = {word.start: f" {_string(word.label)}" for word in units["word"]}
        rows = {
            "phone": [_row(p, _phone(p.label) + starting.get(p.start, "")) for p in units["phone"]],
            "word": [_row(word, _string(word.label)) for word in units["word"]],
        }
        for level, file in files.items():
            job.out.stream(file).write("\n".join([f'"*/{item.name}.lab"', *rows[level], ".\n"]))
        if not only:
            path = job.save_clip(item).as_posix()
            job.out.stream(f"{item.split}.scp").write(f'"{path}"\n' if " " in path else f"{path}\n")
        dictionary.update(entries)
        models.update(phone.label for phone in units["phone"])

    yield add
    if not only:
        job.out.write_lines("phones.list", sorted(map(_phone, models)))
        lines = (" ".join([_string(w), *map(_phone, phones)]) for w, phones in sorted(dictionary))
        job.out.write_lines("dictionary.txt", lines)


def _row(unit: text.Unit, labels: str) -> str:
    return f"{round(unit.start * HTK_UNITS)} {round(unit.end * HTK_UNITS)} {labels}"


def _phone(label: str) -> str:
    return _string(escaped(label))


def _string(label: str) -> str:
    return _SPECIAL.sub(lambda found: f"\\{ord(found[0]):03o}", label)


FORMAT = Format(
    _writer,
    "text tones sample_rate trim",
    Options(tones="none", sample_rate=16_000),
    needs_times=True,
    suffixes=(".mlf",),
)
