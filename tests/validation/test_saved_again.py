"""Tables that pandas has saved again, with other parts and wider types, are still tables."""

import shutil

import pandas as pd
import pytest
from click.testing import CliRunner

from tests.exports.samples import make_project, spoken
from tonemill.cli.main import cli
from tonemill.pipelines.exports.records import read_utterances
from tonemill.pipelines.tables.parts import parts_of
from tonemill.schemas.errors import DataError
from tonemill.schemas.tables import SCHEMAS


@pytest.fixture
def project(tmp_path):
    """Three parts, of one utterance each."""
    first, *others = (make_project(tmp_path / key, [spoken(key)]) for key in "abc")
    for number, other in enumerate(others, 1):
        for table in SCHEMAS:
            part = other.table(table) / "part-00000.parquet"
            shutil.copy(part, first.table(table) / f"part-{number:05}.parquet")
    return first


def save_again(project, table, name, change=lambda rows: rows):
    """With an empty name, the table becomes a plain file."""
    rows = change(pd.read_parquet(project.table(table)))
    shutil.rmtree(project.table(table))
    (project.table(table) / name).parent.mkdir(exist_ok=True)
    rows.to_parquet(project.table(table) / name)


def run(command, project, *arguments):
    return CliRunner().invoke(cli, [command, str(project.root), *arguments], catch_exceptions=False)


@pytest.mark.parametrize("name", ["", "part-00000.parquet", "mine.parquet"])
@pytest.mark.parametrize("table", ["utterances", "phones"])
def test_they_read_as_before(project, table, name):
    before = [record.utterance for record in read_utterances(project)]
    save_again(project, table, name)
    assert [record.utterance for record in read_utterances(project)] == before
    assert run("search", project, "食飯").stderr == "3 matches.\n"


def test_validation_names_the_fault_and_no_other(project):
    save_again(project, "phones", "part-00000.parquet")
    save_again(project, "findings", "")
    save_again(project, "pitch", "mine.parquet", lambda rows: rows.drop(200))
    result = run("validate", project)
    failures = [line for line in result.stdout.splitlines() if line.startswith("FAILED")]
    assert failures == ["FAILED  pitch: `time` rises by 10 ms a frame"]
    assert result.exit_code == 1


def test_a_lost_part_does_not_make_the_corpus_one_part(project):
    (project.table("pitch") / "part-00001.parquet").unlink()
    assert len(parts_of(project)) == 3


@pytest.mark.parametrize(
    ("table", "change", "message"),
    [
        ("syllables", lambda rows: rows.drop(1), "disagree about 'a'"),
        ("words", lambda rows: rows.drop(4), "disagree about 'b'"),
        ("phones", lambda rows: rows.drop(1), "disagree about 'a'"),
        ("phones", lambda rows: rows.assign(end=None), "`end` is damaged"),
        ("words", lambda rows: rows.drop(columns="pos"), "`pos` is damaged"),
    ],
)
def test_an_export_stops_at_damage(project, table, change, message):
    save_again(project, table, "", change)
    with pytest.raises(DataError, match=message):
        list(read_utterances(project))
