"""Writing Praat's TextGrids and PitchTiers."""

from collections.abc import Iterable, Sequence
from pathlib import Path

import textgrid

from tonemill.pipelines.readers.praat import PitchPoint, Tier


def write_textgrid(path: Path, tiers: Iterable[Tier], duration: float) -> None:
    """Gaps become empty intervals. An interval of no length, which Praat misreads, is left out.

    There are no point tiers: praatio cannot read the ones that `textgrid` writes.
    """
    end = round(duration, 6)
    grid = textgrid.TextGrid(maxTime=end)
    for tier in tiers:
        written = textgrid.IntervalTier(tier.name, maxTime=end)
        for interval in tier.intervals:
            first, last = (_Seconds(min(round(time, 6), end)) for time in interval[:2])
            if last > first:
                written.add(first, last, interval.text)
        grid.append(written)
    grid.write(path.open("w", encoding="utf-8", newline="\n"))  # It closes the file.


class _Seconds(float):
    """Never written as `1e-05`, which several readers cannot parse."""

    def __format__(self, _: str) -> str:
        return f"{float(self):.6f}".rstrip("0").removesuffix(".")


def pitch_tier_text(points: Sequence[PitchPoint], duration: float) -> str:
    lines = ['File type = "ooTextFile"', 'Object class = "PitchTier"', ""]
    lines += ["xmin = 0", f"xmax = {round(duration, 6)}", f"points: size = {len(points)}"]
    for number, (time, hertz) in enumerate(points, 1):
        lines += [f"points [{number}]:", f"    number = {time}", f"    value = {hertz}"]
    return "\n".join([*lines, ""])
