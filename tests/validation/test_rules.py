"""Every built-in expectation passes on sound tables, and fails on tables with its fault."""

import numpy as np
import pandas as pd
import pytest

from tests.exports.samples import make_project, spoken
from tonemill.pipelines.tables.parts import parts_of, read_batch
from tonemill.reports.batch import as_frame
from tonemill.reports.validation import engine
from tonemill.reports.validation.relations import relate
from tonemill.reports.validation.rules import row_rules
from tonemill.schemas.findings.source import DUPLICATE_ID
from tonemill.schemas.tables import SCHEMAS

RULES = {(rule.table, rule.description): rule for rule in row_rules()}


def cell(table, column, value, row=0):
    def damage(tables):
        values = tables[table][column].tolist()
        values[row] = value
        tables[table][column] = values

    return damage


def without(table):
    return lambda tables: tables.update({table: tables[table].query("utterance_id != 'a'").copy()})


def last_phone_ends_early(tables):
    tables["phones"].loc[tables["phones"].index[-1], "end"] -= 0.01


# For each table, the start of a rule's description and a fault that the rule must catch.
FAULTS = {
    "utterances": {
        "`status` is a known": cell("utterances", "status", "fine"),
        "`status` follows": cell("utterances", "status", "ok", row=1),
        "`offset`": cell("utterances", "offset", -1.0),
        "`sample_rate`": cell("utterances", "sample_rate", 0),
        "`speech_rate`": cell("utterances", "speech_rate", -1.0),
        "`articulation_rate`": cell("utterances", "articulation_rate", -1.0),
        "`lang` is a known": cell("utterances", "lang", "eng"),
        "Unless it is rejected, it has words": without("words"),
        "Unless it is rejected, its audio has a": cell("utterances", "duration", None),
        "That `duration`": cell("utterances", "duration", -1.6),
        "Unless it is rejected, its audio has phones": without("phones"),
        "Unless it is rejected, its audio has pitch": without("pitch"),
    },
    "words": {
        "Its utterance": without("utterances"),
        "`word_index` counts": cell("words", "word_index", 0, row=1),
        "`lang` is a known": cell("words", "lang", "eng"),
        "`pos`": cell("words", "pos", "noun"),
        "It has rows": without("syllables"),
        "`reading` is that": cell("words", "reading", "a1-bu7"),
        "`char_start` is not negative": cell("words", "char_start", -1),
        "Its characters run": cell("words", "char_start", 3),
        "Its characters lie": cell("words", "char_end", 7),
        "Its times": cell("words", "end", None),
    },
    "syllables": {
        "Its utterance": cell("syllables", "utterance_id", "stranger"),
        "`syllable_index` counts": cell("syllables", "syllable_index", 9),
        "Its word": cell("syllables", "word_index", 9),
        "`position_in_word` counts": cell("syllables", "position_in_word", 1),
        "`reading` is a legal": cell("syllables", "reading", "xyz1"),
        "Its tone": cell("syllables", "reading", "a8"),
        "`surface_tone`": cell("syllables", "surface_tone", "55"),
        "`reading` is its": cell("syllables", "tone", "2"),
        "`surface` differs": cell("syllables", "surface", "i7"),
        "Its phones spell": cell("phones", "phone", "i", row=1),
        "`reading_source`": cell("syllables", "reading_source", "rumour"),
        "`tone_source`": cell("syllables", "tone_source", "rumour"),
        "`break_after`": cell("syllables", "break_after", "B9"),
        "`break_class`": cell("syllables", "break_class", "B1"),
        "Its times": cell("syllables", "start", 0.29),
        "No duration": cell("syllables", "pause_after", -0.01),
        "`energy_db`": cell("syllables", "energy_db", 70.0),
        "`f0_mean`": cell("syllables", "f0_mean", 0.0),
        "`f0_c0`": cell("syllables", "f0_c0", 5.0),
        "`pitch_state`": cell("syllables", "pitch_state", 16),
        "`duration_state`": cell("syllables", "duration_state", -1),
        "`energy_state`": cell("syllables", "energy_state", 16),
        "In an aligned": cell("syllables", "start", None),
    },
    "phones": {
        "Its utterance": cell("phones", "utterance_id", "stranger"),
        "`phone_index` counts": cell("phones", "phone_index", 1),
        "It ends after": cell("phones", "end", 0.0),
        "It starts where": cell("phones", "start", 0.01),
        "The last ends": last_phone_ends_early,
        "Its syllable": cell("phones", "syllable_index", 9, row=1),
    },
    "pitch": {
        "Its utterance": cell("pitch", "utterance_id", "stranger"),
        "`time` is not negative": cell("pitch", "time", -0.01),
        "`time` rises": cell("pitch", "time", 0.025, row=1),
        "`time` lies": cell("pitch", "time", 9.0, row=-1),
        "`f0_raw`": cell("pitch", "f0_raw", 9000.0),
        "`f0` is": cell("pitch", "f0", 0.0),
    },
    "findings": {
        "`severity` is a known": cell("findings", "severity", "fatal"),
        "`code` is a known": cell("findings", "code", "gremlins"),
        "It does not end": cell("findings", "end", 0.05),
        "Its utterance": cell("findings", "utterance_id", "stranger"),
    },
}
for name, schema in SCHEMAS.items():
    for field in schema:
        if not field.nullable:
            FAULTS[name][f"`{field.name}` is never null"] = cell(name, field.name, None)


@pytest.fixture(scope="module")
def sound(tmp_path_factory):
    flagged = spoken("b", findings=(DUPLICATE_ID.found("Twice.", 0.1, 0.2),))
    project = make_project(tmp_path_factory.mktemp("rules"), [spoken("a"), flagged])
    return {name: as_frame(read_batch(parts_of(project), name)) for name in SCHEMAS}


def test_sound_tables_pass(sound):
    outcomes = engine.check(relate(sound), row_rules())
    assert [outcome.describe() for outcome in outcomes if outcome.verdict != "passed"] == []


def test_tables_without_rows_pass(sound):
    empty = {name: frame.head(0) for name, frame in sound.items()}
    assert {outcome.verdict for outcome in engine.check(relate(empty), row_rules())} == {"passed"}


@pytest.fixture(scope="module")
def damaged(sound):
    """For each rule, its table from a copy of the tables with that rule's fault."""
    copies = []
    for number, (table, description) in enumerate(RULES):
        [damage] = (f for start, f in FAULTS[table].items() if description.startswith(start))
        damage(tables := {name: frame.copy() for name, frame in sound.items()})
        for frame in tables.values():
            frame["utterance_id"] = frame["utterance_id"].map(
                f"{number}-{{}}".format, na_action="ignore"
            )
        copies.append(tables)
    # Relating all the copies at once is many times quicker, and keeps the order of the rows.
    whole = {n: pd.concat((copy[n] for copy in copies), ignore_index=True) for n in SCHEMAS}
    related = relate(whole)
    ends = {name: np.cumsum([0, *(len(copy[name]) for copy in copies)]) for name in SCHEMAS}
    return {
        (table, description): related[table][ends[table][number] : ends[table][number + 1]]
        for number, (table, description) in enumerate(RULES)
    }


@pytest.mark.parametrize(("table", "description"), RULES)
def test_each_rule_can_fail(damaged, table, description):
    [outcome] = engine.check({table: damaged[table, description]}, [RULES[table, description]])
    assert outcome.verdict != "passed"
    assert outcome.problem is None
    assert outcome.examples


def test_a_gap_between_phones_names_its_row(sound):
    phones = sound["phones"].copy()
    phones.loc[2, "start"] += 0.02
    rule = next(rule for rule in row_rules() if rule.description.startswith("It starts where"))
    [outcome] = engine.check(relate({**sound, "phones": phones}), [rule])
    assert outcome.examples == (
        {
            "utterance_id": "a",
            "syllable_index": 1,
            "phone_index": 2,
            "start": 0.52,
            "previous_end": 0.5,
        },
    )


def test_a_tone_that_only_sandhi_gives_is_legal_as_spoken_alone(sound):
    dabu = {"reading": ["hab54", "hab5"], "surface_tone": "55"}
    tables = {
        **sound,
        "words": sound["words"].assign(lang="hak-dabu"),
        "syllables": sound["syllables"].head(2).assign(**dabu),
    }
    verdicts = relate(tables)["syllables"][["legal_tone", "legal_surface_tone"]]
    assert verdicts.to_numpy().tolist() == [[True, True], [False, True]]
