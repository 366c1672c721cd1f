"""Time-marked words, syllables and phones, sorted as NIST's scoring tools need them."""

from collections.abc import Iterator
from contextlib import contextmanager

from tonemill.pipelines.exports import text
from tonemill.pipelines.exports.job import PHONES, Add, Format, Item, Job, Options
from tonemill.pipelines.exports.sorted_lines import sorted_lines


@contextmanager
def _writer(job: Job) -> Iterator[Add]:
    files = {level: f"{level}s.ctm" for level in ("word", "syllable", "phone")}
    if job.out.only:
        files = {"phone" if job.options.text == PHONES else "word": job.out.only}

    def add(item: Item) -> None:
        units = text.timed_units(item.utterance, job.options)
        for level, file in files.items():
            for label, *times in units[level]:
                start, end = (round(time, 3) for time in times)
                lines.add(file, item.name, f"1 {start:.3f} {end - start:.3f} {label}")

    with sorted_lines(job.out) as lines:
        yield add


FORMAT = Format(
    _writer, "text tones trim", Options(audio=False), needs_times=True, suffixes=(".ctm",)
)
