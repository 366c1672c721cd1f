"""A Kaldi data folder for each split, and a dictionary folder."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from tonemill.pipelines.exports import text
from tonemill.pipelines.exports.job import Add, Format, Item, Job, LeftOutError, Options
from tonemill.pipelines.exports.kaldi_data import add_utterance
from tonemill.pipelines.exports.sorted_lines import sorted_lines
from tonemill.schemas.utterance import SILENCE, UNKNOWN_SPEECH

_RESERVED_WORDS = frozenset({"<s>", "</s>", "<eps>", "#0"})
_RESERVED_PHONE = re.compile(r"#.*|.*_[BEIS]|<eps>")


@contextmanager
def _writer(job: Job) -> Iterator[Add]:
    lexicon: set[text.Entry] = {("<unk>", (UNKNOWN_SPEECH,)), ("!sil", (SILENCE,))}

    def add(item: Item) -> None:
        entries = text.entries(item.utterance, job.options)
        for word, phones in entries:
            if word in _RESERVED_WORDS or any(map(_RESERVED_PHONE.fullmatch, phones)):
                raise LeftOutError("with a symbol that Kaldi reserves", word)
        lines.add(f"{item.split}/wav.scp", item.name, str(job.save_clip(item)))
        key = add_utterance(lines, item, " ".join(word for word, _ in entries))
        seconds = f"{len(item.clip.samples) * 10**6 // item.clip.rate / 10**6:.6f}"
        lines.add(f"{item.split}/segments", key, f"{item.name} 0 {seconds}")
        lines.add(f"{item.split}/utt2dur", key, seconds)
        lexicon.update(entries)

    with sorted_lines(job.out) as lines:
        yield add
    silences = [SILENCE, UNKNOWN_SPEECH]
    files = {
        "lexicon": [f"{word} {' '.join(phones)}" for word, phones in sorted(lexicon)],
        "nonsilence_phones": sorted({p for _, phones in lexicon for p in phones} - set(silences)),
        "silence_phones": silences,
        "optional_silence": [SILENCE],
        "extra_questions": [" ".join(silences)],
    }
    for name, rows in files.items():
        job.out.write_lines(f"local/dict/{name}.txt", rows)


FORMAT = Format(_writer, "text tones sample_rate trim", Options(sample_rate=16_000))
