import numpy as np
import pandas as pd
import pytest

from tonemill.annotators.pitch.track import Repair
from tonemill.pipelines.tables.parts import parts_of, read_batch
from tonemill.reports import wording
from tonemill.reports.batch import as_frame
from tonemill.reports.page import layout, plots
from tonemill.reports.survey import VOICING_CHOICES, Survey
from tonemill.schemas.tables import SCHEMAS


@pytest.fixture(scope="module")
def tables(reported):
    return {name: as_frame(read_batch(parts_of(reported), name)) for name in SCHEMAS}


def value_at(ticks, position):
    first, last = ticks[0], ticks[-1]
    slope = (float(last.label) - float(first.label)) / (last.at - first.at)
    return float(first.label) + slope * (position - first.at)


def test_surveys_of_batches_add_up_to_the_whole(tables):
    def part(wanted):
        fine = {n: t["utterance_id"].str.startswith("fine") for n, t in tables.items()}
        return Survey.of({n: t[fine[n] == wanted] for n, t in tables.items()})

    whole, added = Survey.of(tables), part(True) + part(False)
    for name, frame in vars(whole).items():
        pd.testing.assert_frame_equal(getattr(added, name), frame, check_index_type=False)


def test_a_contour_is_drawn_at_its_frequencies(tables):
    rising = tables["syllables"].assign(f0_c1=50 / np.sqrt(3), f0_c2=0.0, f0_c3=0.0)
    chart = plots.tone_contours(Survey.of({**tables, "syllables": rising}))[0]
    assert (chart.title, sorted(label.text for label in chart.labels)) == (
        "Tones of mei",
        ["2", "3", "7"],
    )
    (_, start), *_, (_, end) = chart.lines[0].points
    assert [round(value_at(chart.y_ticks, y)) for y in (start, end)] == [100, 200]


def test_a_histogram_counts_every_utterance_that_was_kept(tables):
    chart = plots.distributions(Survey.of(tables))[0]
    assert [bar.note for bar in chart.bars] == ["1 from 0.9 to 0.95", "22 from 1.6 to 1.65"]


def test_repairs_are_a_share_of_the_voiced_frames(tables):
    repairs = [None] * 90 + [Repair.VOICED.name.lower()] * 7 + ["octave_up"] * 3
    pitch = tables["pitch"].dropna(subset="f0").head(100).assign(repair=repairs)
    chart = plots.distributions(Survey.of({**tables, "pitch": pitch}))[-1]
    assert chart.caption.startswith("3.0% of voiced frames")
    assert [bar.note for bar in chart.bars] == ["3 frames: half pitch was doubled"]


def test_every_repair_is_explained():
    assert {"none", *VOICING_CHOICES, *plots.REPAIRS} == {kind.name.lower() for kind in Repair}


def test_prose_sets_code_and_escapes_the_rest():
    assert layout.prose("<b> `a<b` or --lang `") == (
        "&lt;b&gt; <code>a&lt;b</code> or <code>--lang</code> `"
    )


def test_a_share_is_never_rounded_to_all_or_none():
    shares = (0, 0.00001, 0.5, 0.99999, 1)
    assert list(map(wording.percent, shares)) == ["0%", "<0.1%", "50.0%", "99.9%", "100%"]
