"""Flattening an utterance into the rows of the tables."""

from collections.abc import Iterator, Sequence
from typing import Any

from msgspec.structs import asdict

from tonemill.lexicons.languages import Language, get_language
from tonemill.schemas.findings.finding import Finding
from tonemill.schemas.utterance import Phone, Utterance
from tonemill.schemas.words import Prosody, SpokenSyllable, Word

Row = dict[str, Any]


def utterance_rows(utterance: Utterance) -> Iterator[Row]:
    readings = [_reading(word) or word.text for word in utterance.words]
    yield {
        **asdict(utterance),
        "utterance_id": utterance.id,
        "offset": utterance.offset if utterance.audio is not None else None,
        "romanization": " ".join(readings) or None,
        "status": utterance.status,
        "corrected": " ".join(utterance.corrected) or None,
    }


def word_rows(utterance: Utterance) -> Iterator[Row]:
    timings = iter(utterance.syllable_phones())
    for index, word in enumerate(utterance.words):
        phones = [phone for _ in word.syllables for phone in next(timings)]
        yield {
            **asdict(word),
            **_span(phones),
            "utterance_id": utterance.id,
            "word_index": index,
            "reading": _reading(word),
            "lang": word.lang or utterance.lang,
            "corrected": " ".join(word.corrected) or None,
        }


def syllable_rows(utterance: Utterance) -> Iterator[Row]:
    timings = [*utterance.syllable_phones(), []]
    index = 0
    for word_index, word in enumerate(utterance.words):
        language = get_language(word.lang or utterance.lang)
        for position, syllable in enumerate(word.syllables):
            yield {
                **asdict(syllable),
                **_parts(syllable, language),
                **_durations(timings[index], timings[index + 1]),
                **_prosody(syllable.prosody),
                "utterance_id": utterance.id,
                "syllable_index": index,
                "word_index": word_index,
                "position_in_word": position,
                "corrected": " ".join(syllable.corrected) or None,
            }
            index += 1


def phone_rows(utterance: Utterance) -> Iterator[Row]:
    for index, phone in enumerate(utterance.phones):
        yield {
            **asdict(phone),
            "utterance_id": utterance.id,
            "phone_index": index,
            "phone": phone.label,
            "corrected": "start end" if phone.corrected else None,
        }


def finding_rows(utterance: Utterance) -> Iterator[Row]:
    return (finding_row(finding, utterance.id) for finding in utterance.findings)


def finding_row(finding: Finding, utterance_id: str | None = None) -> Row:
    return {**asdict(finding), "utterance_id": utterance_id}


def _reading(word: Word) -> str | None:
    readings = [syllable.reading or "" for syllable in word.syllables]
    return "-".join(readings) if readings and all(readings) else None


def _parts(syllable: SpokenSyllable, language: Language) -> Row:
    if syllable.reading is None:
        return {}
    initial, final, tone = language.split(syllable.reading)
    spoken = language.split(syllable.surface).tone if syllable.surface else ""
    return {
        "initial": initial,
        "final": final,
        "tone": tone or None,
        "surface_tone": spoken or None,
    }


def _span(phones: Sequence[Phone]) -> Row:
    return {"start": phones[0].start, "end": phones[-1].end} if phones else {}


def _durations(phones: Sequence[Phone], following: Sequence[Phone]) -> Row:
    if not phones:
        return {}
    final = phones[-1]
    return {
        **_span(phones),
        "initial_duration": _seconds(final.start - phones[0].start),
        "final_duration": _seconds(final.end - final.start),
        "pause_after": _seconds(following[0].start - final.end) if following else None,
    }


def _seconds(difference: float) -> float:
    return round(difference, 6)  # 0.3 - 0.1 should read as 0.2.


def _prosody(prosody: Prosody) -> Row:
    coefficients = enumerate(prosody.f0_coefficients or ())
    return {**asdict(prosody), **{f"f0_c{order}": value for order, value in coefficients}}
