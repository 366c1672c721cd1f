"""What users stored with a release opens in every later one. Never make these archives again.

`project-1.zip` is a project of eight synthetic utterances, without its caches. It has a lexicon
sheet, and a TextGrid, a PitchTier and a sheet in `corrections/`.
"""

import shutil
from pathlib import Path

import pyarrow.parquet as pq
import pytest

import tonemill
from tonemill.schemas.tables import FORMAT_KEY, SCHEMAS


@pytest.fixture
def project(tmp_path):
    shutil.unpack_archive(Path(__file__).with_name("project-1.zip"), tmp_path / "project")
    return tmp_path / "project"


def assert_holds_the_users_work(corpus):
    utterances = corpus.utterances.set_index("utterance_id")
    assert len(utterances) == 8
    assert utterances.at["demo-08", "status"] == "rejected"
    syllables = corpus.syllables.set_index(["utterance_id", "text"]).sort_index()
    assert syllables.at[("demo-03", "在"), "reading"] == "coi24"  # From the lexicon.
    assert syllables.at[("demo-01", "係"), "break_after"] == "B2-3"
    assert set(corpus.pitch.query("repair == 'corrected'")["utterance_id"]) == {"demo-02"}


def test_its_tables_open(project):
    assert_holds_the_users_work(tonemill.Corpus(project))


def test_it_rebuilds_from_its_own_aligner_and_keeps_every_column(project, tmp_path):
    before = {name: pq.read_table(project / "tables" / f"{name}.parquet") for name in SCHEMAS}
    lender = shutil.copytree(project, tmp_path / "lender")
    assert_holds_the_users_work(tonemill.build(project, aligner=lender))
    for name, old in before.items():
        new = pq.read_table(project / "tables" / f"{name}.parquet").schema
        assert [new.field(column).type for column in old.schema.names] == old.schema.types


def test_a_table_from_a_later_release_asks_for_an_upgrade(project):
    part = project / "tables" / "words.parquet" / "part-00000.parquet"
    pq.write_table(pq.read_table(part).replace_schema_metadata({FORMAT_KEY: "99"}), part)
    with pytest.raises(tonemill.DataError, match=r"format 99.*Upgrade tonemill"):
        tonemill.Corpus(project).table("words")
