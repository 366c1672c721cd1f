import json
import shutil
import wave

import pytest
from click.testing import CliRunner

from tests.baselines.tables import change
from tonemill import Corpus
from tonemill.baselines.synthesizer.planner import Planner
from tonemill.baselines.synthesizer.psola import Psola
from tonemill.cli.main import cli

SPEAKER = "synthetic-high"


def synthesize(folder, out, *options, method="psola", speaker=SPEAKER, code=0):
    chosen = ("--speaker", speaker) if speaker else ()
    arguments = "baseline", "synthesize", folder, *options, "--method", method, "--out", out
    result = CliRunner().invoke(cli, list(map(str, arguments + chosen)), catch_exceptions=False)
    assert result.exit_code == code, result.output
    return result


def metrics_of(out):
    return json.loads((out / "metrics.json").read_bytes())


@pytest.fixture(scope="module")
def held_out(project, records, tmp_path_factory):
    """The demo with three of the speaker's utterances as its test split, and their ids."""
    folder = shutil.copytree(project.root, tmp_path_factory.mktemp("held") / "out", symlinks=True)
    ids = [record.utterance.id for record in records[:3]]
    change(
        folder,
        "utterances",
        "split",
        lambda t: ["test" if i in ids else "train" for i in t.utterance_id],
    )
    return folder, ids


@pytest.mark.parametrize("method", ["psola", "hmm"])
def test_test_utterances_are_spoken_and_scored(held_out, tmp_path, method):
    folder, ids = held_out
    synthesize(folder, tmp_path, method=method)
    assert sorted(path.stem for path in tmp_path.glob("*.wav")) == ids
    metrics, page = metrics_of(tmp_path), (tmp_path / "index.html").read_text("utf-8")
    assert metrics["syllable_pitch"]["correlation"] > 0.7
    assert all(
        f'src="{name}.wav"' in page and f'src="recordings/{name}.wav"' in page for name in ids
    )
    with wave.open(str(tmp_path / "recordings" / f"{ids[0]}.wav")) as recording:
        seconds = Corpus(folder).utterances.set_index("utterance_id").duration[ids[0]]
        assert recording.getnframes() / 16000 == pytest.approx(seconds, abs=0.01)


def test_nothing_measured_on_the_test_split_reaches_the_speech(held_out, tmp_path):
    folder, ids = held_out
    synthesize(folder, tmp_path / "before")
    altered = shutil.copytree(folder, tmp_path / "altered", symlinks=True)
    for table, column in [
        ("syllables", "f0_c0"),
        ("syllables", "energy_db"),
        ("pitch", "f0"),
        ("phones", "start"),
        ("phones", "end"),
    ]:
        change(
            altered,
            table,
            column,
            lambda t, c=column: t[c].where(~t.utterance_id.isin(ids), t[c] * 0.8),
        )
    synthesize(altered, tmp_path / "after")
    before, after = (
        [(tmp_path / out / f"{i}.wav").read_bytes() for i in ids] for out in ("before", "after")
    )
    assert before == after
    assert (
        metrics_of(tmp_path / "before")["prosody_rmse"]
        != metrics_of(tmp_path / "after")["prosody_rmse"]
    )


def test_the_voice_is_kept_until_the_tables_change(held_out, tmp_path, monkeypatch):
    synthesize(held_out[0], tmp_path / "out")
    trained = metrics_of(tmp_path / "out")["training"]["utterances"]
    moved = shutil.copytree(held_out[0], tmp_path / "moved", symlinks=True)
    with monkeypatch.context() as patch:
        for model in (Psola, Planner):
            patch.delattr(model, "train")
        synthesize(moved, tmp_path / "out")
    change(
        moved,
        "utterances",
        "split",
        lambda t: t.split.where(t.utterance_id != held_out[1][0], "train"),
    )
    synthesize(moved, tmp_path / "out")
    assert metrics_of(tmp_path / "out")["training"]["utterances"] == trained + 1
    assert len(list((tmp_path / "out").glob("*.wav"))) == 2


def test_each_line_is_spoken_or_reported(project, tmp_path):
    file, out = tmp_path / "lines.txt", tmp_path / "out"
    file.write_text("你好。你好！\r\n\r\n你<b>Xyzzy</b>好\r\nXyzzy\r\n……\r\n你好。", "utf-16")
    result = synthesize(project.root, out, file)
    assert sorted(path.name for path in out.glob("*.wav")) == ["0001.wav", "0003.wav", "0006.wav"]
    assert (out / "0001.wav").stat().st_size > 1.7 * (out / "0006.wav").stat().st_size
    for line in (3, 4):
        assert f"{file}, line {line}: Xyzzy is not spoken" in result.stderr
    assert f"{file}, line 5 has no words" in result.stderr
    assert metrics_of(out)["files"]["line 4"] is None
    assert "你&lt;b&gt;Xyzzy" in (out / "index.html").read_text("utf-8")


def test_the_default_speaker_has_the_most_speech(project, tmp_path):
    (file := tmp_path / "lines.txt").write_text("你好。", "utf-8")
    synthesize(project.root, tmp_path / "out", file, speaker=None)
    rows = Corpus(project.root).utterances.query("split == 'train' and status == 'ok'")
    assert (
        metrics_of(tmp_path / "out")["speaker"] == rows.groupby("speaker").duration.sum().idxmax()
    )


def test_wrong_calls_say_what_to_do(project, held_out, tmp_path):
    out, file = tmp_path / "out", tmp_path / "lines.txt"
    assert (
        f"Did you mean {SPEAKER!r}"
        in synthesize(project.root, out, speaker="synthetic-hig", code=2).stderr
    )
    untested = synthesize(held_out[0], out, speaker="synthetic-low", code=1).stderr
    assert "Give a FILE" in untested
    assert "--set split.test=" in untested
    for text, message in [("\n", "has no words to speak"), ("Xyzzy", "No word of")]:
        file.write_text(text, "utf-8")
        assert message in synthesize(project.root, out, file, code=1).stderr
    assert not out.exists()
    out.mkdir()
    (out / "index.html").write_text("mine")
    assert "Choose another --out".lower() in synthesize(held_out[0], out, code=2).stderr.lower()
    assert (out / "index.html").read_text() == "mine"


@pytest.mark.parametrize("method", ["psola", "hmm"])
def test_one_utterance_without_a_speaker_is_enough(project, records, tmp_path, method):
    only = records[0].utterance
    folder = shutil.copytree(project.root, tmp_path / "one", symlinks=True)
    change(folder, "utterances", "speaker", lambda t: [None] * len(t))
    change(
        folder,
        "utterances",
        "split",
        lambda t: ["train" if i == only.id else "dev" for i in t.utterance_id],
    )
    (file := tmp_path / "lines.txt").write_text(f"{only.text_raw}你好，先生。", "utf-8")
    synthesize(folder, tmp_path / "out", file, method=method, speaker=None)
    metrics = metrics_of(tmp_path / "out")
    assert (metrics["speaker"], metrics["training"]["utterances"]) == (None, 1)
    assert metrics["seconds"] > only.duration
    assert "Leave out --speaker" in synthesize(folder, tmp_path / "out", file, code=2).stderr


def test_ids_and_speakers_stay_text_and_inside_the_folder(held_out, tmp_path):
    folder = shutil.copytree(held_out[0], tmp_path / "odd", symlinks=True)
    odd = dict(zip(held_out[1], ["../x", "a/01", "<script>"], strict=True))
    for table in ("utterances", "words", "syllables", "phones", "pitch"):
        change(folder, table, "utterance_id", lambda t: t.utterance_id.astype(str).replace(odd))
    change(folder, "utterances", "speaker", lambda t: t.speaker.replace(SPEAKER, "../<script>"))
    synthesize(folder, out := tmp_path / "out", speaker="../<script>")
    files = metrics_of(out)["files"]
    assert set(files) == set(odd.values())
    assert set(files.values()) == {path.name for path in out.glob("*.wav")}
    assert sorted(tmp_path.iterdir()) == [folder, out]
    assert "<script>" not in (out / "index.html").read_text("utf-8")
