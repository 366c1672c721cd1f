"""Writing Praat's TextGrids and PitchTiers."""

from collections.abc import Iterable, Sequence
from pathlib import Path

import textgrid

from tonemill.pipelines.readers.praat import PitchPoint, Tier


def write_textgrid(path: Path, tiers: Iterable[Tier], duration: float) -> None:
    """Gaps become empty intervals. An interval of no length, which Praat misreads, is left out."""
    end = round(duration, 6)
    grid = textgrid.TextGrid(maxTime=end)
    for name, intervals, is_points in tiers:
        tier = (textgrid.PointTier if is_points else textgrid.IntervalTier)(name, maxTime=end)
        for interval in intervals:
            first, last = (_Seconds(min(round(time, 6), end)) for time in interval[:2])
            if is_points:
                tier.add(first, interval.text)
            elif last > first:
                tier.add(first, last, interval.text)
        grid.append(tier)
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
