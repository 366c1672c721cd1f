"""Validation of a project's files, with the user's own expectations."""

import json
import shutil

import pytest
from click.testing import CliRunner
from msgspec.structs import replace

from tests.exports.samples import make_project, spoken
from tonemill.cli.main import cli
from tonemill.pipelines.building.run_stage import run_stage
from tonemill.pipelines.jobs.validation import validate_tables
from tonemill.pipelines.parallel.workers import Workers
from tonemill.pipelines.tables import parts
from tonemill.reports.validation import validator
from tonemill.schemas.findings.source import MISSING_AUDIO
from tonemill.schemas.tables import SCHEMAS

PART = "part-00000.parquet"
BETWEEN = "expect_column_values_to_be_between"
UNIQUE = "expect_column_values_to_be_unique"


def validate(project):
    return CliRunner().invoke(cli, ["validate", str(project.root)])


def change_settings(project, **values):
    changes = {f"validate.{name}": value for name, value in values.items()}
    project.save_settings(project.settings().changed(changes))


def silent(key, **fields):
    return replace(spoken(key, **fields), phones=(), duration=None, sample_rate=None)


@pytest.fixture
def project(tmp_path):
    return make_project(tmp_path, [spoken("a")])


@pytest.fixture
def few_rules(monkeypatch):
    """The built-in rules on rows take a second to run, and have tests of their own."""
    monkeypatch.setattr(validator, "row_rules", list)


def test_a_mixed_corpus_passes(tmp_path):
    phones = [(phone, None, phone, "?", None) for phone in ("aa1", "r\\")]
    unreadable = [("\ue000", None, "?", "?", None)]
    utterances = [
        silent("text alone", audio=None),
        silent("lost", findings=(MISSING_AUDIO.found("No such file."),)),
        spoken("phones", phones, "phones"),
        spoken("unreadable", unreadable),
    ]
    result = validate(make_project(tmp_path, utterances))
    assert (result.exit_code, result.stdout.count("\n")) == (0, 1), result.output


def test_damaged_files_are_named(project):
    (project.table("words") / PART).write_bytes(b"PAR1 and no more")
    shutil.rmtree(project.table("pitch"))
    for table in SCHEMAS.keys() - {"pitch"}:
        shutil.copy(project.table(table) / PART, project.table(table) / "part-00002.parquet")
    result = validate(project)
    assert result.exit_code == 1
    assert f"file='words.parquet/{PART}' problem='cannot be read" in result.stdout
    assert f"file='pitch.parquet/{PART}' problem='is missing'" in result.stdout
    assert "utterances.parquet/part-00001.parquet" in result.stdout


def test_the_stage_succeeds_and_records_a_failure(project, few_rules):
    change_settings(project, min_hours=1)
    run_stage(project, "validate")
    [failure] = json.loads((project.interim / "validate" / "failures.json").read_bytes())
    assert failure == "corpus: The usable hours are at least 1: found 0.000444444"


def test_the_users_expectations_span_batches(tmp_path, monkeypatch, few_rules):
    project = make_project(tmp_path / "first", [spoken("a", extras={"age": "old"})])
    second = make_project(tmp_path / "second", [spoken("b", speaker="lin", extras={"age": "3"})])
    for table in SCHEMAS:
        shutil.copy(second.table(table) / PART, project.table(table) / "part-00001.parquet")
    monkeypatch.setattr(parts, "BATCH_PARTS", 1)

    mei = {"column": "speaker", "value_set": ["mei"]}
    in_set, mean = "expect_column_values_to_be_in_set", "expect_column_mean_to_be_between"
    cases = [
        (in_set, mei, {}, "1 of 2 rows fail, such as utterance_id='b' speaker='lin'"),
        (in_set, mei, {}, "1 of 2 rows"),
        (in_set, mei | {"mostly": 0.5}, {}, None),
        (in_set, mei | {"mostly": 0.6}, {}, "1 of 2 rows"),
        (in_set, mei, {"age": ["old", "young"]}, None),
        (in_set, mei, {"height": 2}, "no column 'height'"),
        (in_set, mei, {"age": 3}, "1 of 1 rows"),
        (UNIQUE, {"column": "text"}, {}, "2 of 2 rows"),
        ("expect_table_row_count_to_equal", {"value": 2}, {}, None),
        ("expect_column_to_exist", {"column": "age"}, {}, None),
        ("expect_column_to_exist", {"column": "speaker", "column_index": 2}, {}, None),
        (mean, {"column": "duration", "min_value": 2}, {}, "found 1.6"),
        (BETWEEN, {"column": "speaker", "min_value": 1}, {}, "cannot be checked"),
        (BETWEEN, {"column": "duration", "min_value": {"$PARAMETER": "x"}}, {}, "value itself"),
        (BETWEEN, {"column": "duration", "min_value": 1, "row_condition": "x"}, {}, "`where`"),
        (BETWEEN, {"column": "lenght", "min_value": 1}, {}, "no column 'lenght'"),
        (BETWEEN, {"column": "duration", "least": 1}, {}, "kwargs are wrong"),
        ("expect_column_values_to_be_betwen", {}, {}, f"did you mean {BETWEEN}?"),
    ]
    own = [
        {"table": "utterances", "type": kind, "kwargs": kwargs, "where": where}
        | {"description": f"case {number}"}
        for number, (kind, kwargs, where, _) in enumerate(cases)
    ]
    change_settings(project, expectations=own)
    outcomes = validate_tables(project, project.settings(), Workers())
    unmet = {o.rule.description: o.describe() for o in outcomes if o.verdict != "passed"}
    expected = {f"case {number}": case[-1] for number, case in enumerate(cases) if case[-1]}
    assert unmet.keys() == expected.keys()
    for name, cause in expected.items():
        assert cause in unmet[name]


def test_a_warning_does_not_fail(project, few_rules):
    kwargs = {"column": "duration", "max_value": 1}
    own = {"table": "utterances", "type": BETWEEN, "kwargs": kwargs, "severity": "warning"}
    change_settings(project, expectations=[own])
    result = validate(project)
    assert result.exit_code == 0
    assert result.stdout.startswith(f"WARNING  utterances: {BETWEEN}(column='duration'")
    assert result.stderr == ""


@pytest.mark.parametrize("kind", ["expect_column_values_to_be_null", UNIQUE])
def test_a_failing_syllable_is_shown_with_its_text(project, few_rules, kind):
    own = {"table": "syllables", "type": kind, "kwargs": {"column": "break_after"}}
    change_settings(project, expectations=[own])
    assert "text='阿' break_after='B1'" in validate(project).stdout
