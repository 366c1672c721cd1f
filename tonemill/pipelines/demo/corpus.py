"""Making the demo's recordings and manifest, with three faults planted in them."""

from importlib.resources import files
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from tqdm import tqdm

from tonemill.pipelines.demo.voice import SIXIAN, Speech, speak
from tonemill.pipelines.exports.clips import write_wav
from tonemill.pipelines.files import atomically, write_text
from tonemill.pipelines.jobs.annotate import TextPipeline
from tonemill.pipelines.readers.audio import Audio
from tonemill.schemas.errors import UsageError
from tonemill.schemas.recording import ANALYSIS_RATE

VOICES = {"synthetic-high": "Female1", "synthetic-low": "Male3"}
NOTICE = "This speech is synthetic: `tonemill demo` made it with Praat's Hakka voice.\n"

CLIPPED, MISTRANSCRIBED, HALVED = "demo-07", "demo-14", "demo-23"
WRONG_TRANSCRIPT = "阿叔開車仔轉竹東。"

PEAK = 0.5  # Of full scale, as is NOISE.
NOISE = 3e-4
MARGIN = 0.25  # Seconds of room noise at each end.
CLIPPING_GAIN = 8
HALVED_SYLLABLE, HALVED_SECONDS = 2, 0.09


def make_corpus(folder: Path) -> Path:
    """Return the manifest. A corpus that an earlier run made is kept, with any edits to it."""
    notice = folder / "SYNTHETIC.txt"
    if not notice.exists():
        if folder.is_file() or (folder.exists() and any(folder.iterdir())):
            raise UsageError(f"{folder} holds files that are not the demo's. Choose another --out.")
        with atomically(folder) as partial:
            _write_corpus(partial)
            write_text(partial / notice.name, NOTICE)
    return folder / "manifest.tsv"


def _write_corpus(folder: Path) -> None:
    (folder / "audio").mkdir(parents=True)
    sentences = files(__package__).joinpath("sentences.txt").read_text("utf-8").split()
    pipeline = TextPipeline(SIXIAN.code)
    rows = ["id\taudio\tspeaker\ttext\n"]
    for index, text in enumerate(tqdm(sentences, "speaking", leave=False, disable=None)):
        name, speaker = f"demo-{index + 1:02d}", list(VOICES)[index % len(VOICES)]
        speech = speak(pipeline.annotate(text), VOICES[speaker])
        samples = _with_half_pitch(speech) if name == HALVED else speech.sound.values[0]
        samples = _with_room_noise(samples, np.random.default_rng(index))
        if name == CLIPPED:
            samples = np.clip(samples * CLIPPING_GAIN, -1, 1)
        audio = f"audio/{name}.wav"
        write_wav(folder / audio, Audio(samples.astype(np.float32), ANALYSIS_RATE))
        transcript = WRONG_TRANSCRIPT if name == MISTRANSCRIBED else text
        rows.append(f"{name}\t{audio}\t{speaker}\t{transcript}\n")
    write_text(folder / "manifest.tsv", "".join(rows))


def _with_room_noise(
    samples: NDArray[np.float64], random: np.random.Generator
) -> NDArray[np.float64]:
    padded = np.pad(samples * PEAK / np.abs(samples).max(), round(MARGIN * ANALYSIS_RATE))
    noisy: NDArray[np.float64] = padded + random.normal(0, NOISE, len(padded))
    return noisy


def _with_half_pitch(speech: Speech) -> NDArray[np.float64]:
    """Damp every other period in the middle of one syllable, as a creaky voice does."""
    start, end = speech.syllables[HALVED_SYLLABLE]
    middle = start + 0.6 * (end - start)  # Of the final, since the initial comes first.
    f0 = speech.sound.to_pitch_ac().get_value_at_time(middle)
    times = speech.sound.xs()
    gain = 0.55 + 0.45 * np.cos(np.pi * f0 * times)  # Between 1 and 0.1, at half of F0.
    damped: NDArray[np.float64] = speech.sound.values[0] * np.where(
        np.abs(times - middle) < HALVED_SECONDS / 2, gain, 1
    )
    return damped
