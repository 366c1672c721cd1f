"""The files that a run leaves: hypotheses, metrics, lattices, models and the page."""

import gzip
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import msgspec

from tonemill.baselines.recognizer import scoring
from tonemill.baselines.recognizer.arpa import arpa_lines
from tonemill.baselines.recognizer.bilingual_experiment import Bilingual
from tonemill.baselines.recognizer.corpus import Clip, Corpus, seconds_of
from tonemill.baselines.recognizer.experiment import Experiment
from tonemill.baselines.recognizer.lattice import slf_lines
from tonemill.baselines.recognizer.metrics import (
    BilingualMetrics,
    MergedSounds,
    Metrics,
    SplitSize,
    TextMetrics,
)
from tonemill.baselines.recognizer.page import recognizer_page
from tonemill.baselines.recognizer.storage import save_system
from tonemill.baselines.recognizer.texts import EDGE, Counts
from tonemill.baselines.recognizer.transcription import MODEL
from tonemill.baselines.recognizer.trials import Trial, measured
from tonemill.pipelines.exports.names import FileNames
from tonemill.pipelines.exports.output import Output
from tonemill.pipelines.sheet_writer import write_rows

_HYPOTHESES, _METRICS, _PAGE = "hypotheses.tsv", "metrics.json", "index.html"


def claim_names(output: Output) -> None:
    """Refuse a folder in which these are someone else's files, before minutes go into training."""
    for name in (_HYPOTHESES, _METRICS, _PAGE):
        output.path(name)


@dataclass(frozen=True)
class Results:
    corpus: Corpus
    experiment: Experiment
    bilingual: Bilingual | None

    @cached_property
    def metrics(self) -> Metrics:
        corpus, free = self.corpus, self.experiment.trials["syllable"]
        splits = {"train": corpus.train, "dev": corpus.dev, "test": corpus.test}
        trained, tested = (
            {c.utterance.speaker for c in own} for own in (corpus.train, corpus.test)
        )
        return Metrics(
            lang=corpus.lang,
            splits={name: _size(clips) for name, clips in splits.items()},
            test_speakers=len(tested),
            test_speakers_heard=len(tested & trained),
            syllable_inventory=len(free.system.first_pass.bases),
            systems=measured(self.experiment.trials),
            text=self._text_metrics(),
            confusions=scoring.confusions(free.said, free.heard),
            bilingual=_bilingual_metrics(self.bilingual) if self.bilingual else None,
        )

    def write(self, output: Output) -> None:
        test, trials = self.corpus.test, self.experiment.trials
        write_rows(output.stream(_HYPOTHESES), _rows(test, trials), "\t")
        if self.bilingual:
            rows = _rows(test, self.bilingual.trials, with_reference=True)
            write_rows(output.stream("spliced.tsv"), rows, "\t")
        encoded = msgspec.json.format(msgspec.json.encode(self.metrics))
        output.write(_METRICS, f"{encoded.decode()}\n")
        page = recognizer_page(self.corpus.project.root.name, self.metrics, test, trials)
        output.write(_PAGE, page)
        self._write_lattices(output)
        self._write_models(output)

    def _write_lattices(self, output: Output) -> None:
        ids = [clip.utterance.id for clip in self.corpus.test]
        names, bases = FileNames(ids), self.experiment.trials["syllable"].system.first_pass.bases
        for name, lattice in zip(map(names.of, ids), self.experiment.lattices.test, strict=True):
            text = "".join(f"{line}\n" for line in slf_lines(lattice, bases, name))
            packed = gzip.compress(text.encode(), compresslevel=6, mtime=0)
            output.path(f"lattices/{name}.slf.gz").write_bytes(packed)

    def _write_models(self, output: Output) -> None:
        trials = self.experiment.trials
        saved = {name: trial for name, trial in trials.items() if name in ("syllable", "word")}
        if self.bilingual:
            both = (self.bilingual.trials[name] for name in ("spliced-merged", "spliced-union"))
            saved["bilingual"] = min(both, key=lambda trial: trial.dev_errors)
        for name, trial in saved.items():
            files = output.path(f"{MODEL}/{name}.json"), output.path(f"{MODEL}/{name}.npz")
            save_system(trial.system, self.corpus.centre, *files)
        if language := self.experiment.language:
            output.write_lines("words.arpa", arpa_lines(language.katz, language.vocabulary.words))

    def _text_metrics(self) -> TextMetrics | None:
        language, best = self.experiment.language, self.experiment.best
        if language is None or best is None:
            return None
        words = [word for clip in self.corpus.test for word in clip.reference.words]
        unknown = sum(word not in language.vocabulary.number for word in words)
        return TextMetrics(
            words=_running_words(language.counts),
            mandarin_words=_running_words(language.mandarin),
            withheld_sentences=language.counts.withheld + language.mandarin.withheld,
            vocabulary=len(language.vocabulary.words),
            out_of_vocabulary=round(100 * unknown / len(words), 2),
            best_system=best,
        )


def _size(clips: Sequence[Clip]) -> SplitSize:
    utterances = [clip.utterance for clip in clips]
    syllables = sum(len(utterance.syllables) for utterance in utterances)
    return SplitSize(len(clips), round(seconds_of(utterances), 1), syllables)


def _running_words(counts: Counts) -> int:
    return counts.words.total() - counts.words[EDGE]


def _bilingual_metrics(bilingual: Bilingual) -> BilingualMetrics:
    merges = [
        MergedSounds(host.symbol, guest.symbol, host.role, round(distance, 2))
        for host, guest, distance in bilingual.merges
    ]
    share, systems = round(100 * bilingual.share, 2), measured(bilingual.trials)
    return BilingualMetrics(share, bilingual.union_sounds, merges, systems)


def _rows(
    clips: Sequence[Clip], trials: Mapping[str, Trial], *, with_reference: bool = False
) -> Iterator[Sequence[str]]:
    yield "utterance_id", "system", "text", "syllables"
    heard = {name: trial.heard for name, trial in trials.items()}
    if with_reference:
        heard = {"reference": next(iter(trials.values())).said, **heard}
    for name, transcripts in heard.items():
        for clip, transcript in zip(clips, transcripts, strict=True):
            yield clip.utterance.id, name, transcript.text, " ".join(transcript.letters)
