"""How seldom the checks of the sound speak up on real corpora, and how often on planted faults.

The real figure is the share of all recordings in the speech corpora that get any of the five
findings below. Faults are planted in every 20th recording, and rounded to 16 bits:

- clipping: the gain is raised until the peak is three times full scale;
- noise: white noise is added 5 dB below the mean level of the louder half of the frames;
- a cut: the recording ends in its loudest frame;
- upsampling: it is converted to 8 kHz and back;
- silence: it is turned down by 70 dB.
"""

from collections import Counter
from collections.abc import Callable, Iterator

import numpy as np

from benchmarks.harness import Bench, Figure
from tonemill.annotators.signal.checks import Signal, check_bandwidth, check_stretch
from tonemill.annotators.signal.meter import Meter, frame_length
from tonemill.pipelines.readers.audio import Audio, mixed, open_audio
from tonemill.schemas.arrays import Samples

PLANT_EVERY = 20


def measure(bench: Bench) -> Iterator[Figure]:
    recordings = sorted(bench.data.glob("speech/*/audio/*"))
    planted = recordings[::PLANT_EVERY]
    flagged, found = 0, Counter[str]()
    for number, path in enumerate(recordings):
        with open_audio(path, None, None) as decoder:
            channels = np.concatenate(list(decoder.blocks()), axis=1)
        flagged += bool(_codes(channels, decoder.rate, decoder.is_lossy))
        if number % PLANT_EVERY == 0:
            for code, plant in FAULTS.items():
                samples = plant(Audio(mixed(channels), decoder.rate))
                saved = np.rint(np.clip(samples, -1, 1) * 32767) / 32768
                found[code] += code in _codes(saved[None].astype(np.float32), decoder.rate, False)
    share = 100 * flagged / len(recordings)
    yield Figure(f"Real recordings with a finding, of {len(recordings):,}", share, "%", at_most=1)
    for code in FAULTS:
        share = 100 * found[code] / len(planted)
        yield Figure(f"Planted `{code}` found, of {len(planted)}", share, "%", at_least=90)


def _codes(channels: Samples, rate: int, is_lossy: bool) -> set[str]:
    meter = Meter(rate)
    meter.add(channels)
    findings = check_stretch(Signal(meter.levels(), rate, is_lossy), 0, channels.shape[1] / rate)
    return {f.code for f in findings + check_bandwidth(meter.bandwidth(), rate, is_lossy)}


def _powers(audio: Audio) -> Samples:
    hop = frame_length(audio.rate)
    return audio.samples[: len(audio.samples) // hop * hop].reshape(-1, hop).var(axis=1)


def _noisy(audio: Audio) -> Samples:
    powers = np.sort(_powers(audio))
    size = np.sqrt(powers[len(powers) // 2 :].mean() / 10**0.5)
    return audio.samples + size * np.random.default_rng(0).standard_normal(len(audio.samples), "f4")


FAULTS: dict[str, Callable[[Audio], Samples]] = {
    "clipping": lambda audio: 3 * audio.samples / np.abs(audio.samples).max(),
    "low_snr": _noisy,
    "cut_off_speech": lambda a: a.samples[: (_powers(a).argmax() + 1) * frame_length(a.rate)],
    "upsampled_audio": lambda audio: audio.resampled(8000).resampled(audio.rate).samples,
    "silent_audio": lambda audio: audio.samples / 10**3.5,
}
