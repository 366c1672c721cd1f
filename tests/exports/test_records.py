import numpy as np

from tests.exports.samples import make_project, spoken, track
from tonemill.pipelines.exports.records import read_utterances
from tonemill.schemas.findings.source import MISSING_AUDIO


def test_records_come_back_as_they_were_written(tmp_path):
    rejected = spoken("b", phones=(), findings=(MISSING_AUDIO.found("Gone."),))
    written = [spoken("a", offset=1.5, extras={"age": "7"}, corrected=("text",)), rejected]
    first, second = read_utterances(make_project(tmp_path, written), pitch=True)
    assert [first.utterance, second.utterance] == written
    np.testing.assert_array_equal((first.frames.time, first.frames.f0), track(written[0]))
    assert len(second.frames.time) == 0


def test_only_wanted_rows_are_read(tmp_path):
    project = make_project(tmp_path, [spoken("a"), spoken("b", split="dev")])
    records = read_utterances(project, lambda row: row["split"] == "dev")
    assert [record.utterance.id for record in records] == ["b"]
