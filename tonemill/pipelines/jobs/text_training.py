"""`tonemill train`: from a user's labelled files to a folder of models."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from difflib import get_close_matches
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple

from tonemill.annotators.text.clauses import clauses
from tonemill.annotators.text.evaluation import Scores, score
from tonemill.annotators.text.labelled import LabelledClause, LabelledWord
from tonemill.annotators.text.loading import built_in_parts, model_name, stacked
from tonemill.annotators.text.model_files import MANIFEST, ModelFolder
from tonemill.annotators.text.normalization.normalizer import Normalizer
from tonemill.annotators.text.segmentation.words import spans_at
from tonemill.annotators.text.stand_ins import StandIns
from tonemill.annotators.text.tags import TAGS
from tonemill.annotators.text.training import fit_models
from tonemill.lexicons.dictionaries.entry import Readings
from tonemill.lexicons.dictionaries.lexicon import Lexicon
from tonemill.lexicons.languages import get_language
from tonemill.pipelines.text_formats.labelled import GivenWord, Sentence, read_labelled
from tonemill.pipelines.user_lexicons.loading import load_lexicon
from tonemill.schemas.errors import DataError, UsageError
from tonemill.schemas.words import PUNCTUATION_TAG

_HELD_OUT = 10
"""The last tenth of the clauses is scored. Its words are newer than those of a random tenth."""
_FEWEST_TO_SCORE = 100


class Trained(NamedTuple):
    clauses: int
    words: int
    held_out: tuple[Scores, Scores] | None
    """The built-in models' scores and the new ones', if the corpus is large enough to tell."""


def train_text_models(
    files: Sequence[Path],
    lang: str,
    out: Path,
    lexicons: Iterable[Path] = (),
    encoding: str | None = None,
) -> Trained:
    if get_language(lang).family == "phones":
        raise UsageError("A transcript of phones has no words to learn. Name a language.")
    folder = _folder_to_write(out)
    lexicon = load_lexicon(lang, lexicons, encoding=encoding)
    corpus = [clause for file in files for clause in labelled_clauses(file, lexicon, encoding)]
    base = built_in_parts(lexicon)
    held_out = None
    if len(corpus) >= _FEWEST_TO_SCORE:
        cut = len(corpus) - len(corpus) // _HELD_OUT
        trial = stacked(base, fit_models(corpus[:cut], lexicon, base))
        held_out = score(corpus[cut:], lexicon, base), score(corpus[cut:], lexicon, trial)
    folder.save(model_name(lang), fit_models(corpus, lexicon, base))
    return Trained(len(corpus), sum(len(clause.words) for clause in corpus), held_out)


def labelled_clauses(
    file: Path, lexicon: Lexicon, encoding: str | None = None
) -> list[LabelledClause]:
    """The words go through the normalizer, as the text to be annotated will."""
    normalizer, stand_ins = Normalizer(lexicon), StandIns(lexicon)
    sentences = read_labelled(file, encoding)
    found = [clause for s in sentences for clause in _clauses(s, normalizer, stand_ins)]
    if not found:
        raise DataError(f"{file} has no words to learn from.")
    if all(len(clause.words) == 1 for clause in found):
        raise DataError(
            f"{file} is not divided into words. "
            "Put a space between each two, and write any tag as word/TAG."
        )
    return found


def _folder_to_write(out: Path) -> ModelFolder:
    if (out / MANIFEST).exists():
        return ModelFolder.open(out)
    if out.is_file() or (out.exists() and any(out.iterdir())):
        raise UsageError(f"{out} holds other files. Name a new or empty folder with --out.")
    return ModelFolder(out)


def _clauses(
    sentence: Sentence, normalizer: Normalizer, stand_ins: StandIns
) -> Iterator[LabelledClause]:
    texts, lexicon = [word.text for word, _ in sentence], normalizer.lexicon
    ends = list(accumulate(len(text) + 1 for text in texts))
    for clause in clauses(normalizer.normalize(" ".join(texts), segmented=True).tokens):
        words = []
        for start, stop in spans_at(clause.boundaries):
            given, where = sentence[bisect_right(ends, clause.tokens[start].char_start)]
            key = lexicon.key(stand_ins.han(clause.tokens[start:stop]))
            readings = _readings(given, lexicon.lang, where)
            # A word that the normalizer spells out, as it does 65%, has other syllables now.
            syllables = (given.syllables or ()) if len(readings) == len(key) else ()
            neutral = tuple(i for i, syllable in enumerate(syllables) if syllable.is_neutral)
            tag = _tag(given, where)
            words.append(LabelledWord(key, tag, readings if syllables else None, neutral))
        yield LabelledClause(tuple(words), clause.mark)


def _tag(word: GivenWord, where: str) -> str | None:
    if word.pos and word.pos not in TAGS:
        tags = {tag.lower(): tag for tag in TAGS}
        nearest = [tags[tag] for tag in get_close_matches(word.pos.lower(), tags, n=1)]
        remedy = f"Did you mean {nearest[0]!r}?" if nearest else "Use CKIP's simplified tags."
        raise DataError(f"{where}: {word.text} has the unknown tag {word.pos!r}. {remedy}")
    return None if word.pos == PUNCTUATION_TAG else word.pos or None


def _readings(word: GivenWord, lang: str, where: str) -> Readings:
    """Empty unless every syllable has one."""
    readings = tuple((syllable.reading or "").lower() for syllable in word.syllables or ())
    language = get_language(lang)
    for reading in readings:
        if reading and not language.is_legal(reading):
            raise DataError(
                f"{where}: {word.text} has the reading {reading!r}, which is no syllable of "
                f"{language.name}. Spell readings as `tonemill text` does."
            )
    return readings if all(readings) else ()
