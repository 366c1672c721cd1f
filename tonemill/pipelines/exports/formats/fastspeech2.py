"""What ming024's FastSpeech2 reads: clips, TextGrids, durations in frames and lists."""

import json
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from tonemill.pipelines.exports import text
from tonemill.pipelines.exports.job import Add, Format, Item, Job, LeftOutError, Options
from tonemill.pipelines.exports.praat_writer import write_textgrid
from tonemill.pipelines.readers.praat import Interval, Tier
from tonemill.schemas.utterance import SILENCE, UNKNOWN_SPEECH

_PAUSE = "sp"


@contextmanager
def _writer(job: Job) -> Iterator[Add]:
    speakers: dict[str, int] = {}
    dev = "dev" if "val" in job.distinct("utterances", "split") else "val"

    def add(item: Item) -> None:
        said = text.one_line(text.sentence(item.utterance, job.options))
        units = text.timed_units(item.utterance, job.options)
        phones = [p._replace(label=_PAUSE) if p.label == SILENCE else p for p in units["phone"]]
        # Its own reader drops silence and unknown speech from both ends.
        known = [i for i, phone in enumerate(phones) if phone.label not in (_PAUSE, UNKNOWN_SPEECH)]
        if not known:
            raise LeftOutError("without any known syllable")
        spoken = phones[known[0] : known[-1] + 1]
        times = np.array([spoken[0].start, *(phone.end for phone in spoken)]).round(6)
        durations = np.diff(np.rint(times * item.clip.rate / job.options.hop)).astype(np.int64)

        name, speaker = item.name, item.speaker
        job.save_clip(item, f"raw/{speaker}")
        job.out.write_lines(f"raw/{speaker}/{name}.lab", [said])
        tiers = [_tier("words", units["word"]), _tier("phones", phones)]
        write_textgrid(job.out.path(f"TextGrid/{speaker}/{name}.TextGrid"), tiers, item.duration)
        np.save(job.out.path(f"duration/{speaker}-duration-{name}.npy"), durations)
        line = text.barred_line(name, speaker, f"{{{' '.join(p.label for p in spoken)}}}", said)
        job.out.stream(f"{dev if item.split == 'dev' else item.split}.txt").write(line)
        speakers.setdefault(speaker, len(speakers))

    yield add
    job.out.write("speakers.json", json.dumps(speakers) + "\n")


def _tier(name: str, units: list[text.Unit]) -> Tier:
    return Tier(name, [Interval(unit.start, unit.end, unit.label) for unit in units])


FORMAT = Format(
    _writer,
    "text tones sample_rate hop trim",
    Options(tones="surface", sample_rate=22_050, trim=0.0),
    needs_times=True,
)
