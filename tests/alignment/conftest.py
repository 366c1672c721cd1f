import pytest
from msgspec.structs import replace

from tests.alignment.speech import Studio
from tonemill.annotators.alignment.model import load_model
from tonemill.pipelines.context import StageContext
from tonemill.pipelines.demo.corpus import CLIPPED, MISTRANSCRIBED
from tonemill.pipelines.project import Project
from tonemill.pipelines.stages.acoustics import with_recordings
from tonemill.pipelines.store import Store


@pytest.fixture(scope="session")
def demo_context(demo_project, tmp_path_factory):
    project = Project.open(demo_project)
    return StageContext(project, project.settings(), "train", tmp_path_factory.mktemp("staging"))


@pytest.fixture(scope="session")
def studio(demo_context):
    rows = (u for s in demo_context.shards("tag") for u in with_recordings(demo_context, "tag", s))
    clean = [replace(u, findings=()) for u in rows if u.id not in (CLIPPED, MISTRANSCRIBED)]
    store = Store.of(demo_context.project)
    return Studio(clean, {u.recording: store.samples_of(u) for u in clean})


@pytest.fixture(scope="session")
def model(demo_project):
    return load_model(demo_project / "models" / "aligner")
