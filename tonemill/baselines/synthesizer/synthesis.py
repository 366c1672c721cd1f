"""`tonemill baseline synthesize`: speaking a file's lines, or a speaker's test utterances."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from tonemill.annotators.pitch.tracker import track_samples
from tonemill.baselines.front_end import pipeline_of
from tonemill.baselines.splits import Split, audio_of
from tonemill.baselines.synthesizer.listening import MOST_ROWS, Row, listening_page, pitch_plot
from tonemill.baselines.synthesizer.planner import Script
from tonemill.baselines.synthesizer.scoring import Comparison, scores
from tonemill.baselines.synthesizer.sentence import RATE, Speech, as_written
from tonemill.baselines.synthesizer.storage import Warn
from tonemill.baselines.synthesizer.voice import Voice, choose_speaker, is_fully_aligned
from tonemill.pipelines.exports.clips import write_wav
from tonemill.pipelines.exports.names import FileNames
from tonemill.pipelines.exports.output import Output, exporting_to
from tonemill.pipelines.exports.records import Record
from tonemill.pipelines.project import Project
from tonemill.pipelines.readers.audio import Audio
from tonemill.pipelines.readers.decoding import read_lines
from tonemill.schemas.errors import DataError, place
from tonemill.schemas.words import Word

FORMAT = 1
"""Of `metrics.json`."""

Metrics = dict[str, Any]

_FULL_STOPS = frozenset("。！？.!?")


def synthesize(
    folder: Path,
    out: Path,
    method: str,
    *,
    file: Path | None = None,
    encoding: str | None = None,
    speaker: str | None = None,
    warn: Warn,
) -> Metrics:
    """Fill `out` with speech, `index.html` and `metrics.json`, and return what the last holds."""
    project = Project.open(folder)
    speaker = choose_speaker(project, speaker)
    # Whatever can be wrong with the call is found before the training.
    lines = _lines(project, file, encoding) if file else []
    tests = [] if file else _tests(project, speaker)
    with exporting_to(out, project, as_file=False) as output:
        metrics_file, page_file = output.path("metrics.json"), output.path("index.html")
        session = _Session(Voice.of(project, speaker, method, warn), output, warn)
        for number, text, words in lines:
            session.speak_line(file or "", number, text, words)
        compared = session.speak_tests(project, tests)
        if not any(row.file for row in session.rows):
            raise DataError(f"No word of {file or 'the test split'} can be spoken.")
        metrics = {"format": FORMAT, "method": method} | session.summary() | compared
        metrics_file.write_bytes(f"{json.dumps(metrics, ensure_ascii=False, indent=2)}\n".encode())
        page_file.write_bytes(listening_page(project.root.name, metrics, session.rows).encode())
    return metrics


def _lines(project: Project, file: Path, encoding: str | None) -> list[tuple[int, str, list[Word]]]:
    """The lines that are not blank, as the project's own lexicons and text models read them."""
    pipeline = pipeline_of(project)
    lines = [
        (number, line.strip(), [word for word in pipeline.annotate(line) if word.syllables])
        for number, line in enumerate(read_lines(file, encoding), 1)
        if line.strip()
    ]
    if not any(words for _, _, words in lines):
        raise DataError(f"{file} has no words to speak.")
    return lines


def _tests(project: Project, speaker: str) -> list[Record]:
    spoken = Split(project, "test", speaker=speaker).spoken(pitch=True)
    if tests := [record for record in spoken if is_fully_aligned(record.utterance)]:
        return tests
    whose = f" of {speaker!r}" if speaker else ""
    raise DataError(
        f"The test split has no usable utterance{whose}. Give a FILE of sentences to speak, "
        "choose another --speaker, or enlarge the split with "
        f"`tonemill build {project.root} --set split.test=0.1`."
    )


@dataclass
class _Session:
    voice: Voice
    output: Output
    warn: Warn
    rows: list[Row] = field(default_factory=list)

    def speak_line(self, file: Path | str, number: int, text: str, words: Sequence[Word]) -> None:
        if not words:
            self.warn(f"{place(file, number)} has no words to speak.")
        scripts = [self.voice.planner.script(sentence) for sentence in _sentences(words)]
        self._speak(f"line {number}", place(file, number), text, scripts, f"{number:04d}")

    def speak_tests(self, project: Project, records: Sequence[Record]) -> Metrics:
        utterances = [record.utterance for record in records]
        names, planner = FileNames(utterance.id for utterance in utterances), self.voice.planner
        recordings = audio_of(project, utterances[:MOST_ROWS], RATE, "speaking")
        comparisons = []
        for record, utterance in zip(records, utterances, strict=True):
            key, recording = utterance.id, next(recordings, None)
            script = planner.script(as_written(utterance.words, utterance.lang))
            for speech in self._speak(key, key, utterance.text_raw, [script], names.of(key)):
                track = track_samples(speech.audio.samples)
                comparisons.append(Comparison.of(utterance, script, planner, speech, track))
                if recording:
                    self.rows[-1] = replace(
                        self.rows[-1],
                        recording=self._save(f"recordings/{names.of(key)}", recording),
                        plot=pitch_plot(record, script, speech, track),
                    )
        return scores(comparisons) if comparisons else {}

    def summary(self) -> Metrics:
        planner = self.voice.planner
        return {
            "speaker": self.voice.speaker or None,
            "lang": planner.lang,
            "training": {"utterances": planner.utterances, "seconds": planner.seconds},
            "sentences": sum(row.file is not None for row in self.rows),
            "seconds": round(sum(row.seconds for row in self.rows), 2),
            "files": {row.key: row.file for row in self.rows},
            "problems": [
                {"where": row.key, **problem._asdict()}
                for row in self.rows
                for problem in row.problems
            ],
        }

    def _speak(
        self, key: str, where: str, text: str, scripts: Sequence[Script], name: str
    ) -> list[Speech]:
        """Write the scripts as one file, and add its row."""
        problems = [problem for script in scripts for problem in script.problems]
        for problem in problems:
            self.warn(f"{where}: {problem}")
        sentences = [script.sentence for script in scripts if script.sentence]
        spoken = " ".join(str(syllable) for s in sentences for syllable in s.syllables)
        row = Row(key, text, spoken, problems, file=None)
        if speeches := [self.voice.speak(sentence) for sentence in sentences]:
            audio = Audio(np.concatenate([speech.audio.samples for speech in speeches]), RATE)
            row = replace(row, file=self._save(name, audio), seconds=audio.duration)
        self.rows.append(row)
        return speeches

    def _save(self, name: str, audio: Audio) -> str:
        write_wav(self.output.path(file := f"{name}.wav"), audio)
        return file


def _sentences(words: Sequence[Word]) -> Iterator[Sequence[Word]]:
    """A paragraph is spoken a sentence at a time, as the voice learnt to."""
    start = 0
    for stop, word in enumerate(words, 1):
        if stop == len(words) or not _FULL_STOPS.isdisjoint(word.punctuation_after or ""):
            yield words[start:stop]
            start = stop
