"""`tonemill baseline recognize`: from projects and texts to a folder of results."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from tonemill.baselines.front_end import lexicon_of, pipeline_of
from tonemill.baselines.recognizer.bilingual import GUEST
from tonemill.baselines.recognizer.bilingual_experiment import run_bilingual
from tonemill.baselines.recognizer.corpus import Corpus, Selection
from tonemill.baselines.recognizer.experiment import Tell, Texts, run_experiment
from tonemill.baselines.recognizer.metrics import Metrics
from tonemill.baselines.recognizer.results import Results, claim_names
from tonemill.baselines.recognizer.texts import Counts, read_sentences
from tonemill.lexicons.languages import get_language
from tonemill.pipelines.exports.output import exporting_to
from tonemill.pipelines.jobs.annotate import TextPipeline
from tonemill.pipelines.project import Project
from tonemill.schemas.errors import UsageError


class Extras(NamedTuple):
    """What a user may add to a project."""

    texts: Sequence[Path] = ()
    lexicons: Sequence[Path] = ()
    mandarin_texts: Sequence[Path] = ()
    mandarin: Project | None = None
    encoding: str | None = None
    """Of the texts and lexicons, where it cannot be detected."""


def recognize(project: Project, out: Path, extras: Extras, tell: Tell) -> Metrics:
    """The projects, the texts and `out` are checked before any audio is read."""
    _require_suitable(project, extras)
    selection = Selection.of(project)
    guest = Selection.of(extras.mandarin) if extras.mandarin else None
    with exporting_to(out, project, as_file=False) as output:
        claim_names(output)
        tell("Reading the text")
        texts = _texts(selection, guest, extras)
        tell("Reading the audio")
        corpus = Corpus.of(selection)
        experiment, bilingual = run_experiment(corpus, texts, tell), None
        if guest and experiment.language:
            tell("Training the bilingual models")
            lexicon, alone = lexicon_of(guest.project), experiment.fullest_word_system
            bilingual = run_bilingual(corpus, Corpus.of(guest), lexicon, experiment.language, alone)
        results = Results(corpus, experiment, bilingual)
        results.write(output)
    return results.metrics


def _require_suitable(project: Project, extras: Extras) -> None:
    lang = project.settings().ingest.lang
    if get_language(lang).family == "phones" and any(extras):
        raise UsageError(f"{project.root} is transcribed in phones, so it has no use for words.")
    if lang == GUEST and (extras.mandarin or extras.mandarin_texts):
        raise UsageError(f"{project.root} is Mandarin already. Give more text with --text.")
    if extras.mandarin and (other := extras.mandarin.settings().ingest.lang) != GUEST:
        raise UsageError(
            f"--mandarin needs a project in {GUEST}. {extras.mandarin.root} is {other}."
        )


def _texts(selection: Selection, guest: Selection | None, extras: Extras) -> Texts | None:
    project, lang = selection.project, selection.project.settings().ingest.lang
    if get_language(lang).family == "phones":
        return None
    lexicon = lexicon_of(project, extras.lexicons, extras.encoding)
    own, mandarin = Counts(lang, selection.held_out()), Counts(GUEST)
    own.add(selection.train_text())
    if extras.texts:
        pipeline = pipeline_of(project, extras.lexicons, extras.encoding)
        own.add(read_sentences(extras.texts, pipeline, extras.encoding))
    if guest:
        mandarin.held_out = guest.held_out()
        mandarin.add(guest.train_text())
    if extras.mandarin_texts:
        mandarin.add(read_sentences(extras.mandarin_texts, TextPipeline(GUEST), extras.encoding))
    return Texts(lexicon, own, mandarin)
