"""The peer of `tonemill pitch`: decode a manifest's files and run Praat's defaults on each.

    python benchmarks/_praat_pass.py MANIFEST.tsv OUT.npz

OUT has an array for each id, whose rows are times and F0 (0 where unvoiced).
"""

import csv
import sys
from pathlib import Path

import numpy as np
import parselmouth

from tonemill.pipelines.readers.audio import read_audio

if __name__ == "__main__":
    manifest, out = map(Path, sys.argv[1:])
    tracks = {}
    with manifest.open(encoding="utf-8") as file:
        for row in csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE):
            audio = read_audio(manifest.parent / row["audio"])
            pitch = parselmouth.Sound(audio.samples, audio.rate).to_pitch()
            tracks[row["id"]] = np.stack([pitch.xs(), pitch.selected_array["frequency"]])
    np.savez(out, **tracks)
