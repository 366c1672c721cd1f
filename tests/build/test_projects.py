import shutil
import subprocess
import sys

import pytest
import yaml

import tonemill
from tests.support import run_tonemill, stages_run, table_bytes
from tonemill.pipelines.building import dvc_repo
from tonemill.pipelines.building.recipe import STAGES
from tonemill.pipelines.project import Project
from tonemill.schemas.settings import Settings

needs_git = pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")


@pytest.fixture
def manifest(tmp_path):
    path = tmp_path / "source" / "manifest.tsv"
    path.parent.mkdir()
    path.write_text(
        "id\ttext\tstatus\tsource_status\n001\t食飯。\t=1+1\ta\n002\t\tempty\tb\n", "utf-8"
    )
    return path


def test_an_edited_transcript_leaves_acoustics_alone(demo_copy):
    manifest = demo_copy / "demo-corpus" / "manifest.tsv"
    manifest.write_text(
        manifest.read_text("utf-8").replace("𠊎係客家人。", "𠊎係客家人！"), "utf-8"
    )
    stages = stages_run(run_tonemill("build", demo_copy))
    assert stages == [name for name in STAGES if name != "acoustics"]
    assert tonemill.Corpus(demo_copy).utterances["text_raw"][0] == "𠊎係客家人！"


def test_a_setting_reruns_its_own_stage_and_a_damaged_table_is_rebuilt(demo_copy):
    before = table_bytes(demo_copy)
    next((demo_copy / "tables" / "words.parquet").iterdir()).write_bytes(b"half")
    (demo_copy / "tables" / "notes.txt").write_text("mine")
    result = run_tonemill("build", demo_copy, "--set", "report.clips=1")
    assert stages_run(result) == ["ingest", "tables", "report"]
    assert table_bytes(demo_copy) == before
    assert (demo_copy / "tables" / "notes.txt").read_text() == "mine"


def test_every_stage_depends_on_the_installed_release(demo_project):
    version = (demo_project / "interim" / "version.txt").read_text()
    assert tonemill.__version__ in version
    stages = yaml.safe_load((demo_project / "dvc.yaml").read_bytes())["stages"]
    assert stages.pop("ingest")["always_changed"]
    assert all("interim/version.txt" in stage["deps"] for stage in stages.values())


def test_the_recipe_names_no_path_of_this_machine(demo_project):
    for name in ("dvc.yaml", "params.yaml", "dvc.lock"):
        text = (demo_project / name).read_text("utf-8")
        assert str(demo_project) not in text
        assert sys.prefix not in text


def test_text_alone_builds_under_an_awkward_name_and_survives_a_move(manifest, tmp_path):
    source = manifest.parent.rename(tmp_path / "$(touch x) ${y} 'z'") / manifest.name
    corpus = tonemill.build(source, lang="nan", out=tmp_path / "${out} {0} %s")
    utterances = corpus.utterances
    assert list(utterances["utterance_id"]) == ["001", "002"]
    assert list(utterances["lang"]) == ["nan", "nan"]
    assert list(utterances["status"]) == ["ok", "rejected"]
    assert list(utterances["source_source_status"]) == ["=1+1", "empty"]
    assert list(utterances["source_status"]) == ["a", "b"]
    assert list(corpus.syllables["surface"]) == ["tsiah3", "png7"]
    assert corpus.metrics["expectations"]["failed"] == 0

    (tmp_path / "far").mkdir()
    moved = corpus.folder.rename(tmp_path / "far" / "away")
    assert stages_run(run_tonemill("build", moved)) == ["ingest"]
    assert Project(moved).settings().ingest.source.startswith("../../$(touch x)")
    assert not list(tmp_path.rglob("x"))


@pytest.mark.parametrize("name", ["params.yaml", "metrics.json", "report/index.html"])
def test_out_never_overwrites_a_file_that_is_not_ours(manifest, tmp_path, name):
    theirs = tmp_path / "out" / name
    theirs.parent.mkdir(parents=True)
    theirs.write_text("mine")
    with pytest.raises(tonemill.UsageError, match=f"would overwrite its {name}"):
        tonemill.build(manifest, lang="nan", out=tmp_path / "out")
    assert [path for path in (tmp_path / "out").rglob("*") if path.is_file()] == [theirs]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (("--lang", "hak-sixan"), "Did you mean 'hak-sixian'"),
        (("--lang", "nan", "--set", "acoustics.chanel=2"), "Did you mean 'acoustics.channel'"),
        (("--lang", "nan", "--set", "acoustics.channel=0"), "acoustics.channel cannot be '0'"),
        (("--lang", "nan", "--set", "acoustics.channel=x"), "The channel to use, from 1"),
        (("--lang", "nan", "--set", "channel"), "not KEY=VALUE"),
        (("--lang", "nan", "--lexicon", "absent.csv"), "'absent.csv' does not exist"),
        (("--lang", "nan", "--aligner", "."), "holds no aligner"),
    ],
)
def test_a_wrong_call_says_why_and_makes_no_project(manifest, tmp_path, options, message):
    result = run_tonemill("build", manifest, "--out", tmp_path / "out", *options, code=2)
    assert message in result.stderr
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("name", "lang", "message"),
    [
        ("", "nan", "add --out DIR"),
        ("", None, "add --lang LANG --out DIR"),
        ("typo", None, "typo does not exist"),
    ],
)
def test_a_build_without_out_says_what_is_missing(manifest, name, lang, message):
    with pytest.raises(tonemill.UsageError, match=message):
        tonemill.build(manifest.parent / name, lang=lang)


def test_an_error_in_a_stage_reaches_the_caller(tmp_path):
    (tmp_path / "empty").mkdir()
    with pytest.raises(tonemill.DataError, match="empty"):
        tonemill.build(tmp_path / "empty", lang="nan", out=tmp_path / "out")


@pytest.mark.parametrize(
    ("params", "message"),
    [
        ("tonemill_format: 99\n", "Upgrade tonemill"),
        ("tonemill_format: 1\ningest:\n  lang: [\n", "params.yaml, line 4"),
        ("tonemill_format: 1\nacoustics:\n  channel: left\n", "acoustics.channel cannot be"),
        ("tonemill_format: 1\ningest: 3\n", "a section of"),
    ],
)
def test_bad_params_name_their_fault(tmp_path, params, message):
    (tmp_path / "params.yaml").write_text(params)
    with pytest.raises(tonemill.DataError, match=message):
        tonemill.build(tmp_path)


def test_the_users_own_stages_and_params_are_kept(tmp_path):
    project = Project(tmp_path)
    project.params.write_text("tonemill_format: 1\nmine: {epochs: 3}\n")
    (tmp_path / "dvc.yaml").write_text("stages:\n  mine: {cmd: python train.py}\n")
    project.save_settings(Settings())
    dvc_repo.write_recipe(project)
    assert yaml.safe_load(project.params.read_bytes())["mine"] == {"epochs": 3}
    assert set(yaml.safe_load((tmp_path / "dvc.yaml").read_bytes())["stages"]) == {"mine", *STAGES}


@needs_git
@pytest.mark.parametrize(("ignored", "own_repository"), [("", False), ("project/", True)])
def test_a_project_gets_its_own_git_unless_another_tracks_it(tmp_path, ignored, own_repository):
    subprocess.run(["git", "init", "--quiet", tmp_path], check=True)
    (tmp_path / ".gitignore").write_text(ignored)
    (tmp_path / "project").mkdir()
    dvc_repo.initialize(Project(tmp_path / "project"))
    assert (tmp_path / "project" / ".git").exists() == own_repository


def test_without_git_dvc_runs_alone_and_offline(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", "")
    dvc_repo.initialize(Project(tmp_path))
    config = (tmp_path / ".dvc" / "config").read_text()
    assert all(f"{key} = false" in config for key in ("analytics", "check_update"))
    assert "no_scm = true" in config


def test_a_project_moved_out_of_its_source_folder_still_finds_it(tmp_path):
    inside = Project(tmp_path / "corpus" / "out")
    inside.save_settings(Settings().changed({"ingest.source": ".."}))
    inside.remember_home()
    moved = Project(inside.root.rename(tmp_path / "out"))
    assert moved.source(moved.settings()) == tmp_path / "corpus"
