import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from msgspec.structs import replace
from parselmouth.praat import call

from tests.exports.samples import SHARD, track
from tonemill.pipelines.corrections.pitch_tiers import correct_pitch
from tonemill.schemas.tables import PITCH


@pytest.fixture
def praat(desk):
    return desk.start(form="pitchtier")


def rebuilt(desk, praat, drift=1.01, model=None):
    """Times, the model's track, which has drifted since the export, and the correction."""
    desk.save(praat)
    times, f0 = track(desk.model)
    return times, f0 * drift, correct_pitch(desk.context(), model or desk.model, times, f0 * drift)


def between(times, start, end):
    return (times > start) & (times < end)


def test_the_points_are_the_tables_f0(desk, praat):
    times, f0 = track(desk.model)
    voiced = ~np.isnan(f0)
    values = [call(praat.grid, "Get value at time", time) for time in times[voiced]]
    assert call(praat.grid, "Get number of points") == voiced.sum()
    np.testing.assert_allclose(values, f0[voiced], atol=0.01)


def test_an_unedited_tier_leaves_the_new_track_alone(desk, praat):
    _, f0, result = rebuilt(desk, praat)
    assert not result.changed.any()
    np.testing.assert_array_equal(result.f0, f0)


@pytest.mark.parametrize("span", [(0.3, 0.35), (0.55, 0.7), (0.9, 0.91), (1.15, 1.2), (0, 1.6)])
def test_removed_points_are_unvoiced(desk, praat, span):
    call(praat.grid, "Remove points between", *span)
    times, f0, result = rebuilt(desk, praat)
    np.testing.assert_array_equal(result.changed, between(times, *span) & ~np.isnan(f0))
    np.testing.assert_array_equal(result.f0, np.where(result.changed, np.nan, f0))


def test_an_octave_is_restored_without_voicing_the_consonants(desk, praat):
    call(praat.grid, "Multiply frequencies", 0.4, 0.9, 2)
    times, f0, result = rebuilt(desk, praat)
    np.testing.assert_array_equal(result.changed, between(times, 0.4, 0.9) & ~np.isnan(f0))
    np.testing.assert_allclose(result.f0, np.where(result.changed, 2 * f0 / 1.01, f0), atol=0.02)


def test_a_few_points_sketch_a_contour(desk, praat):
    call(praat.grid, "Remove points between", 0.85, 1.0)
    for time, hertz in ((0.855, 200), (0.975, 260)):
        call(praat.grid, "Add point", time, hertz)
    times, _, result = rebuilt(desk, praat)
    np.testing.assert_allclose(result.f0[between(times, 0.85, 0.98)], np.arange(200, 261, 5))
    assert np.isnan(result.f0[between(times, 0.7, 0.85) | between(times, 1.0, 1.05)]).all()


def test_edits_outlive_a_second_export(desk, praat):
    call(praat.grid, "Multiply frequencies", 0.3, 0.4, 0.5)
    call(praat.grid, "Remove points between", 1.1, 1.2)
    times, f0, first = rebuilt(desk, praat)
    columns = [["u1"] * len(times), times, f0, first.f0, np.where(first.changed, "corrected", None)]
    table = pa.table([pa.array(column, from_pandas=True) for column in columns], schema=PITCH)
    pq.write_table(table, desk.project.table("pitch") / f"{SHARD}.parquet")
    _, _, second = rebuilt(desk, desk.export("pitchtier"))
    np.testing.assert_array_equal(second.changed, first.changed)
    np.testing.assert_allclose(second.f0, first.f0)


def test_a_tier_that_does_not_fit_is_a_finding(desk, praat):
    call(praat.grid, "Remove points between", 0.3, 0.4)
    results = [
        rebuilt(desk, praat, drift=1.3),
        rebuilt(desk, praat, model=replace(desk.model, offset=1)),
    ]
    call(praat.grid, "Add point", 0.1, 5)
    results.append(rebuilt(desk, praat))
    codes = [result.findings[0].code for _, _, result in results]
    assert codes == ["stale_correction", "stale_correction", "bad_correction"]
    assert not any(result.changed.any() for _, _, result in results)
