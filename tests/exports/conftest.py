import pytest
from click.testing import CliRunner

from tests.exports.samples import make_project, spoken
from tonemill.cli.main import cli
from tonemill.schemas.findings.alignment import ALIGNMENT_FAILED
from tonemill.schemas.findings.finding import Finding


@pytest.fixture(scope="session")
def project(tmp_path_factory):
    """Three utterances that are ok, one flagged and one rejected."""
    utterances = [
        spoken("u1", speaker="s1"),
        spoken("../a/01", speaker="s1-b", offset=2.0),
        spoken("u3", speaker="s1", offset=4.0, split="dev"),
        spoken("doubtful", findings=(Finding("clipping", "acoustics", "warning", "Clips."),)),
        spoken("failed", phones=(), findings=(ALIGNMENT_FAILED.found("No path."),)),
    ]
    return make_project(tmp_path_factory.mktemp("exports"), utterances)


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


@pytest.fixture
def export(project, out):
    """Run the command, check its exit code, and return what it printed."""

    def run(form, *arguments, source=project, to=out, exit_code=0):
        call = ["export", str(source.root), "--format", form, "--out", str(to), *arguments]
        result = CliRunner().invoke(cli, call, catch_exceptions=False)
        assert result.exit_code == exit_code, result.output
        return result.output

    return run
