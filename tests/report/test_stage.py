import json
import re

from msgspec.structs import replace

from tests.exports.samples import spoken
from tests.report.samples import RARE
from tonemill.pipelines.building.run_stage import run_stage
from tonemill.schemas.findings.source import EMPTY_TRANSCRIPT
from tonemill.schemas.utterance import Utterance


def files(project):
    paths = [project.metrics, project.report, *(project.report.parent / "assets").iterdir()]
    return {path.name: path.read_text(encoding="utf-8") for path in paths}


def test_metrics(reported):
    metrics = json.loads(reported.metrics.read_bytes())
    assert metrics["utterances"] == {"total": 24, "ok": 3, "flagged": 20, "rejected": 1}
    assert metrics["hours"]["ok"] == round(3 * 1.6 / 3600, 6)
    assert {code: count for code, count in metrics["findings"].items() if count} == {
        "duplicate_id": 20,
        "segment_outside_audio": 1,
        "missing_audio": 1,
    }
    assert metrics["findings"]["unreadable_audio"] == 0
    assert metrics["lexicon_coverage"] == {"tokens": 1.0, "types": 1.0}
    assert metrics["expectations"] == {"passed": 1, "warned": 0, "failed": 1}


def test_no_file_holds_markup_from_a_user_or_an_address(reported):
    for name, text in files(reported).items():
        assert "<img" not in text, name
        assert not re.search(r"https?:|(src|href)=\"//", text), name
        assert str(reported.root) not in text, name


def test_a_failed_expectation_is_the_verdict(reported):
    assert "The tables need attention" in files(reported)["index.html"]


def test_text_alone_is_the_same_in_any_folder(write_report, tmp_path):
    text = replace(spoken(audio=None, text_raw=RARE), phones=(), duration=None)
    first, second = (files(write_report(tmp_path / name, [text])) for name in "ab")
    assert first == second
    assert "<em>1 sentence</em> is ready to use" in first["index.html"]
    assert RARE in first["index.html"]


def test_a_corpus_with_no_word_has_a_report(write_report, tmp_path):
    empty = Utterance(id="a", source_id="a", lang="nan", text_raw="")
    project = write_report(tmp_path, [empty.with_findings(EMPTY_TRANSCRIPT.found("Empty."))])
    assert EMPTY_TRANSCRIPT.remedy in files(project)["index.html"]


def test_the_number_of_clips_is_a_setting(write_report, tmp_path):
    project = write_report(tmp_path, [spoken(key, recording="hum") for key in "abc"])
    for clips in (2, 0):
        project.save_settings(project.settings().changed({"report.clips": clips}))
        run_stage(project, "report")
        assert sum(name.startswith("clip-") for name in files(project)) == clips
