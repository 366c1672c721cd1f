"""The geometry of small charts. `templates/chart.html` draws them as SVG."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

WIDTH, HEIGHT = 360, 220
LEFT, RIGHT, TOP, BOTTOM = 48, 344, 22, 182
"""The edges of the plotting area."""


@dataclass(frozen=True)
class Scale:
    """Maps values to positions in the chart."""

    low: float
    high: float
    start: float
    end: float

    def __call__(self, value: float) -> float:
        share = (value - self.low) / ((self.high - self.low) or 1)
        return round(self.start + share * (self.end - self.start), 1)

    def ticks(self, finest: float = 0) -> list["Tick"]:
        step = max(round_step((self.high - self.low) / 6), finest)
        steps = range(math.ceil(self.low / step - 1e-9), math.floor(self.high / step + 1e-9) + 1)
        return [Tick(self(n * step), _short(n * step)) for n in steps]


class Tick(NamedTuple):
    at: float
    label: str


class Bar(NamedTuple):
    left: float
    right: float
    top: float
    bottom: float
    note: str


class Line(NamedTuple):
    points: list[tuple[float, float]]
    series: int | None = None
    """Which colour it takes. Without one it is drawn in ink."""
    note: str = ""


class Label(NamedTuple):
    x: float
    y: float
    text: str
    series: int | None = None


@dataclass(frozen=True)
class Chart:
    title: str
    caption: str
    x_unit: str = ""
    y_unit: str = ""
    x_ticks: list[Tick] = field(default_factory=list)
    y_ticks: list[Tick] = field(default_factory=list)
    bars: list[Bar] = field(default_factory=list)
    lines: list[Line] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)


def horizontal(low: float, high: float) -> Scale:
    return Scale(low, high, LEFT, RIGHT)


def vertical(low: float, high: float) -> Scale:
    return Scale(low, high, BOTTOM, TOP)


def round_step(at_least: float) -> float:
    """The next of 1, 2, 5, 10, 20 and so on, upwards or downwards."""
    if at_least <= 0:
        return 1
    power = 10.0 ** math.floor(math.log10(at_least))
    return next(n * power for n in (1, 2, 5, 10) if n * power >= at_least * (1 - 1e-9))


def untangle(labels: Iterable[Label], spacing: float = 11) -> list[Label]:
    """Move down each label that would cover one above it."""
    placed: list[Label] = []
    for label in sorted(labels, key=lambda label: label.y):
        above = (other.y + spacing for other in placed if abs(other.x - label.x) < 1.5 * spacing)
        placed.append(label._replace(y=round(max([label.y, *above]), 1)))
    return placed


def _short(value: float) -> str:
    for size, suffix in ((1e6, "M"), (1e3, "k")):
        if abs(value) >= size:
            return f"{value / size:g}{suffix}"
    return f"{value:g}"
