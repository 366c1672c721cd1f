"""What every table's rows must satisfy. `relations` adds the columns that no table has."""

from collections.abc import Iterator
from typing import get_args

from tonemill.annotators.pitch.units import FRAME_STEP
from tonemill.annotators.text.tags import TAGS
from tonemill.lexicons.languages import LANGUAGES
from tonemill.reports.validation.outcome import Rule
from tonemill.reports.validation.vocabulary import Rows
from tonemill.schemas.findings.catalogue import CODES
from tonemill.schemas.findings.finding import Severity, Status
from tonemill.schemas.tables import SCHEMAS
from tonemill.schemas.words import Break, BreakClass, ReadingSource, ToneSource

TOLERANCE = 0.001  # Seconds: times are rounded, and a TextGrid keeps fewer digits still.
F0_RANGE = (10, 4000)  # Hz: wider than any voice, even after a repair by an octave.
ENERGY_RANGE = (-200, 6)  # dB: resampling lets a clipped recording overshoot full scale.
UNTRACKED = 0.05  # Seconds: the frames may stop a little short of a recording's end.
LAST_STATE = 15


def row_rules() -> list[Rule]:
    suites = {
        "utterances": _utterances,
        "words": _words,
        "syllables": _syllables,
        "phones": _phones,
        "pitch": _pitch,
        "findings": _findings,
    }
    return [
        rule for name, suite in suites.items() for rule in (*_required(name), *suite(Rows(name)))
    ]


def _required(table: str) -> Iterator[Rule]:
    for field in SCHEMAS[table]:
        if not field.nullable:
            yield Rows(table).present(f"`{field.name}` is never null", field.name)


def _owned(rows: Rows) -> Rule:
    return rows.showing("utterance_id").present("Its utterance is in `utterances`", "owner")


def _counted(rows: Rows, index: str) -> Rule:
    return rows.equal(f"`{index}` counts up from 0", index, "position")


def _one_of(rows: Rows, column: str, values: object) -> Rule:
    return rows.among(f"`{column}` is a known value", column, get_args(values))


def _in_hertz(rows: Rows, column: str) -> Rule:
    low, high = F0_RANGE
    return rows.between(f"`{column}` is between {low} and {high} Hz", column, low, high)


def _utterances(rows: Rows) -> Iterator[Rule]:
    yield _one_of(rows, "status", Status)
    yield rows.equal("`status` follows from its findings", "status", "status_by_findings")
    yield rows.between("`offset` is not negative", "offset", 0)
    yield rows.between("`sample_rate` is positive", "sample_rate", 1)
    for rate in ("speech_rate", "articulation_rate"):
        yield rows.between(f"`{rate}` is not negative", rate, 0)
    kept = rows.where(kept=True)
    yield kept.among("`lang` is a known language", "lang", LANGUAGES)
    yield kept.between("Unless it is rejected, it has words", "words", 1)
    spoken = rows.where(spoken=True)
    yield spoken.present("Unless it is rejected, its audio has a `duration`", "duration")
    yield spoken.between("That `duration` is positive", "duration", TOLERANCE)
    yield spoken.between("Unless it is rejected, its audio has phones", "phones", 1)
    yield spoken.showing("duration", "frames").between(
        "Unless it is rejected, its audio has pitch frames throughout", "untracked", None, UNTRACKED
    )


def _words(rows: Rows) -> Iterator[Rule]:
    yield _owned(rows)
    yield _counted(rows, "word_index")
    yield rows.among("`lang` is a known language", "lang", LANGUAGES)
    yield rows.warning().among("`pos` is a known tag", "pos", sorted(TAGS))
    yield rows.showing("text").true("It has rows in `syllables`", "has_syllable")
    yield rows.equal("`reading` is that of its syllables", "reading", "syllables_reading")
    yield rows.between("`char_start` is not negative", "char_start", 0)
    yield rows.above("Its characters run forwards", "char_end", "char_start", or_equal=True)
    yield rows.above("Its characters lie in `text_raw`", "text_length", "char_end", or_equal=True)
    yield rows.showing("start", "end", "syllables_start", "syllables_end").between(
        "Its times are those of its syllables", "drift", 0, TOLERANCE
    )


def _syllables(rows: Rows) -> Iterator[Rule]:
    yield _owned(rows)
    yield _counted(rows, "syllable_index")
    yield rows.showing("word_index").present("Its word is in `words`", "has_word")
    yield rows.equal("`position_in_word` counts up from 0", "position_in_word", "position_by_order")
    yield from _readings(rows)
    yield rows.equal("Its phones spell its initial and final", "phones", "letters")
    yield _one_of(rows, "reading_source", ReadingSource)
    yield _one_of(rows, "tone_source", ToneSource)
    yield _one_of(rows, "break_after", Break)
    yield _one_of(rows, "break_class", BreakClass)
    yield rows.showing("start", "end", "phones_start", "phones_end").between(
        "Its times are those of its phones", "drift", 0, TOLERANCE
    )
    yield rows.showing("initial_duration", "final_duration", "pause_after").between(
        "No duration or pause is negative", "shortest", -TOLERANCE
    )
    yield rows.between("`energy_db` is a level that audio can have", "energy_db", *ENERGY_RANGE)
    yield _in_hertz(rows, "f0_mean")
    yield _in_hertz(rows, "f0_c0")
    for state in ("pitch_state", "duration_state", "energy_state"):
        yield rows.between(f"`{state}` is between 0 and {LAST_STATE}", state, 0, LAST_STATE)
    yield rows.where(aligned=True).present("In an aligned utterance, it has times", "start")


def _readings(rows: Rows) -> Iterator[Rule]:
    read = rows.showing("text", "lang", "reading", "reading_source", "surface")
    yield read.true("`reading` is a legal syllable of its language", "legal_letters")
    yield read.true("Its tone is one that its final can have", "legal_tone")
    yield read.true("`surface_tone` is a tone of its language, or 0", "legal_surface_tone")
    yield rows.equal("`reading` is its initial, final and tone", "reading", "reading_by_parts")
    yield rows.equal("`surface` differs from it in tone alone", "surface", "surface_by_parts")


def _phones(rows: Rows) -> Iterator[Rule]:
    yield _owned(rows)
    yield _counted(rows, "phone_index")
    yield rows.above("It ends after it starts", "end", "start")
    yield rows.showing("start", "previous_end").between(
        "It starts where the one before ends, and the first at 0", "gap", -TOLERANCE, TOLERANCE
    )
    yield rows.showing("end", "utterance_duration").between(
        "The last ends with its utterance", "shortfall", -TOLERANCE, TOLERANCE
    )
    in_syllable = rows.where(in_syllable=True).showing("phone")
    yield in_syllable.present("Its syllable is in `syllables`", "has_syllable")


def _pitch(rows: Rows) -> Iterator[Rule]:
    yield _owned(rows)
    yield rows.between("`time` is not negative", "time", 0)
    yield rows.between(
        "`time` rises by 10 ms a frame", "step", FRAME_STEP - TOLERANCE, FRAME_STEP + TOLERANCE
    )
    yield rows.showing("utterance_duration").between(
        "`time` lies within its utterance", "overrun", None, TOLERANCE
    )
    yield _in_hertz(rows, "f0_raw")
    yield _in_hertz(rows, "f0")


def _findings(rows: Rows) -> Iterator[Rule]:
    yield _one_of(rows, "severity", Severity)
    yield rows.among("`code` is a known code", "code", CODES)
    yield rows.above("It does not end before it starts", "end", "start", or_equal=True)
    yield _owned(rows.where(about_utterance=True))
