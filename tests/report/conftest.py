import msgspec
import pytest
from msgspec.structs import replace

from tests.exports.samples import make_project, sound, spoken
from tests.report.samples import HOSTILE, RARE
from tonemill.pipelines.building.run_stage import run_stage
from tonemill.pipelines.store import Store
from tonemill.reports.validation.outcome import Outcome, Rule
from tonemill.schemas.findings.source import DUPLICATE_ID, MISSING_AUDIO, SEGMENT_OUTSIDE_AUDIO
from tonemill.schemas.recording import ANALYSIS_RATE


@pytest.fixture(scope="session")
def write_report():
    """Run the stage on tables of these utterances, as if validation had these outcomes."""

    def write(folder, utterances, outcomes=()):
        project = make_project(folder, utterances)
        audio = sound().resampled(ANALYSIS_RATE)
        Store.of(project).add_samples("hum", [audio.samples])
        (project.interim / "validate").mkdir()
        (project.interim / "validate/outcomes.json").write_bytes(msgspec.json.encode(outcomes))
        run_stage(project, "report")
        return project

    return write


@pytest.fixture(scope="session")
def reported(write_report, tmp_path_factory):
    """One rejected utterance, 20 flagged and 3 ok, with markup wherever a user can write."""
    hostile = replace(
        spoken(HOSTILE, [(HOSTILE, HOSTILE, "a1", "1", None)], speaker=HOSTILE, recording="hum"),
        findings=(SEGMENT_OUTSIDE_AUDIO.found(HOSTILE, 0.3, 0.5), DUPLICATE_ID.found("Twice.")),
    )
    twice = {"recording": "hum", "findings": (DUPLICATE_ID.found("Twice."),)}
    lost = spoken("lost", text_raw=RARE, findings=(MISSING_AUDIO.found("No such file."),))
    utterances = [
        *(spoken(f"fine-{n}", recording="hum", align_score=1.0) for n in range(3)),
        *(spoken(f"twice-{n:02}", align_score=-n / 10, **twice) for n in range(19)),
        hostile,
        replace(lost, phones=(), duration=None),
    ]
    rule = Rule("words", HOSTILE, "expect_column_values_to_be_null")
    outcomes = [Outcome(rule, 9, 1, ({"text": HOSTILE},)), Outcome(replace(rule, table="pitch"), 9)]
    return write_report(tmp_path_factory.mktemp("report"), utterances, outcomes)
