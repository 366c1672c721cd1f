"""Where to cut a long recording, once its words have been found. Times are in seconds."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from tonemill.annotators.alignment.word_search import WordSpan
from tonemill.schemas.utterance import Utterance

_LONGEST_PIECE = 15.0
_LONGEST_PAUSE = 2.0  # Inside a piece.
_SHORTEST_PAUSE = 0.08  # At which a sentence is cut from the next.
_PUNCTUATION_BONUS = 0.3  # By how much longer a pause counts if the text has a mark there.
_SHORTEST_STRETCH = 2.0  # Less untranscribed speech than this stays in a piece.
_LONGEST_STRETCH = 30.0  # That is still aligned with the words that were skipped in its place.
_SHORTEST_SPEECH = 0.4  # Less than this, alone in a long pause, is a noise.
_MARGIN = 0.5  # Of silence, at each end of a piece.


class Part(NamedTuple):
    """Without words it is untranscribed speech; without length, text that nobody said."""

    words: range
    start: float
    end: float


def parts_of(row: Utterance, spans: Sequence[WordSpan], ends_sentence: list[bool]) -> list[Part]:
    """Parts in time order, which hold all the row's words and all its speech between them."""
    parts = _with_unspoken(_sentences(row, spans, ends_sentence), len(row.words))
    return list(_with_margins(list(parts), row.duration or 0.0))


def _sentences(
    row: Utterance, spans: Sequence[WordSpan], ends_sentence: list[bool]
) -> Iterator[Part]:
    """Sentences and untranscribed stretches, in time order."""
    run: list[Part] = []
    for part in _words_and_stretches(spans):
        if run:
            last, pause = run[-1], part.start - run[-1].end
            follows = last.words and part.words and last.words.stop == part.words.start
            stops = follows and ends_sentence[last.words[-1]] and pause >= _SHORTEST_PAUSE
            if not follows or stops or pause > _LONGEST_PAUSE:
                yield from _short_enough(row, run)
                run = []
        run.append(part)
    yield from _short_enough(row, run)


def _words_and_stretches(spans: Sequence[WordSpan]) -> list[Part]:
    """A part for each word and each long stretch. A short stretch joins the nearer word."""
    parts: list[Part] = []
    following = 0
    for untranscribed, group in groupby(spans, lambda span: span.word is None):
        run = list(group)
        if untranscribed:
            parts.append(Part(range(following, following), run[0].start, run[-1].end))
        for word, start, end in run:
            if word is not None:
                parts.append(Part(range(word, following := word + 1), start, end))
    for place in reversed(range(len(parts))):
        words, start, end = parts[place]
        gaps = {
            other: max(parts[other].start - end, start - parts[other].end)
            for other in (place - 1, place + 1)
            if 0 <= other < len(parts)
        }
        nearer = min(gaps, key=gaps.__getitem__, default=None)
        short = not words and end - start < _SHORTEST_STRETCH
        if short and nearer is not None and gaps[nearer] <= _LONGEST_PAUSE:
            host = parts[nearer]
            parts[nearer] = Part(host.words, min(host.start, start), max(host.end, end))
            del parts[place]
        elif not words and end - start < _SHORTEST_SPEECH:
            del parts[place]
    return parts


def _short_enough(row: Utterance, run: list[Part]) -> Iterator[Part]:
    """Cut at the best pause within reach, for as long as the rest is too long."""
    first = 0
    while first < len(run):
        stop = len(run)
        if run[-1].end - run[first].start > _LONGEST_PIECE and first + 1 < len(run):
            reach = first + 2
            while reach < len(run) and run[reach - 1].end - run[first].start <= _LONGEST_PIECE:
                reach += 1
            stop = max(
                range(first + 1, reach), key=lambda n: (_cut_score(row, run[n - 1], run[n]), n)
            )
        words = range(run[first].words.start, run[stop - 1].words.stop)
        yield Part(words, run[first].start, run[stop - 1].end)
        first = stop


def _cut_score(row: Utterance, before: Part, after: Part) -> float:
    """Pauses are compared to a tenth of a second, so that retraining seldom moves a cut."""
    marked = bool(row.words[before.words[-1]].punctuation_after)
    return round(after.start - before.end, 1) + (_PUNCTUATION_BONUS if marked else 0.0)


def _with_unspoken(parts: Iterable[Part], count: int) -> Iterator[Part]:
    """Add the words that were skipped. A stretch in their place is given to them, to be checked."""
    last = Part(range(0), 0.0, 0.0)
    for part in (*parts, None):
        following = count if part is None else part.words.start
        skipped = range(last.words.stop, following)
        if skipped and not last.words and 0 < last.end - last.start <= _LONGEST_STRETCH:
            yield last._replace(words=skipped)
        else:
            if last.end > last.start:
                yield last
            if skipped:
                yield Part(skipped, last.end, last.end)
        last = part or last


def _with_margins(parts: list[Part], duration: float) -> Iterator[Part]:
    timed = [part for part in parts if part.end > part.start]
    middles = [round((a.end + b.start) / 2, 2) for a, b in pairwise(timed)]
    limits = pairwise([0.0, *middles, duration])
    for part in parts:
        if part.end > part.start:
            earliest, latest = next(limits)
            start, end = round(part.start - _MARGIN, 2), round(part.end + _MARGIN, 2)
            part = Part(part.words, max(start, earliest), min(end, latest))
        yield part
