"""Cutting a long recording into sentence-sized utterances, once its words have been found."""

import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, groupby, pairwise
from typing import NamedTuple

from msgspec.structs import replace

from tonemill.annotators.alignment import features
from tonemill.annotators.alignment.batches import Listen
from tonemill.annotators.alignment.cutting import Span, find_words
from tonemill.annotators.alignment.features import Frames
from tonemill.annotators.alignment.monophones import Monophones
from tonemill.annotators.alignment.transcript import spoken_words
from tonemill.schemas.findings import alignment as codes
from tonemill.schemas.findings.finding import Finding
from tonemill.schemas.utterance import Utterance
from tonemill.schemas.words import Word

LONGEST_UNCUT = 30.0

_LONGEST_PIECE = 15.0
_LONGEST_PAUSE = 2.0  # Inside a piece.
_SHORTEST_PAUSE = 0.08  # At which a sentence is cut from the next.
_SHORTEST_STRETCH = 2.0  # Less untranscribed speech than this stays in a piece.
_SHORTEST_SPEECH = 0.4  # Less than this, alone in a long pause, is a noise.
_MARGIN = 0.5  # Of silence, at each end of a piece.
_LEAST_HEARD = 0.25
_SENTENCE_ENDS = frozenset("。！？.!?\n")


class _Part(NamedTuple):
    """Without words it is untranscribed speech; without length, text that nobody said."""

    words: range
    start: float
    end: float


def is_long(utterance: Utterance) -> bool:
    return (utterance.duration or 0.0) > LONGEST_UNCUT


def cut(row: Utterance, listen: Listen, centre: Frames, model: Monophones) -> list[Utterance]:
    """The pieces of a long row. Together they hold all its words and all its speech."""
    spans = list(find_words(spoken_words(row), features.analyse(listen(row)), centre, model))
    return pieces_of(row, spans)


def pieces_of(row: Utterance, spans: Sequence[Span]) -> list[Utterance]:
    heard = sum(span.word is not None for span in spans)
    if heard < _LEAST_HEARD * len(row.words):
        message = f"Only {heard} of the transcript's {len(row.words)} words were heard."
        found = codes.TRANSCRIPT_MISMATCH.found(message), codes.ALIGNMENT_FAILED.found(message)
        return [row.with_findings(*found)]
    ends_sentence = [_ends_sentence(row, number) for number in range(len(row.words))]
    sentence = list(accumulate(ends_sentence, initial=1))
    parts = _with_unspoken(_parts(row, spans, ends_sentence), len(row.words))
    used: Counter[str] = Counter()
    pieces = []
    for part in _with_margins(list(parts), row.duration or 0.0):
        name = f"{row.id}#{sentence[part.words.start]:04d}{'' if part.words else 'x'}"
        used[name] += 1
        pieces.append(_piece(row, part, name if used[name] == 1 else f"{name}-{used[name]}"))
    return _with_findings(row, pieces)


def _ends_sentence(row: Utterance, number: int) -> bool:
    word = row.words[number]
    following = row.words[number + 1].char_start if number + 1 < len(row.words) else word.char_end
    between = row.text_raw[word.char_end : following]
    return "\n" in between or not _SENTENCE_ENDS.isdisjoint(word.punctuation_after or "")


def _parts(row: Utterance, spans: Sequence[Span], ends_sentence: list[bool]) -> Iterator[_Part]:
    """Sentences and untranscribed stretches, in time order."""
    run: list[_Part] = []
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


def _words_and_stretches(spans: Sequence[Span]) -> list[_Part]:
    """A part for each word and each long stretch. A short stretch joins the nearer word."""
    parts: list[_Part] = []
    following = 0
    for untranscribed, group in groupby(spans, lambda span: span.word is None):
        run = list(group)
        if untranscribed:
            parts.append(_Part(range(following, following), run[0].start, run[-1].end))
        for word, start, end in run:
            if word is not None:
                parts.append(_Part(range(word, following := word + 1), start, end))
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
            parts[nearer] = _Part(host.words, min(host.start, start), max(host.end, end))
            del parts[place]
        elif not words and end - start < _SHORTEST_SPEECH:
            del parts[place]
    return parts


def _short_enough(row: Utterance, run: list[_Part]) -> Iterator[_Part]:
    """Cut at the best pause within reach, for as long as the rest is too long."""
    first = 0
    while first < len(run):
        stop = len(run)
        if run[-1].end - run[first].start > _LONGEST_PIECE and first + 1 < len(run):
            reach = first + 2
            while reach < len(run) and run[reach - 1].end - run[first].start <= _LONGEST_PIECE:
                reach += 1
            stop = max(range(first + 1, reach), key=lambda n: (_merit(row, run[n - 1], run[n]), n))
        words = range(run[first].words.start, run[stop - 1].words.stop)
        yield _Part(words, run[first].start, run[stop - 1].end)
        first = stop


def _merit(row: Utterance, before: _Part, after: _Part) -> float:
    marked = bool(row.words[before.words[-1]].punctuation_after)
    return round(after.start - before.end, 1) + (0.3 if marked else 0.0)


def _with_unspoken(parts: Iterable[_Part], count: int) -> Iterator[_Part]:
    """Add the words that were skipped. A stretch in their place is given to them, to be checked."""
    last = _Part(range(0), 0.0, 0.0)
    for part in (*parts, None):
        following = count if part is None else part.words.start
        skipped = range(last.words.stop, following)
        if skipped and not last.words and 0 < last.end - last.start <= LONGEST_UNCUT:
            yield last._replace(words=skipped)
        else:
            if last.end > last.start:
                yield last
            if skipped:
                yield _Part(skipped, last.end, last.end)
        last = part or last


def _with_margins(parts: list[_Part], duration: float) -> Iterator[_Part]:
    timed = [part for part in parts if part.end > part.start]
    middles = [round((a.end + b.start) / 2, 2) for a, b in pairwise(timed)]
    limits = pairwise([0.0, *middles, duration])
    for part in parts:
        if part.end > part.start:
            earliest, latest = next(limits)
            start, end = round(part.start - _MARGIN, 2), round(part.end + _MARGIN, 2)
            part = _Part(part.words, max(start, earliest), min(end, latest))
        yield part


def _piece(row: Utterance, part: _Part, name: str) -> Utterance:
    words = row.words[part.words.start : part.words.stop]
    first, stop = _text_span(row, part.words)
    piece = replace(
        row,
        id=name,
        offset=round(row.offset + part.start, 6),
        duration=round(part.end - part.start, 6),
        text_raw=row.text_raw[first:stop],
        text=_normalized_text(words),
        given_romanization=None,
        words=tuple(
            replace(w, char_start=w.char_start - first, char_end=w.char_end - first) for w in words
        ),
        findings=(),
    )
    if not words:
        message = f"The transcript has nothing for these {piece.duration:.0f} s of speech."
        return piece.with_findings(codes.UNTRANSCRIBED_STRETCH.found(message))
    if part.end == part.start:
        message = f"These {len(words)} words belong at {piece.offset:.0f} s, but are not heard."
        piece = replace(piece, recording=None, duration=None)
        return piece.with_findings(codes.UNSPOKEN_TEXT.found(message))
    return piece


def _text_span(row: Utterance, numbers: range) -> tuple[int, int]:
    """The words with their punctuation: opening marks before them, and all others after."""
    if not numbers:
        return 0, 0
    text, words = row.text_raw, row.words
    first = min(_text_cut(row, numbers.start), *(words[n].char_start for n in numbers))
    stop = max(_text_cut(row, numbers.stop), *(words[n].char_end for n in numbers))
    own = text[first:stop]
    return first + len(own) - len(own.lstrip()), first + len(own.rstrip())


def _text_cut(row: Utterance, number: int) -> int:
    if number in (0, len(row.words)):
        return len(row.text_raw) if number else 0
    place = row.words[number].char_start
    while place > row.words[number - 1].char_end and _opens(row.text_raw[place - 1]):
        place -= 1
    return place


def _opens(character: str) -> bool:
    return unicodedata.category(character) in ("Ps", "Pi")


def _normalized_text(words: Sequence[Word]) -> str | None:
    text = ""
    for word in words:
        spaced = text and _is_narrow(text[-1]) and _is_narrow(word.text[:1] or " ")
        text += f"{' ' if spaced else ''}{word.text}{word.punctuation_after or ''}"
    return text or None


def _is_narrow(character: str) -> bool:
    return unicodedata.east_asian_width(character) not in "WF"


def _with_findings(row: Utterance, pieces: list[Utterance]) -> list[Utterance]:
    inherited: list[list[Finding]] = [[] for _ in pieces]
    for finding in row.findings:
        for number, own in _shares(finding, row, pieces):
            inherited[number].append(own)
    return [
        replace(piece, findings=(*findings, *piece.findings))
        for piece, findings in zip(pieces, inherited, strict=True)
    ]


def _shares(finding: Finding, row: Utterance, pieces: list[Utterance]) -> list[tuple[int, Finding]]:
    """Which pieces a finding of the row is about, so that one fault does not flag them all."""
    if finding.stage in ("normalize", "tag"):
        unread = ([s.text for s in piece.syllables if not s.reading] for piece in pieces)
        named = [n for n, texts in enumerate(unread) if any(t in finding.message for t in texts)]
        return [(number, finding) for number in named or [0]]
    if finding.start is None or finding.end is None:
        return [(n, finding) for n in range(1 if finding.severity == "info" else len(pieces))]
    shares = []
    for number, piece in enumerate(pieces):
        shift = piece.offset - row.offset
        start = max(round(finding.start - shift, 6), 0.0)
        end = min(round(finding.end - shift, 6), piece.duration or -1.0)
        if start <= end:
            shares.append((number, replace(finding, start=start, end=end)))
    return shares
