import os

import numpy as np
import pandas as pd
import pytest
import soxr
from click.testing import CliRunner

from tests.pitch.voices import RATE, silence, speech, vowel
from tonemill.cli.main import cli
from tonemill.pipelines.exports.clips import write_wav
from tonemill.pipelines.jobs.track_pitch import track_pitch
from tonemill.pipelines.readers.audio import Audio
from tonemill.schemas.errors import DataError, UsageError

COLUMNS = ["utterance_id", "time", "f0_raw", "f0", "repair"]


@pytest.fixture
def folder(tmp_path):
    for name, hertz in (("man", 80), ("child", 450)):
        for take in (1, 2):
            samples = speech(silence(), vowel(hertz * 1.1, hertz / 1.1), silence())
            write_wav(tmp_path / f"{name}{take}.wav", Audio(samples, RATE))
    return tmp_path


def manifest(folder, *lines):
    path = folder / "list.csv"
    path.write_text("\n".join(lines), "utf-8")
    return path


def pitch(*arguments):
    return CliRunner().invoke(cli, ["pitch", *map(str, arguments)], catch_exceptions=False)


@pytest.mark.parametrize("speakers", [("m", "c"), ("", ""), ("both", "both")])
def test_voices_at_80_and_450_hz_share_a_corpus(folder, speakers):
    names = [(f"{n}{t}", s) for n, s in zip(("man", "child"), speakers, strict=True) for t in "12"]
    table = track_pitch(manifest(folder, "audio,speaker", *(f"{n}.wav,{s}" for n, s in names)))
    for name, f0 in table.dropna(subset="f0").groupby("utterance_id")["f0"]:
        assert len(f0) > 35
        assert f0.to_numpy() == pytest.approx(80 if "man" in name else 450, rel=0.15)
    assert table["utterance_id"].nunique() == 4


def test_a_file_and_its_samples_agree(folder):
    samples = speech(silence(), vowel(88, 80 / 1.1), silence())
    from_file = track_pitch(folder / "man1.wav")
    assert list(from_file.columns) == COLUMNS and set(from_file["utterance_id"]) == {"man1"}
    assert from_file["time"].tolist() == [i / 100 for i in range(100)]
    for array, rate in (
        (samples.tolist(), RATE),
        ((samples * 32767).astype(np.int16), RATE),
        (soxr.resample(samples, RATE, 44_100), 44_100),
    ):
        f0 = track_pitch(array, rate)["f0"].to_numpy()
        assert f0 == pytest.approx(from_file["f0"].to_numpy(), rel=0.01, nan_ok=True)


@pytest.mark.parametrize(
    ("samples", "rate", "error"),
    [
        (np.zeros(100), None, UsageError),
        (np.zeros(100), 0, UsageError),
        (np.zeros((100, 2)), RATE, UsageError),
        (np.full(100, np.nan), RATE, DataError),
        ("missing.wav", None, UsageError),
    ],
)
def test_bad_arguments_are_explained(samples, rate, error):
    with pytest.raises(error):
        track_pitch(samples, rate)


def test_segments_count_time_from_their_start(folder):
    rows = "id,audio,start,end", "a,man1.wav,0.25,0.5", "b,child1.wav,0,0.2", "c,man1.wav,5,6"
    with pytest.warns(UserWarning, match="c was left out: it starts at 5.00 s"):
        table = track_pitch(manifest(folder, *rows)).set_index("utterance_id")
    assert len(table.loc["a"]) == 25 and table.loc["b", "f0"].isna().all()
    assert table.loc["a"].dropna(subset="f0")["time"].min() == pytest.approx(0.05, abs=0.015)


def test_a_bad_file_is_a_warning_and_both_formats_agree(folder):
    (folder / "broken.wav").write_text("not audio")
    for name in ("f0.csv", "f0.parquet", "f0.parquet"):
        result = pitch(folder, "--out", folder / "out" / name)
        assert result.exit_code == 0 and "4 utterances, 400 frames" in result.stdout
        assert result.stderr.startswith("Warning: broken was left out")
    csv, parquet = pd.read_csv(folder / "out/f0.csv"), pd.read_parquet(folder / "out/f0.parquet")
    pd.testing.assert_frame_equal(csv, parquet, check_dtype=False)


def test_nothing_usable_fails_and_writes_nothing(folder):
    result = pitch(manifest(folder, "audio", "gone.wav"), "--out", folder / "f0.csv")
    assert result.exit_code == 1 and "gone.wav does not exist" in result.stderr
    assert not (folder / "f0.csv").exists()


@pytest.mark.parametrize("source", ["list.csv", "man1.wav"])
@pytest.mark.parametrize("out", ["list.csv", "f0.txt"])
def test_out_is_a_table_and_never_another_file(folder, source, out):
    listed = manifest(folder, "audio", "man1.wav")
    assert pitch(folder / source, "--out", folder / out).exit_code == 2
    assert listed.read_text("utf-8") == "audio\nman1.wav"


def test_a_pitch_table_given_as_the_source_is_not_replaced(folder):
    table = folder / "f0.csv"
    pitch(folder / "man1.wav", "--out", table)
    written = table.read_bytes()
    assert pitch(table, "--out", table).exit_code == 2 and table.read_bytes() == written


def test_set_is_read_as_in_build(folder):
    arguments = folder / "man1.wav", "--out", folder / "f0.csv", "--set"
    assert pitch(*arguments, "acoustics.channel = 1").exit_code == 0
    assert "is not KEY=VALUE" in pitch(*arguments, "acoustics.channel").stderr


def test_settings_are_refused_for_samples():
    with pytest.raises(UsageError, match="do not apply to samples"):
        track_pitch(np.zeros(100), RATE, settings={"acoustics.channel": 2})


@pytest.mark.parametrize(("stem", "name"), [(b"\xa5x", r"\xa5x"), (b"ta\xcc\x82i", "t\u00e2i")])
def test_any_file_name_gives_an_id(folder, stem, name):
    try:
        path = (folder / "man1.wav").rename(folder / os.fsdecode(stem + b".wav"))
    except (OSError, UnicodeError):
        pytest.skip("This file system takes only Unicode names.")
    assert set(track_pitch(path)["utterance_id"]) == {name}


def test_a_repeated_id_is_renamed_with_a_warning(folder):
    with pytest.warns(UserWarning, match=r"line 3: the id a was first used .* is now a~2"):
        table = track_pitch(manifest(folder, "id,audio", "a,man1.wav", "a,man2.wav"))
    assert set(table["utterance_id"]) == {"a", "a~2"}


def test_a_childs_word_under_a_mans_name_keeps_its_pitch(folder):
    write_wav(folder / "long.wav", Audio(vowel(110, 90, seconds=3), RATE))
    table = track_pitch(manifest(folder, "audio,speaker", "long.wav,m", "child1.wav,m"))
    assert table.groupby("utterance_id")["f0"].median()["child1"] == pytest.approx(450, rel=0.02)
