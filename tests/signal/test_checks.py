import numpy as np
import pytest
import soxr

from tests.sources.made import encode, speech, write_wav
from tonemill.annotators.signal.checks import Signal, check_bandwidth, check_stretch
from tonemill.annotators.signal.meter import Meter
from tonemill.pipelines.readers.audio import open_audio


@pytest.fixture
def check(tmp_path):
    def findings(samples, rate=16000, offset=0.0, duration=None, codec=None, **options):
        if codec:
            path = encode(tmp_path / f"a.{codec}", codec, samples, rate, **options)
        else:
            path = write_wav(tmp_path / "a.wav", samples, rate)
        with open_audio(path, None, None) as decoder:
            meter = Meter(rate)
            for block in decoder.blocks():
                meter.add(block)
        found = check_stretch(
            Signal(meter.levels(), rate, decoder.is_lossy), offset, duration or len(samples) / rate
        )
        found += check_bandwidth(meter.bandwidth(), rate, decoder.is_lossy)
        return [(finding.code, finding.start, finding.end) for finding in found]

    return findings


def codes(findings):
    return [code for code, _, _ in findings]


@pytest.mark.parametrize("rate", [8000, 22050, 48000])
def test_clean_speech_has_no_findings_even_at_full_scale(check, rate):
    samples = speech(rate=rate)
    assert check(samples / np.abs(samples).max(), rate) == []


def test_speech_padded_with_zeros_has_no_findings(check):
    assert check(speech(noise=0)) == []


@pytest.mark.parametrize(("gain", "codec"), [(1, None), (0.3, None), (1, "mp3")])
def test_clipping_is_found_after_a_change_of_gain_or_a_lossy_codec(check, gain, codec):
    ((code, start, end),) = check(gain * np.clip(5 * speech(), -1, 1), codec=codec)
    assert (code, start, end) == (
        "clipping",
        pytest.approx(0.36, abs=0.03),
        pytest.approx(1.7, abs=0.03),
    )


def test_clipping_in_one_channel_is_found_before_the_mix(check):
    assert codes(check(np.stack([5 * speech(), speech()], axis=1))) == ["clipping"]


def test_each_segment_of_a_long_recording_is_judged_by_itself(check):
    samples = np.concatenate([speech(), 5 * speech(), np.zeros(32000), speech()])
    assert check(samples, offset=0, duration=2) == []
    ((code, start, _),) = check(samples, offset=2, duration=2)
    assert (code, start) == ("clipping", pytest.approx(0.36, abs=0.03))
    assert check(samples, offset=4, duration=2) == [("silent_audio", 0, 2)]
    assert check(samples, offset=6.1, duration=0.6) == [("tight_segment", 0.58, 0.6)]


@pytest.mark.parametrize("level", [0, 1e-3])
def test_zeros_and_room_tone_are_silence(check, level):
    assert codes(check(np.random.default_rng(0).normal(0.01, level, 32000))) == ["silent_audio"]


def test_noise_is_found_even_between_stretches_of_zeros(check):
    assert check(speech(noise=0.005)) == []
    assert codes(check(speech(noise=0.05))) == ["low_snr"]
    assert codes(check(np.pad(speech(noise=0.05), 8000))) == ["low_snr"]


def test_a_tight_segment_takes_its_noise_from_the_pauses_round_it(check):
    assert check(speech(), offset=0.3, duration=0.25) == []
    assert codes(check(speech(noise=0.05), offset=0.3, duration=0.25)) == ["low_snr"]


def test_speech_cut_off_at_either_edge(check):
    assert check(speech()[6800:]) == [("cut_off_speech", 0, 0.02)]
    assert check(speech()[:10800]) == [("cut_off_speech", 0.655, 0.675)]


def test_a_boundary_in_running_speech_is_a_warning_only_where_the_recording_stops(check):
    assert codes(check(speech(), offset=0.425, duration=0.5)) == ["tight_segment"] * 2
    assert codes(check(speech()[:14800], offset=0.425, duration=0.5)) == [
        "tight_segment",
        "cut_off_speech",
    ]


@pytest.mark.parametrize(("original", "rate"), [(8000, 16000), (16000, 44100), (22050, 48000)])
def test_upsampling_is_found(check, original, rate):
    samples = soxr.resample(speech(rate=original), original, rate)
    assert codes(check(samples, rate)) == ["upsampled_audio"]


def test_a_lossy_codecs_low_pass_is_not_upsampling_but_a_telephone_is(check):
    assert check(speech(rate=44100), 44100, codec="mp3", bit_rate=32000) == []
    telephone = soxr.resample(speech(rate=8000), 8000, 44100)
    assert codes(check(telephone, 44100, codec="mp3")) == ["upsampled_audio"]


@pytest.mark.parametrize("length", [1, 100, 320])
def test_the_shortest_clips_are_measured(check, length):
    assert "clipping" not in codes(check(speech()[6800 : 6800 + length]))
