import pyarrow as pa
import pytest

from tonemill.reports.validation import engine, storage
from tonemill.schemas.tables import PITCH

FRAME = {"utterance_id": "a", "time": 0.0, "f0_raw": 100.0, "f0": 100.0}
SOUND = pa.Table.from_pylist([FRAME], PITCH)


def replaced(column, values):
    return SOUND.drop_columns(column).append_column(column, values)


def inspected(content):
    files, tables = storage.inspect([[storage.File("pitch", "part-00000.parquet", content)]])
    outcomes = engine.check(files, storage.RULES)
    unmet = {o.rule.description: o.verdict for o in outcomes if o.verdict != "passed"}
    return unmet, len(tables["pitch"])


TYPE = {"Every column holds values of its type": "failed"}
STORED = {"Every column is stored as its schema says": "warning"}
FINITE = {"What is unknown is null, never NaN or infinite": "failed"}


@pytest.mark.parametrize(
    ("content", "unmet", "rows_checked"),
    [
        (SOUND, {}, 1),
        ("is missing", {"Every part of every table can be read": "failed"}, 0),
        (SOUND.drop_columns("f0"), {"Every column is there": "failed"}, 0),
        (replaced("f0", pa.array(["100"])), TYPE, 0),
        (replaced("utterance_id", pa.array([1])), TYPE, 0),
        (replaced("f0", pa.array([[100.0]])), TYPE, 0),
        (replaced("f0", pa.array([float("nan")])), FINITE, 1),
        (replaced("f0", pa.array([float("inf")])), FINITE, 1),
        (replaced("utterance_id", pa.array(["a"], pa.large_string())), STORED, 1),
        (replaced("utterance_id", pa.array(["a"]).dictionary_encode()), STORED, 1),
        (replaced("repair", pa.nulls(1)), STORED, 1),
        (SOUND.append_column("mine", pa.array([[1]])), {}, 1),
    ],
)
def test_a_part_as_stored(content, unmet, rows_checked):
    assert inspected(content) == (unmet, rows_checked)
