"""The Arrow schemas of the six tables. `docs/tables.md` is generated from their descriptions."""

import pyarrow as pa

FORMAT = 1
FORMAT_KEY = b"tonemill.schema_version"

TEXT, INDEX, REAL, FLAG = pa.string(), pa.int32(), pa.float64(), pa.bool_()


def _column(name: str, kind: pa.DataType, description: str, *, required: bool = False) -> pa.Field:
    return pa.field(name, kind, nullable=not required, metadata={"description": description})


def _table(*columns: pa.Field) -> pa.Schema:
    return pa.schema(columns, metadata={FORMAT_KEY: str(FORMAT)})


_UTTERANCE_ID = _column("utterance_id", TEXT, "The utterance.", required=True)
_START = _column("start", REAL, "Seconds from the start of the utterance.")
_END = _column("end", REAL, "Seconds from the start of the utterance.")
_CORRECTED = _column("corrected", TEXT, "The columns that a person changed, separated by spaces.")

UTTERANCES = _table(
    _UTTERANCE_ID,
    _column("source_id", TEXT, "The id of the input row.", required=True),
    _column("speaker", TEXT, "As the source gives it."),
    _column("lang", TEXT, "The language code.", required=True),
    _column("audio", TEXT, "The recording's path, as the source gives it."),
    _column("offset", REAL, "Seconds from the start of the recording."),
    _column("duration", REAL, "Seconds."),
    _column("sample_rate", INDEX, "The recording's own rate, in Hz."),
    _column("text_raw", TEXT, "The transcript as written.", required=True),
    _column("text", TEXT, "The transcript after normalization."),
    _column("romanization", TEXT, "Citation readings: hyphens inside words, spaces between."),
    _column("align_score", REAL, "How well the transcript fits the audio. Higher is better."),
    _column("status", TEXT, "`ok`, `flagged` or `rejected`.", required=True),
    _column("split", TEXT, "`train`, `dev`, `test`, or the source's own."),
    _column("speech_rate", REAL, "Syllables a second, pauses included."),
    _column("articulation_rate", REAL, "Syllables a second, pauses left out."),
    _CORRECTED,
)

WORDS = _table(
    _UTTERANCE_ID,
    _column("word_index", INDEX, "From 0 within the utterance.", required=True),
    _column("text", TEXT, "The normalized word.", required=True),
    _column("pos", TEXT, "The CKIP part-of-speech tag."),
    _column("reading", TEXT, "Its syllables' citation readings, joined by hyphens."),
    _column("in_lexicon", FLAG, "Whether a dictionary lists the word.", required=True),
    _column("char_start", INDEX, "Where the word starts in `text_raw`.", required=True),
    _column("char_end", INDEX, "Where it ends, exclusive.", required=True),
    _column("punctuation_after", TEXT, "The marks before the next word."),
    _START,
    _END,
    _column("lang", TEXT, "The word's language.", required=True),
    _CORRECTED,
)

SYLLABLES = _table(
    _UTTERANCE_ID,
    _column("syllable_index", INDEX, "From 0 within the utterance.", required=True),
    _column("word_index", INDEX, "Its word.", required=True),
    _column("position_in_word", INDEX, "From 0 within the word.", required=True),
    _column("text", TEXT, "Its character or letters.", required=True),
    _column("reading", TEXT, "The citation form, such as `tsiah8` or `ngai11`."),
    _column(
        "reading_source",
        TEXT,
        "`given`, `spelling`, `number`, `lexicon`, `guess`, `audio` or `corrected`.",
    ),
    _column("surface", TEXT, "The reading with its spoken tone; 0 is the neutral tone."),
    _column("initial", TEXT, "Empty if the syllable has none."),
    _column("final", TEXT, "The rest of the syllable, without its tone."),
    _column("tone", TEXT, "The digits of `reading`."),
    _column("surface_tone", TEXT, "The digits of `surface`."),
    _START,
    _END,
    _column("initial_duration", REAL, "Seconds; 0 without an initial."),
    _column("final_duration", REAL, "Seconds."),
    _column("pause_after", REAL, "Seconds until the next syllable; null after the last."),
    _column("energy_db", REAL, "The final's peak level, in dB relative to full scale."),
    _column("f0_mean", REAL, "Hz, over the voiced frames."),
    _column("f0_c0", REAL, "The contour's mean, in Hz: its first orthogonal coefficient."),
    _column("f0_c1", REAL, "Its slope, in Hz."),
    _column("f0_c2", REAL, "Its curvature, in Hz."),
    _column("f0_c3", REAL, "Its cubic term, in Hz."),
    _column("break_after", TEXT, "`B0`, `B1`, `B2-1`, `B2-2`, `B2-3`, `B3` or `B4`."),
    _column("break_class", TEXT, "`BT0` to `BT3`."),
    _column("pitch_state", INDEX, "The prosodic state of pitch, from 0 (low) to 15."),
    _column("duration_state", INDEX, "The prosodic state of duration, from 0 (short) to 15."),
    _column("energy_state", INDEX, "The prosodic state of energy, from 0 (soft) to 15."),
    _column("tone_source", TEXT, "Who chose `surface`: `rule`, `given`, `contour`, `corrected`."),
    _CORRECTED,
)

PHONES = _table(
    _UTTERANCE_ID,
    _column("phone_index", INDEX, "From 0 within the utterance.", required=True),
    _column("syllable_index", INDEX, "Its syllable; null for what the transcript lacks."),
    _column("phone", TEXT, "An initial, a final, `sil`, or `spn` (unknown speech).", required=True),
    _START.with_nullable(False),
    _END.with_nullable(False),
    _column("score", REAL, "How well the phone fits the audio. Higher is better."),
    _column("corrected", TEXT, "`start end` if a person moved or changed the phone."),
)

PITCH = _table(
    _UTTERANCE_ID,
    _column("time", REAL, "The frame's centre, in seconds.", required=True),
    _column("f0_raw", REAL, "Hz as tracked; null if unvoiced."),
    _column("f0", REAL, "Hz after repairs; null if unvoiced."),
    _column("repair", TEXT, "What was done to the frame; null if nothing."),
)

FINDINGS = _table(
    _column("utterance_id", TEXT, "Null for a finding about the whole corpus."),
    _column("stage", TEXT, "The stage that found it.", required=True),
    _column("code", TEXT, "Its kind.", required=True),
    _column("severity", TEXT, "`info`, `warning` (flags) or `error` (rejects).", required=True),
    _START,
    _END,
    _column("message", TEXT, "What was found.", required=True),
)

SCHEMAS: dict[str, pa.Schema] = {
    "utterances": UTTERANCES,
    "words": WORDS,
    "syllables": SYLLABLES,
    "phones": PHONES,
    "pitch": PITCH,
    "findings": FINDINGS,
}
