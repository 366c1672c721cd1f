"""The report's plots, from a survey."""

from typing import get_args

import numpy as np
import pandas as pd
from numpy.polynomial import legendre

from tonemill.lexicons.languages import LANGUAGES
from tonemill.reports.page import charts
from tonemill.reports.page.charts import Bar, Chart, Label, Line, Tick
from tonemill.reports.survey import BIN_WIDTHS, COEFFICIENTS, Survey
from tonemill.reports.wording import counted, percent
from tonemill.schemas.words import Break

MAX_TONE_PLOTS = 12
MAX_BARS = 50
NAMES_START, NAMES_END = 18, 108  # Where the names of horizontal bars stand.
RARE_TONE = 0.002  # A tone with a smaller share of a speaker's syllables is a stray.

REPAIRS = {
    "octave_up": "half pitch was doubled",
    "octave_down": "double pitch was halved",
    "candidate": "another of Praat's candidates fitted better",
    "edge_dropped": "a jump at either end of the voicing was removed",
    "tail_dropped": "a jump near the end of a syllable was removed",
    "interpolated": "a short gap or spike was bridged",
    "extended": "too few voiced frames were extended along their slope",
    "corrected": "changed by hand, in a PitchTier",
}


def tone_contours(survey: Survey) -> list[Chart]:
    """A chart for each of the speakers with the most syllables, in each of their languages."""
    tones = survey.tones.reset_index()
    tones = tones[tones["tone"] != ""]
    sizes = tones.groupby(["speaker", "lang"])["count"].sum().nlargest(MAX_TONE_PLOTS)
    inventory = sorted(set(tones["tone"]))
    return [
        _contours(tones[(tones["speaker"] == speaker) & (tones["lang"] == lang)], inventory)
        for speaker, lang in sizes.index
    ]


def distributions(survey: Survey) -> list[Chart]:
    unit = "phone" if list(survey.by("lang").index) == ["phones"] else "syllable"
    drawn = (
        _histogram(survey, "utterance", "Utterance length", "seconds", "utterances"),
        _histogram(survey, "syllable", f"{unit.title()} length", "seconds", f"{unit}s"),
        _histogram(survey, "score", "Alignment score", "higher is better", "utterances"),
        _pauses(survey),
        _repairs(survey),
    )
    return [chart for chart in drawn if chart is not None]


def _contours(rows: pd.DataFrame, inventory: list[str]) -> Chart:
    total = rows["count"].sum()
    rows = rows[rows["count"] >= RARE_TONE * total]
    progress = np.linspace(0, 1, 17)
    # The coefficients are of Legendre polynomials scaled to a mean square of 1.
    weights = np.sqrt(2 * np.arange(len(COEFFICIENTS)) + 1)
    counts = rows["count"].to_numpy()[:, None]
    hertz = legendre.legval(2 * progress - 1, (rows[COEFFICIENTS].to_numpy() / counts * weights).T)
    times = 1000 * rows[["seconds"]].to_numpy() / counts * progress
    margin = max(np.ptp(hertz) * 0.08, 3)
    x = charts.horizontal(0, times.max() * 1.1)
    y = charts.vertical(hertz.min() - margin, hertz.max() + margin)
    lines, labels = [], []
    for tone, count, xs, ys in zip(rows["tone"], rows["count"], times, hertz, strict=True):
        points = [(x(time), y(f0)) for time, f0 in zip(xs, ys, strict=True)]
        series = inventory.index(tone)
        lines.append(Line(points, series, f"Tone {tone}: {counted(count, 'syllable')}"))
        labels.append(Label(points[-1][0] + 5, points[-1][1], tone, series))
    return Chart(
        f"Tones of {speaker}" if (speaker := rows["speaker"].iloc[0]) else "Tones",
        f"{LANGUAGES[rows['lang'].iloc[0]].name}, {counted(total, 'syllable')}",
        x_unit="milliseconds",
        y_unit="Hz",
        x_ticks=x.ticks(),
        y_ticks=y.ticks(),
        lines=lines,
        labels=charts.untangle(labels),
    )


def _histogram(survey: Survey, measure: str, title: str, unit: str, noun: str) -> Chart | None:
    counts = survey.distribution(measure)
    if counts.empty:
        return None
    # A few far outliers would squeeze the rest into one bar, so they join the outermost bars.
    low, median, high = _quantiles(counts, 0.002, 0.5, 0.998)
    width = max(charts.round_step((high - low) / MAX_BARS), BIN_WIDTHS[measure])
    places = np.floor(np.clip(counts.index.to_numpy(), low, high) / width + 1e-6)
    bars = counts.groupby(places).sum()
    x = charts.horizontal((bars.index[0] - 1) * width, (bars.index[-1] + 2) * width)
    y = charts.vertical(0, bars.max() * 1.05)
    drawn = [
        Bar(x(start), x(start + width), y(n), y(0), f"{n:,} from {start:g} to {start + width:g}")
        for start, n in zip(bars.index * width, bars, strict=True)
    ]
    least, most, symbol = counts.index[0], counts.index[-1], " s" if unit == "seconds" else ""
    caption = f"median {median:.2f}{symbol}, from {least:.2f} to {most:.2f}{symbol}"
    return Chart(title, caption, unit, noun, x.ticks(), y.ticks(finest=1), drawn)


def _pauses(survey: Survey) -> Chart | None:
    found = {name: survey.distribution("pause", name) for name in get_args(Break)}
    spreads = {
        name: [1000 * value for value in _quantiles(counts, 0.05, 0.25, 0.5, 0.75, 0.95)]
        for name, counts in found.items()
        if not counts.empty
    }
    if not spreads:
        return None
    x = charts.horizontal(0, len(spreads))
    y = charts.vertical(0, max(50, *(spread[-1] * 1.05 for spread in spreads.values())))
    ticks, bars, lines = [], [], []
    for place, (name, (least, lower, median, upper, most)) in enumerate(spreads.items()):
        left, middle, right = x(place + 0.2), x(place + 0.5), x(place + 0.8)
        note = f"{name}: {counted(found[name].sum(), 'break')}, median {median:.0f} ms"
        ticks.append(Tick(middle, name))
        bars.append(Bar(left, right, y(upper), y(lower), note))
        lines.append(Line([(middle, y(least)), (middle, y(most))], note=note))
        lines.append(Line([(left, y(median)), (right, y(median))], note=note))
    caption = "median, middle half, and 5% to 95%"
    return Chart("Pauses by break type", caption, "break", "ms", ticks, y.ticks(), bars, lines)


def _repairs(survey: Survey) -> Chart | None:
    frames = survey.frames.groupby("repair")["count"].sum()
    shares = (frames.drop("", errors="ignore") / frames.sum()).sort_values(ascending=False)
    if shares.empty:
        return None
    x = charts.Scale(0, 110 * shares.max(), NAMES_END, charts.RIGHT)
    y = charts.vertical(max(len(shares), 6), 0)
    bars, labels = [], []
    for place, (repair, share) in enumerate(shares.items()):
        note = f"{counted(frames[str(repair)], 'frame')}: {REPAIRS.get(str(repair), repair)}"
        bars.append(Bar(x(0), x(100 * share), y(place + 0.1), y(place + 0.8), note))
        labels.append(Label(NAMES_START, y(place + 0.45), str(repair)))
    caption = f"{percent(shares.sum())} of voiced frames; point at a bar for more"
    return Chart("Pitch repairs", caption, "% of frames", "", x.ticks(), bars=bars, labels=labels)


def _quantiles(counts: pd.Series, *shares: float) -> list[float]:
    places = np.searchsorted(counts.cumsum().to_numpy(), np.array(shares) * counts.sum())
    return [float(value) for value in counts.index[places]]
