"""Reading the `words` and `pos` tiers. Words find their syllables by spelling, not by time."""

import re
from collections.abc import Collection, Iterator, Sequence
from itertools import islice

from tonemill.pipelines.corrections.textgrids.intervals import nearest, origins, retyped
from tonemill.pipelines.corrections.textgrids.labels import (
    UNKNOWN,
    Labels,
    SyllableLabels,
    WordLabels,
)
from tonemill.pipelines.corrections.textgrids.typed import typed_tag
from tonemill.pipelines.readers.praat import Interval
from tonemill.schemas.errors import DataError

_LETTER = (
    r"(?:(?![\u3006\u3007\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003ffff])[^\W_]|[\u0300-\u036f])"
)
WRITTEN_SYLLABLE = re.compile(rf"{_LETTER}+|[\w\ue000-\uf8ff\U000f0000-\U0010fffd]")
"""A run of letters, or one Han or private-use character."""


def read_words(
    before: Labels,
    exported: Sequence[Interval],
    drawn: Sequence[Interval],
    syllables: Sequence[SyllableLabels],
    sources: Sequence[int | None],
) -> list[WordLabels]:
    """The edited words. Their syllables, which were `sources` before, take their text from them."""
    spelled = list(_spellings(before, exported, drawn))
    if (count := sum(map(len, spelled))) != len(syllables):
        raise DataError(
            f"the `words` tier spells {count} syllables and the `syllables` tier has "
            f"{len(syllables)}. Add or remove a syllable on both"
        )
    for syllable, text in zip(syllables, (t for texts in spelled for t in texts), strict=True):
        if text != syllable.text:
            syllable.text = text
            syllable.mark("text")
    old_words = dict(zip(map(tuple, before.word_ranges()), before.words, strict=True))
    owners = [word for word in before.words for _ in range(word.size)]
    words, rest, owner = [], iter(sources), owners[0]
    for interval, texts in zip(drawn, spelled, strict=True):
        held = tuple(islice(rest, len(texts)))
        kept = [source for source in held if source is not None]
        owner = owners[kept[0]] if kept else owner
        old = old_words.get(tuple(kept)) if len(kept) == len(held) else None
        pos, edits = owner.pos if kept else None, old.edits if old else ()
        words.append(WordLabels(interval.text, pos, owner.lang, len(texts), edits))
        if old is None or old.text != interval.text:
            words[-1].mark("text")
    return words


def read_tags(after: Labels, exported: Sequence[Interval], drawn: Sequence[Interval]) -> None:
    """Give each tag that was typed anew to the word that it overlaps most."""
    spans = [Interval(start, end, "") for start, end in after.word_spans()]
    for index, interval in retyped(exported, drawn):
        word = after.words[index if len(drawn) == len(spans) else nearest(spans, interval)]
        word.pos = None if interval.text == UNKNOWN else typed_tag(interval)
        word.mark("pos")


def _spellings(
    before: Labels, exported: Sequence[Interval], drawn: Sequence[Interval]
) -> Iterator[list[str]]:
    ranges, known = before.word_ranges(), {syllable.text for syllable in before.syllables}
    for interval, origin in zip(drawn, origins(exported, drawn), strict=True):
        if origin is not None and interval.text == exported[origin].text:
            yield [before.syllables[index].text for index in ranges[origin]]
        elif texts := list(_cut(interval.text, known)):
            yield texts
        else:
            raise DataError(f"the word {interval.text!r} at {interval.start:.3f} s has no syllable")


def _cut(label: str, known: Collection[str]) -> Iterator[str]:
    """A word's syllables. Known ones are found even where joining two words ran them together."""
    familiar = "|".join(map(re.escape, sorted(filter(None, known), key=lambda t: (-len(t), t))))
    for chunk in re.split(r"[\s-]+", label):
        pieces = re.findall(familiar, chunk) if familiar else []
        yield from pieces if "".join(pieces) == chunk else WRITTEN_SYLLABLE.findall(chunk)
