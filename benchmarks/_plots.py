"""Pictures for checking pitch by eye. They need matplotlib.

python -m benchmarks._plots repairs PROJECT OUT.png [REPAIR...]
python -m benchmarks._plots tones PROJECT OUT.png
"""

import sys
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

from tonemill import Corpus
from tonemill.annotators.pitch.contour import curve
from tonemill.pipelines.readers.audio import read_audio

RATE = 4000
AROUND = 0.3  # Seconds.
COEFFICIENTS = ["f0_c0", "f0_c1", "f0_c2", "f0_c3"]


def repairs(corpus: Corpus, *kinds: str) -> plt.Figure:
    """Thirty repairs drawn at random, over narrow-band spectrograms."""
    pitch, syllables = corpus.pitch, corpus.syllables
    utterances = corpus.utterances.set_index("utterance_id")
    starts = pitch["repair"].notna() & (pitch["repair"] != pitch["repair"].shift())
    wanted = pitch["repair"].isin(kinds) if kinds else ~pitch["repair"].isin(["voiced", "devoiced"])
    chosen = pitch[starts & wanted].sample(frac=1, random_state=0).head(30)
    figure, axes = plt.subplots(5, 6, figsize=(20, 13), layout="constrained")
    for ax, repair in zip(axes.flat, chosen.itertuples(), strict=False):
        name = repair.utterance_id
        utterance, track = utterances.loc[name], pitch[pitch["utterance_id"] == name]
        samples = read_audio(corpus.audio_path(utterance["audio"])).resampled(RATE).samples
        samples = samples[round(utterance["offset"] * RATE) :]
        with np.errstate(divide="ignore"):  # Digital silence.
            image = ax.specgram(samples, NFFT=160, Fs=RATE, noverlap=144, cmap="Greys")[3]
        image.set_clim(image.get_clim()[1] - 55, None)
        ax.plot(track["time"], track["f0_raw"], "x", color="tab:red", markersize=5)
        ax.plot(track["time"], track["f0"], ".", color="tab:cyan", markersize=5)
        top = 4 * track["f0"].median()
        for syllable in syllables[syllables["utterance_id"] == name].itertuples():
            ax.axvline(syllable.start, color="tab:orange", linewidth=0.7)
            ax.text(syllable.start, 0.92 * top, syllable.surface, color="blue", clip_on=True)
        ax.set(xlim=(repair.time - AROUND, repair.time + AROUND), ylim=(0, top))
        ax.set_title(f"{name} {repair.repair}", fontsize=9)
    return figure


def tones(corpus: Corpus) -> plt.Figure:
    """Each speaker's mean contour for each surface tone."""
    speakers = corpus.syllables.merge(corpus.utterances[["utterance_id", "speaker"]])
    groups = speakers.dropna(subset=COEFFICIENTS).groupby("speaker")
    figure, axes = plt.subplots(1, len(groups), figsize=(6 * len(groups), 5), squeeze=False)
    for ax, (speaker, own) in zip(axes.flat, groups, strict=True):
        for tone, rows in own.groupby("surface_tone"):
            _draw_tone(ax, f"{tone} ({len(rows)})", rows)
        ax.set(title=speaker, xlabel="seconds", ylabel="Hz")
        ax.legend()
    return figure


def _draw_tone(ax: plt.Axes, label: str, rows: pd.DataFrame) -> None:
    times = np.linspace(0, rows["final_duration"].mean(), 20)
    ax.plot(times, curve(rows[COEFFICIENTS].mean().to_numpy(), len(times)), label=label)


if __name__ == "__main__":
    picture, project, out, *options = sys.argv[1:]
    draw = {"repairs": repairs, "tones": tones}[picture]
    draw(Corpus(project), *options).savefig(Path(out), dpi=90)
