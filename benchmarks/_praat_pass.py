"""The peer for `tonemill pitch`'s speed: decode a manifest's files and run Praat once on each."""

import csv
import sys
from pathlib import Path

import parselmouth

from tonemill.pipelines.readers.audio import read_audio

if __name__ == "__main__":
    manifest = Path(sys.argv[1])
    with manifest.open(encoding="utf-8") as file:
        for row in csv.DictReader(file, delimiter="\t"):
            audio = read_audio(manifest.parent / row["audio"])
            parselmouth.Sound(audio.samples, audio.rate).to_pitch()
