"""What goes out, and what an export does to the folder that it is given."""

import csv
import json
import shutil

import pytest
from msgspec.structs import replace

from tests.exports.samples import make_project, spoken
from tonemill.pipelines.exports.formats import NAMES
from tonemill.pipelines.exports.output import LEDGER
from tonemill.schemas.findings.corrections import EXCLUDED


def grids(out):
    return {path.stem.partition("-")[0] for path in out.glob("*.TextGrid")}


def contents(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


def test_only_ok_utterances_go_and_the_rest_are_accounted_for(export, out):
    printed = export("textgrid")
    assert grids(out) == {"u1", "a_01", "u3"}
    assert "Exported 3 utterances" in printed
    assert "1 flagged" in printed and "1 rejected" in printed
    index = csv.DictReader((out / "tonemill-export.csv").read_text("utf-8-sig").splitlines())
    rows = {row["utterance_id"]: row for row in index}
    assert (out / f"{rows['../a/01']['name']}.wav").exists()
    assert [rows[key]["details"] for key in ("doubtful", "failed")] == [
        "clipping",
        "alignment_failed",
    ]


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ("--include-flagged", "u1 a_01 u3 doubtful"),
        ("--include-rejected --split train", "u1 a_01 failed"),
        ("--only-flagged", "doubtful"),
        ("--id failed --id u3", "failed u3"),
    ],
)
def test_selection(export, out, arguments, expected):
    export("textgrid", *arguments.split())
    assert grids(out) == set(expected.split())


@pytest.mark.parametrize(
    ("arguments", "exit_code", "message"),
    [
        ("kaldy", 2, "Did you mean 'kaldi'?"),
        ("kaldi --split val", 2, "Choose from: dev, train."),
        ("kaldi --text pfs", 2, "tailo"),
        ("kaldi --hop 200", 2, "--hop does not apply to --format kaldi"),
        ("kaldi --id nobody", 2, "No utterance has the id 'nobody'"),
        ("textgrid --only-flagged --split dev", 1, "nothing to review"),
        ("espnet --id failed", 1, "1 not aligned"),
    ],
)
def test_a_wrong_call_is_explained_and_writes_nothing(export, out, arguments, exit_code, message):
    assert message in export(*arguments.split(), exit_code=exit_code)
    assert not out.exists()


def test_an_excluded_utterance_stays_out_and_so_does_one_without_a_reading(export, tmp_path):
    unread = spoken("unread", (("𠢕", "VH", "?", "?", None),))
    excluded = spoken("excluded", findings=(EXCLUDED.found("By me."),))
    project = make_project(tmp_path, [spoken(), unread, excluded])
    printed = export("nemo", "--include-rejected", "--text", "tailo", source=project)
    assert "1 with a character that has no reading" in printed
    assert "1 excluded" in printed


def test_without_its_recordings_a_project_exports_labels_alone(export, out, tmp_path):
    project = make_project(tmp_path, [spoken()])
    (tmp_path / "source/speech.wav").unlink()
    assert "speech.wav" in export("nemo", source=project, exit_code=1)
    assert "1 have no clip" in export("textgrid", source=project)
    assert grids(out) == {"u1"}


def test_text_alone_goes_out_as_conllu_only(export, tmp_path):
    text = replace(spoken(phones=()), audio=None, duration=None, sample_rate=None)
    project = make_project(tmp_path, [text])
    for form in NAMES:
        printed = export(form, source=project, exit_code=int(form != "conllu"))
        assert form == "conllu" or "1 without" in printed


def test_an_export_replaces_the_earlier_one_and_nothing_else(export, out, tmp_path):
    export("kaldi")
    (out / "train/notes.txt").write_text("mine")
    export("conllu", "--split", "dev")
    left = {path.relative_to(out).as_posix() for path in out.rglob("*")}
    assert left == {LEDGER, "tonemill-export.csv", "dev.conllu", "train", "train/notes.txt"}


@pytest.mark.parametrize("form", NAMES)
def test_exporting_again_gives_the_same_bytes(export, out, form):
    export(form)
    first = contents(out)
    export(form)
    assert contents(out) == first


@pytest.mark.parametrize(
    ("form", "target", "foreign"),
    [("textgrid", "", "u3.TextGrid"), ("kaldi", "", "wavs"), ("ctm", "x.ctm", "x.ctm")],
)
def test_a_file_that_is_not_ours_stops_the_export(export, out, form, target, foreign):
    out.mkdir()
    (out / foreign).write_text("mine")
    assert foreign in export(form, to=out / target, exit_code=2)
    assert contents(out) == {out / foreign: b"mine"}


def test_an_edited_file_is_safe_until_corrections_has_it(export, out, tmp_path):
    project = make_project(tmp_path, [spoken()])
    export("textgrid", source=project)
    grid = out / "u1.TextGrid"
    exported = grid.read_bytes()
    grid.write_bytes(exported.replace(b"VC", b"VA"))
    assert "was edited after it was exported" in export("textgrid", source=project, exit_code=2)
    project.corrections.mkdir()
    shutil.copy(grid, project.corrections)
    export("textgrid", source=project)
    assert grid.read_bytes() == exported
    assert "own folders" in export("textgrid", source=project, to=project.corrections, exit_code=2)


@pytest.mark.parametrize(
    ("ledger", "message"),
    [({"format": 2}, "Upgrade"), ({"format": 1, "files": {"../x": ["0-00000000"]}}, "damaged")],
)
def test_a_ledger_that_cannot_be_trusted_is_refused(export, out, ledger, message):
    out.mkdir()
    (out / LEDGER).write_text(json.dumps(ledger))
    assert message in export("ctm", exit_code=1)


def test_the_source_is_not_written_to(export, project):
    source = project.root.parent / "source"
    assert "holds recordings of the source" in export("textgrid", to=source, exit_code=2)
    assert [path.name for path in source.iterdir()] == ["speech.wav"]


def test_a_flag_is_suggested_only_where_it_would_help(export):
    assert "1 rejected (see --include-rejected)" in export("conllu")
    assert "1 rejected, and not aligned" in export("ctm")
