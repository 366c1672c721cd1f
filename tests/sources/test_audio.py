import gc
import os
import sys

import av
import numpy as np
import pytest

from tests.sources.made import encode, speech, write, write_wav
from tonemill.pipelines.readers import limits
from tonemill.pipelines.readers.audio import AudioError, open_audio, read_audio
from tonemill.schemas.errors import DataError


def lag(samples, original):
    size = 2 * max(len(samples), len(original))
    match = np.fft.irfft(np.fft.rfft(samples, size) * np.fft.rfft(original, size).conj())
    return (int(match.argmax()) + size // 2) % size - size // 2


def damage(path):
    with open_audio(path, None, None) as decoder:
        list(decoder.blocks())
    return decoder.damage


@pytest.mark.parametrize("bits", [16, 24, 32])
def test_float_and_24_bit_wavs_give_the_samples_of_the_16_bit_copy(tmp_path, bits):
    audio = read_audio(write_wav(tmp_path / "a.wav", speech(), bits=bits))
    assert np.array_equal(audio.samples, speech())


@pytest.mark.parametrize(
    ("name", "codec"),
    [
        ("a.flac", "flac"),
        ("a.mp3", "mp3"),
        ("a.m4a", "aac"),
        ("a.opus", "libopus"),
        ("a.mp4", "aac"),
    ],
)
def test_compressed_audio_and_video_are_read_whole_and_on_time(tmp_path, name, codec):
    path = encode(tmp_path / name, codec, speech(), video=name == "a.mp4")
    audio = read_audio(path).resampled(16000)
    assert audio.duration == pytest.approx(2, abs=0.07)
    assert abs(lag(audio.samples, speech())) <= 1
    assert damage(path) is None


SAMPLE_TYPES = ["pcm_u8", "pcm_s16le", "pcm_s32le", "pcm_f32le", "pcm_f64le"]


@pytest.mark.parametrize("codec", [*SAMPLE_TYPES, "pcm_s64le"])
def test_every_type_of_sample_has_the_same_full_scale(tmp_path, codec):
    samples = read_audio(encode(tmp_path / "a.wav", codec, speech())).samples
    assert samples.dtype == np.float32
    assert np.abs(samples - speech()).max() <= (1 / 128 if codec == "pcm_u8" else 0)


@pytest.mark.parametrize("codec", SAMPLE_TYPES)
def test_decoding_leaves_no_converter_and_its_threads_behind(tmp_path, codec):
    path = encode(tmp_path / "a.wav", codec, speech())
    gc.collect()
    gc.disable()
    try:
        read_audio(path)
        assert not [left for left in gc.get_objects() if type(left) is av.filter.Graph]
    finally:
        gc.enable()


def test_a_videos_sound_keeps_its_delay(tmp_path):
    path = encode(tmp_path / "a.mkv", "flac", speech(), video=True, delay=0.5)
    assert lag(read_audio(path).samples, speech()) == 8000


def test_an_mp3_shorter_than_declared_has_its_decoded_length(tmp_path):
    path = encode(tmp_path / "a.mp3", "mp3", speech())
    path.write_bytes(path.read_bytes()[: -4 * 288])  # Four frames of 36 ms.
    assert 1.85 < read_audio(path).duration < 1.95
    assert damage(path) is None


def test_mp3s_joined_end_to_end_are_read_past_the_first_header(tmp_path):
    rates = (16000, 44100)
    parts = [encode(tmp_path / "a.mp3", "mp3", speech(rate=r), r).read_bytes() for r in rates]
    assert read_audio(write(tmp_path / "b.mp3", b"".join(parts))).duration == pytest.approx(
        4, abs=0.2
    )


def test_an_mp3_that_libsndfile_halves_is_read_whole(shared):
    audio = read_audio(shared / "speech/taigi-lanlai/audio/0302_01_55_10.mp3")
    assert audio.duration == pytest.approx(4.049, abs=0.001)  # As ffmpeg has it.


def test_stereo_is_mixed_or_one_channel_is_chosen(tmp_path):
    path = write_wav(tmp_path / "a.wav", np.stack([speech(), 0 * speech()], axis=1))
    assert np.array_equal(read_audio(path).samples, speech() / 2)
    assert np.array_equal(read_audio(path, channel=1).samples, speech())
    with pytest.raises(AudioError, match="has 2 channels"):
        read_audio(path, channel=3)


@pytest.mark.parametrize(("name", "header"), [("a.pcm", 0), ("a.VAT", 4096)])
def test_headerless_audio_needs_a_rate(tmp_path, name, header):
    path = write(tmp_path / name, b"H" * header + (speech() * 32768).astype("<i2").tobytes())
    with pytest.raises(AudioError, match=r"acoustics\.raw_rate"):
        read_audio(path)
    audio = read_audio(path, raw_rate=20000)
    assert audio.rate == 20000
    assert np.array_equal(audio.samples, speech())


def test_samples_that_are_not_numbers_become_zero(tmp_path):
    path = write_wav(tmp_path / "a.wav", [0.5, np.nan, np.inf, -0.5], bits=32)
    assert read_audio(path).samples.tolist() == [0.5, 0, 0, -0.5]
    assert "not numbers" in damage(path)


def test_a_flac_cut_short_is_noticed(tmp_path):
    path = encode(tmp_path / "a.flac", "flac", speech())
    path.write_bytes(path.read_bytes()[: path.stat().st_size * 2 // 3])
    assert "its header promises 2.00 s" in damage(path)


@pytest.mark.parametrize("name", ["list.wav", "list.m3u8"])
@pytest.mark.parametrize(
    "playlist",
    ["ffconcat version 1.0\nfile a.wav\n", "#EXTM3U\n#EXT-X-TARGETDURATION:2\n#EXTINF:2,\na.wav\n"],
)
def test_a_playlist_opens_no_other_file(tmp_path, monkeypatch, playlist, name):
    monkeypatch.chdir(tmp_path)
    write_wav(tmp_path / "a.wav")
    with pytest.raises(AudioError, match="not audio in a known format"):
        read_audio(write(tmp_path / name, playlist))


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no FIFOs")
def test_a_pipe_is_never_opened(tmp_path):
    os.mkfifo(tmp_path / "a.wav")
    with pytest.raises(DataError, match="is a pipe"):
        read_audio(tmp_path / "a.wav")


def test_limits_on_length_and_rate(tmp_path, monkeypatch):
    with pytest.raises(AudioError, match="1 Hz"):
        read_audio(write_wav(tmp_path / "a.wav", speech(), rate=1))
    monkeypatch.setattr(limits, "RECORDING_HOURS", 1 / 3600)
    with pytest.raises(AudioError, match="over the limit"):
        read_audio(write_wav(tmp_path / "a.wav"))
