import numpy as np
import pyarrow.parquet as pq
import pytest

import tonemill
from tests.support import run_tonemill, stages_run
from tonemill.pipelines.demo.corpus import CLIPPED, MISTRANSCRIBED
from tonemill.schemas.tables import SCHEMAS


@pytest.fixture(scope="module")
def corpus(demo_project):
    return tonemill.Corpus(demo_project)


def warnings_of(corpus, utterance_id):
    findings = corpus.findings.query("utterance_id == @utterance_id and severity != 'info'")
    return set(findings["code"])


def test_the_planted_faults_are_flagged_and_little_else(corpus):
    assert "clipping" in warnings_of(corpus, CLIPPED)
    assert "transcript_mismatch" in warnings_of(corpus, MISTRANSCRIBED)
    assert corpus.metrics["utterances"]["ok"] >= 55


def test_the_half_pitch_is_repaired_and_its_original_kept(corpus):
    frames = corpus.pitch.query("utterance_id == @HALVED").dropna()
    assert np.isclose(frames["f0"] / frames["f0_raw"], 2, rtol=0.1).sum() >= 3


def test_every_table_has_rows_in_its_own_schema(demo_project):
    for name, schema in SCHEMAS.items():
        table = pq.read_table(demo_project / "tables" / f"{name}.parquet")
        assert table.num_rows > 0
        assert table.schema.equals(schema, check_metadata=True)


def test_the_tables_describe_a_sentence(corpus):
    syllables = corpus.syllables.query("utterance_id == 'demo-01'")
    assert list(syllables["reading"]) == ["ngai11", "he55", "hag2", "ga24", "ngin11"]
    assert list(syllables["initial"]) == ["ng", "h", "h", "g", "ng"]
    low, high = syllables["f0_mean"].iloc[:2]
    assert high > 1.15 * low
    assert syllables["start"].iloc[0] == pytest.approx(0.25, abs=0.05)


def test_batches_hold_each_utterance_with_its_own_rows(corpus):
    batches = list(corpus.batches("utterances", "words"))
    assert len(batches) == 3
    for utterances, words in batches:
        assert set(words["utterance_id"]) == set(utterances["utterance_id"])
    assert all(corpus.audio_path(audio).is_file() for audio in corpus.utterances["audio"])


def test_a_second_demo_in_a_moved_folder_reruns_nothing(demo_copy):
    result = run_tonemill("demo", "--out", demo_copy)
    assert stages_run(result) == ["ingest"]
    assert "synthetic" in result.stdout
    assert "Built 60 utterances" in result.stdout
    assert "transcript_mismatch" in result.stdout
    assert "--aligner" in result.stderr, "a warning about the whole corpus is shown too"


def test_the_demo_leaves_a_foreign_folder_alone(tmp_path):
    (tmp_path / "demo-corpus").mkdir()
    (tmp_path / "demo-corpus" / "manifest.tsv").write_text("mine")
    assert "not the demo's" in run_tonemill("demo", "--out", tmp_path, code=2).stderr
    assert (tmp_path / "demo-corpus" / "manifest.tsv").read_text() == "mine"
