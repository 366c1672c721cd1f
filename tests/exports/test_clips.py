import numpy as np
import pytest

from tests.exports.samples import RATE, make_project, sound, spoken
from tonemill.pipelines.exports import clips as clips_module
from tonemill.pipelines.exports.clips import Clips, write_wav
from tonemill.schemas.errors import DataError


@pytest.fixture
def project(tmp_path):
    project = make_project(tmp_path, [spoken()])
    write_wav(tmp_path / "source" / "other.wav", sound(seed=1))
    return project


def test_interleaved_recordings_are_decoded_once_each(project, monkeypatch):
    decoded, read = [], clips_module.open_audio
    monkeypatch.setattr(
        clips_module, "open_audio", lambda *a: decoded.append(a[0].name) or read(*a)
    )
    wanted = ["speech.wav", "other.wav"] * 3
    with Clips(project, wanted) as clips:
        for second, audio in enumerate(wanted):
            expected = sound(seed=second % 2).samples[second * RATE :][: RATE // 2]
            np.testing.assert_allclose(clips.cut(audio, second, 0.5).samples, expected, atol=1e-4)
    assert decoded == wanted[:2]


def test_a_clip_is_resampled_and_a_shortened_recording_is_noticed(project):
    with Clips(project, ["speech.wav"] * 2) as clips:
        assert len(clips.cut("speech.wav", 1.0, 2.0, 22050).samples) == 44100
        with pytest.raises(DataError, match="shorter than it was"):
            clips.cut("speech.wav", 5.0, 2.0)
        with pytest.raises(DataError, match="shorter than it was"):
            clips.cut("speech.wav", 7.0, 2.0)
