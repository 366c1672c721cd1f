from dataclasses import dataclass

import numpy as np
import pytest

from tonemill.baselines.synthesizer import storage
from tonemill.schemas.arrays import Floats
from tonemill.schemas.errors import DataError


@dataclass(frozen=True)
class Model:
    number: int
    arrays: dict[str, Floats]


def fetch(path, stamp, number, warn=pytest.fail):
    return storage.kept(path, Model, stamp, lambda: Model(number, {"a": np.arange(3.0)}), warn)


def test_a_model_is_kept_until_its_data_changes(tmp_path):
    path = tmp_path / "voice.npz"
    assert fetch(path, "old tables", 1).number == 1
    again = fetch(path, "old tables", 2)
    assert (again.number, again.arrays["a"].tolist()) == (1, [0, 1, 2])
    assert fetch(path, "new tables", 3).number == 3


@pytest.mark.parametrize("kept_bytes", [0, 3, 300])
def test_a_damaged_model_is_trained_again(tmp_path, kept_bytes):
    path, warnings = tmp_path / "voice.npz", []
    fetch(path, "tables", 1)
    path.write_bytes(path.read_bytes()[:kept_bytes])
    assert fetch(path, "tables", 2, warnings.append).number == 2
    assert warnings == [f"{path} cannot be read, so the voice is trained again."]
    assert fetch(path, "tables", 3).number == 2


def test_a_model_that_cannot_be_kept_is_still_used(tmp_path):
    (tmp_path / "voices").touch()
    warnings = []
    assert fetch(tmp_path / "voices" / "voice.npz", "tables", 1, warnings.append).number == 1
    assert len(warnings) == 1
    assert "cannot be kept" in warnings[0]


def test_a_later_format_is_refused(tmp_path, monkeypatch):
    with monkeypatch.context() as later:
        later.setattr(storage, "FORMAT", storage.FORMAT + 1)
        fetch(tmp_path / "voice.npz", "tables", 1)
    with pytest.raises(DataError, match="Upgrade tonemill"):
        fetch(tmp_path / "voice.npz", "tables", 2)
