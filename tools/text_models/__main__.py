"""python -m tools.text_models DATA [cmn] [nan] [hak]"""

import random
from collections.abc import Iterable
from pathlib import Path

import click

from tonemill.annotators.text.labelled import LabelledClause, tags_in
from tonemill.annotators.text.model_files import BUILT_IN, Models
from tonemill.annotators.text.segmentation.segmenter import CrfSegmenter
from tonemill.annotators.text.tagging.tagger import CrfTagger
from tonemill.annotators.text.training import with_tags
from tonemill.annotators.text.vocabulary import Vocabulary
from tools.text_models import (
    hakka,
    hakka_readings,
    mandarin,
    mandarin_readings,
    taigi,
    taigi_readings,
)
from tools.text_models.fitting import fit_segmenter, fit_tagger
from tools.text_models.projection import Mandarin, link_words, linked_tags, translated
from tools.text_models.sources import HAKKA_DIALECTS, Sources, Translated


def build_mandarin(sources: Sources) -> None:
    treebank, runs = mandarin.treebank(sources), mandarin.plain_text(sources)
    evidence = mandarin.word_evidence(sources, runs)
    standings, tags = evidence.standings(treebank), tags_in(treebank)
    segmenter = fit_segmenter(treebank, evidence, tags)
    hints = mandarin.tag_hints(sources, treebank, runs, CrfSegmenter(segmenter, standings, tags))
    vocabulary, tagger = Vocabulary(standings, tags, hints), fit_tagger(treebank, hints, 120)
    BUILT_IN.save("cmn", Models(vocabulary, segmenter, tagger, mandarin_readings.fit_readings()))


def build_taigi(sources: Sources) -> None:
    """A first segmenter cuts the news, from which the tagger and the final segmenter learn."""
    translator = Mandarin(BUILT_IN.load("cmn"))
    examples, evidence = taigi.ministry_examples(sources), taigi.word_evidence(sources)
    clauses, speech = _shuffled(examples), taigi.taicorp(sources)
    first_tags = tags_in(speech)
    first = CrfSegmenter(
        fit_segmenter(clauses, evidence, first_tags), evidence.standings(clauses), first_tags
    )
    news, names = taigi.news(sources, first), taigi.names(sources, translator.tag)

    parallel = (line for line in (*examples, *news[::2]) if line.mandarin)
    links = link_words([(line.keys, translator.annotate(line.mandarin)) for line in parallel])
    hints = taigi.tag_hints(sources, linked_tags(links), translator.likely_tag)
    prose = translated((clause for _, clause in sources.tagged("cmn-sinica")), links, taigi.key_of)
    tagger = fit_tagger([*speech, *prose], hints, 70)

    segmented = [*clauses, *taigi.clauses_with_names(sources, names, evidence, first)]
    vocabulary = Vocabulary(evidence.standings(segmented), tags_in([*speech, *prose]), hints)
    segmenter = fit_segmenter(segmented, evidence, vocabulary.tags)

    crf = CrfTagger(tagger, vocabulary)
    tagged = with_tags(clauses, crf), with_tags(_shuffled(news), crf)
    readings = taigi_readings.fit_readings(sources, *tagged, names, vocabulary.standings)
    BUILT_IN.save("nan", Models(vocabulary, segmenter, tagger, readings))


def build_hakka(sources: Sources) -> None:
    BUILT_IN.save("hak", Models(hakka.vocabulary(sources, Mandarin(BUILT_IN.load("cmn")))))
    for lang in HAKKA_DIALECTS:
        BUILT_IN.save(lang, Models(readings=hakka_readings.fit_readings(sources, lang)))


def _shuffled(lines: Iterable[Translated]) -> list[LabelledClause]:
    """A dictionary's examples come headword by headword, and news story by story."""
    clauses = [clause for line in lines for clause in line.clauses]
    random.Random(0).shuffle(clauses)
    return clauses


_BUILDERS = {"cmn": build_mandarin, "nan": build_taigi, "hak": build_hakka}


@click.command()
@click.argument("data", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.argument("families", nargs=-1, type=click.Choice(list(_BUILDERS)))
def main(data: Path, families: tuple[str, ...]) -> None:
    """Rebuild the models of FAMILIES, or all, from the folder with `text/` and `gold/`.

    Taigi and Hakka learn from the Mandarin models, so those come first.
    """
    sources = Sources(data)
    for family, build in _BUILDERS.items():
        if family in families or not families:
            click.echo(f"Training {family}", err=True)
            build(sources)


if __name__ == "__main__":
    main()
