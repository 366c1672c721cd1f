"""`tonemill baseline recognize`: from projects and texts to a folder of results."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from tonemill.baselines.recognizer.bilingual import GUEST
from tonemill.baselines.recognizer.bilingual_experiment import run_bilingual
from tonemill.baselines.recognizer.corpus import Corpus, Selection
from tonemill.baselines.recognizer.experiment import Tell, Texts, run_experiment
from tonemill.baselines.recognizer.metrics import Metrics
from tonemill.baselines.recognizer.results import Results
from tonemill.baselines.recognizer.texts import Counts, read_sentences
from tonemill.lexicons.dictionaries.lexicon import Lexicon
from tonemill.lexicons.languages import get_language
from tonemill.pipelines.annotate import TextPipeline
from tonemill.pipelines.exports.output import exporting_to
from tonemill.pipelines.project import Project
from tonemill.pipelines.user_lexicons import load_lexicon
from tonemill.schemas.errors import UsageError


class Extras(NamedTuple):
    """What a user may add to a project."""

    texts: Sequence[Path] = ()
    lexicons: Sequence[Path] = ()
    mandarin_texts: Sequence[Path] = ()
    mandarin: Project | None = None


def recognize(project: Project, out: Path, extras: Extras, tell: Tell) -> Metrics:
    """The projects and texts are checked before any audio is read."""
    _require_suitable(project, extras)
    selection = Selection.of(project)
    guest = Selection.of(extras.mandarin) if extras.mandarin else None
    with exporting_to(out, project, as_file=False) as output:
        tell("Reading the text")
        texts = _texts(selection, guest, extras)
        tell("Reading the audio")
        corpus = Corpus.of(selection)
        experiment, bilingual = run_experiment(corpus, texts, tell), None
        if guest and experiment.language:
            tell("Training the bilingual models")
            lexicon = _lexicon(guest.project)
            alone = experiment.trials[experiment.trials["word-breaks"].against or ""].system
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
    project = selection.project
    settings = project.settings().ingest
    if get_language(settings.lang).family == "phones":
        return None
    lexicon = _lexicon(project, extras.lexicons)
    own, mandarin = Counts(settings.lang, selection.held_out()), Counts(GUEST)
    own.add(selection.train_text())
    if extras.texts:
        sheets = [*extras.lexicons, *_given(project, "lexicons")]
        models = next(iter(_given(project, "text-models")), None)
        pipeline = TextPipeline(settings.lang, sheets, models, settings.encoding)
        own.add(read_sentences(extras.texts, pipeline))
    if guest:
        mandarin.held_out = guest.held_out()
        mandarin.add(guest.train_text())
    if extras.mandarin_texts:
        mandarin.add(read_sentences(extras.mandarin_texts, TextPipeline(GUEST)))
    return Texts(lexicon, own, mandarin)


def _lexicon(project: Project, more: Sequence[Path] = ()) -> Lexicon:
    settings, sheets = project.settings().ingest, [*more, *_given(project, "lexicons")]
    return load_lexicon(settings.lang, sheets, encoding=settings.encoding)


def _given(project: Project, kind: str) -> list[Path]:
    """The build's copies of the user's own files."""
    return sorted((project.interim / "given" / kind).glob("*/*"))
