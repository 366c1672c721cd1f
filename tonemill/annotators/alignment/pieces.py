"""The sentence-sized utterances of a long row, each with its id, its text and its findings."""

import unicodedata
from collections import Counter
from collections.abc import Sequence
from itertools import accumulate

from msgspec.structs import replace

from tonemill.annotators.alignment import features
from tonemill.annotators.alignment.batches import Listen
from tonemill.annotators.alignment.cutting import Part, parts_of
from tonemill.annotators.alignment.features import Frames
from tonemill.annotators.alignment.monophones import Monophones
from tonemill.annotators.alignment.transcript import spoken_words
from tonemill.annotators.alignment.word_search import WordSpan, find_words
from tonemill.schemas.findings import alignment as codes
from tonemill.schemas.findings.finding import Finding
from tonemill.schemas.utterance import Utterance
from tonemill.schemas.words import Word

LONGEST_UNCUT = 30.0  # Seconds.

_LEAST_HEARD = 0.25  # Of the words, or the transcript belongs to another recording.
_SENTENCE_ENDS = frozenset("。！？.!?\n")


def is_long(utterance: Utterance) -> bool:
    return (utterance.duration or 0.0) > LONGEST_UNCUT


def cut(row: Utterance, listen: Listen, centre: Frames, model: Monophones) -> list[Utterance]:
    """The pieces of a long row. Together they hold all its words and all its speech."""
    spans = list(find_words(spoken_words(row), features.analyse(listen(row)), centre, model))
    return pieces_of(row, spans)


def pieces_of(row: Utterance, spans: Sequence[WordSpan]) -> list[Utterance]:
    heard = sum(span.word is not None for span in spans)
    if heard < _LEAST_HEARD * len(row.words):
        message = f"Only {heard} of the transcript's {len(row.words)} words were heard."
        found = codes.TRANSCRIPT_MISMATCH.found(message), codes.ALIGNMENT_FAILED.found(message)
        return [row.with_findings(*found)]
    ends_sentence = [_ends_sentence(row, number) for number in range(len(row.words))]
    sentence = list(accumulate(ends_sentence, initial=1))
    used: Counter[str] = Counter()
    pieces = []
    for part in parts_of(row, spans, ends_sentence):
        name = f"{row.id}#{sentence[part.words.start]:04d}{'' if part.words else 'x'}"
        used[name] += 1
        pieces.append(_piece(row, part, name if used[name] == 1 else f"{name}-{used[name]}"))
    return _with_findings(row, pieces)


def _ends_sentence(row: Utterance, number: int) -> bool:
    word = row.words[number]
    following = row.words[number + 1].char_start if number + 1 < len(row.words) else word.char_end
    between = row.text_raw[word.char_end : following]
    return "\n" in between or not _SENTENCE_ENDS.isdisjoint(word.punctuation_after or "")


def _piece(row: Utterance, part: Part, name: str) -> Utterance:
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
