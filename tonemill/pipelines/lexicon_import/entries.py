"""Check that a word and its reading belong together, and spell both as the sheet does."""

import re
import unicodedata
from collections.abc import Iterator, Mapping

from tonemill.annotators.text.normalization.characters import HAN
from tonemill.annotators.text.normalization.erhua import possible_suffixes
from tonemill.lexicons.dictionaries.entry import Entry, Readings
from tonemill.lexicons.dictionaries.variants import is_private_use
from tonemill.lexicons.language import Language
from tonemill.lexicons.romanized import AUTO, Spelled, scan
from tonemill.pipelines.lexicon_import.listings import Example, Listing, Refusal
from tonemill.pipelines.user_lexicons.rows import outside_syllables, reading_fault

_CHARACTER = re.compile(f"[{HAN}]")
_CLAUSE_MARK = re.compile("[，。、；：！？,;!?…─「」]|－－")


def to_entry(
    listing: Listing, language: Language, scheme: str, source: str, private_use: Mapping[int, str]
) -> Entry | Refusal:
    def refuse(reason: str, detail: str = "") -> Refusal:
        return Refusal(listing.line, listing.word, listing.reading, reason, detail)

    word = unicodedata.normalize("NFC", listing.word.translate(private_use))
    if not word or not listing.reading:
        return refuse("no reading" if word else "no word")
    if _CLAUSE_MARK.search(word):
        return refuse("a sentence, not a word")
    if any(unicodedata.category(character) == "Cc" for character in word):
        return refuse("a line break or another control character")
    if unmapped := next(filter(is_private_use, word), None):
        return refuse("a private-use character", f"U+{ord(unmapped):04X}")
    pieces = _pieces(listing.reading, language, scheme)
    if fault := reading_fault(listing.reading, pieces, language):
        return refuse("an illegal reading", fault)
    readings = tuple(str(piece.syllable) for piece in pieces)
    if "□" in word:
        return refuse("a missing character")
    spelled = _spelled(word, pieces, language, scheme)
    if spelled is None:
        size = len(_CHARACTER.findall(word)) + len(_pieces(word, language, scheme))
        return refuse("characters and syllables do not pair", f"{size} against {len(readings)}")
    return Entry(
        spelled,
        readings,
        source,
        "imported",
        listing.uses,
        tuple(dict.fromkeys(listing.tags)),
        tuple(dict.fromkeys(listing.glosses)),
        tuple(index for index, piece in enumerate(pieces) if piece.neutral),
    )


def words_used(example: Example, language: Language, scheme: str) -> Iterator[tuple[str, Readings]]:
    """The words of a sentence as its hyphens group them, if it pairs with its romanization."""
    characters, pieces = _CHARACTER.findall(example.text), scan(example.reading, language, scheme)
    if len(characters) != len(pieces):
        return
    start = 0
    for end, piece in enumerate(pieces, 1):
        if end == len(pieces) or example.reading[piece.end : pieces[end].start] != "-":
            yield "".join(characters[start:end]), tuple(str(p.syllable) for p in pieces[start:end])
            start = end


def _pieces(text: str, language: Language, scheme: str) -> list[Spelled]:
    """Taigi lists have stray rows in the other scheme. In Hakka, that would change the sounds."""
    pieces = scan(text, language, scheme)
    if language.family == "nan" and scheme != AUTO and not all(p.syllable for p in pieces):
        return scan(text, language)
    return pieces


def _spelled(word: str, reading: list[Spelled], language: Language, scheme: str) -> str | None:
    """The word with any syllables of its own in the usual scheme, or None if it is another size.

    One with a foreign part, such as `卡拉OK`, may have any number of syllables.
    """
    own = _pieces(word, language, scheme)
    rest = outside_syllables(word, own)
    if not all(piece.syllable for piece in own):
        return word
    suffixes = possible_suffixes(rest, language.code)
    if not 0 <= len(rest) + len(own) - len(reading) <= suffixes or _CHARACTER.sub("", rest):
        return None
    spelled, end = "", 0
    for piece in own:
        assert piece.syllable is not None
        spelled += word[end : piece.start] + language.spell(piece.syllable, language.usual[0].name)
        end = piece.end
    return re.sub(r"\s+", "-", spelled + word[end:]).replace("=", "--") if own else rest
