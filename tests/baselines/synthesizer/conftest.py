import shutil

import pytest

from tonemill.baselines.splits import Split
from tonemill.baselines.synthesizer import prosody
from tonemill.baselines.synthesizer.voice import Voice
from tonemill.pipelines.jobs.annotate import TextPipeline
from tonemill.pipelines.project import Project

SPEAKER = "synthetic-high"


@pytest.fixture(scope="module", autouse=True)
def _one_network():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(prosody, "_NETWORKS", 1)
        yield


@pytest.fixture(scope="session")
def project(demo_project, tmp_path_factory):
    """A copy of the demo, in which voices may be kept."""
    folder = tmp_path_factory.mktemp("synthesizer") / "project"
    return Project.open(shutil.copytree(demo_project, folder, symlinks=True))


@pytest.fixture(scope="session")
def records(project):
    return Split(project, "train", speaker=SPEAKER).spoken(pitch=True)


@pytest.fixture(scope="module")
def voices(project):
    return {method: Voice.of(project, SPEAKER, method, pytest.fail) for method in ("psola", "hmm")}


@pytest.fixture(scope="session")
def words_of():
    pipeline = TextPipeline("hak-sixian")
    return lambda text: [word for word in pipeline.annotate(text) if word.syllables]
