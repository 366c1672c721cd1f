"""ESPnet's data folders for speech synthesis, with phones and their durations in frames."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from tonemill.pipelines.exports import text
from tonemill.pipelines.exports.job import Add, Format, Item, Job, Options
from tonemill.pipelines.exports.kaldi_data import add_utterance
from tonemill.pipelines.exports.sorted_lines import sorted_lines


@contextmanager
def _writer(job: Job) -> Iterator[Add]:
    def add(item: Item) -> None:
        phones, hop = text.timed_phones(item.utterance, job.options.tones), job.options.hop
        frames = len(item.clip.samples) // hop + 1
        starts = np.rint(np.array([phone.start for phone in phones]) * item.clip.rate / hop)
        durations = np.diff(starts.clip(0, frames), append=frames).astype(np.int64)
        key = add_utterance(lines, item, " ".join(phone.label for phone in phones))
        lines.add(f"{item.split}/wav.scp", key, str(job.save_clip(item)))
        # The last is for the end-of-sentence symbol.
        lines.add(f"{item.split}/durations", key, " ".join(map(str, [*durations, 0])))

    with sorted_lines(job.out) as lines:
        yield add


FORMAT = Format(
    _writer,
    "tones sample_rate hop trim",
    Options(tones="surface", sample_rate=22_050),
    needs_times=True,
)
