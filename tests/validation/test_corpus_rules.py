import pandas as pd
import pytest

from tonemill.reports.validation import engine
from tonemill.reports.validation.corpus_rules import corpus_rules, digest, relate_corpus
from tonemill.schemas.settings.review import ValidateSettings

TEXT, RECORDING = "No text is in two splits", "No recording is in two splits"
STRETCH, SPEAKER = "No stretch of a recording is in two splits", "No speaker is in two splits"


def unmet(basis="recording", limits=None, **columns):
    """The verdicts on two half-hour utterances that share only what `columns` says."""
    rows = {name: ["a", "b"] for name in ("utterance_id", "text", "audio", "speaker")}
    rows |= {"status": "ok", "split": ["train", "test"], "offset": 0.0, "duration": 1800.0}
    rules = list(corpus_rules(ValidateSettings(**limits or {}), basis))
    outcomes = engine.check(relate_corpus(digest(pd.DataFrame(rows | columns))), rules)
    return {o.rule.description: o.verdict for o in outcomes if o.verdict != "passed"}


@pytest.mark.parametrize(
    ("basis", "shared", "verdicts"),
    [
        ("speaker", {}, {}),
        ("recording", {"speaker": "mei"}, {}),
        ("speaker", {"speaker": "mei"}, {SPEAKER: "failed"}),
        ("speaker", {"speaker": None, "audio": None, "text": ""}, {}),
        ("recording", {"text": "好"}, {TEXT: "failed"}),
        ("utterance", {"text": "好"}, {TEXT: "failed"}),
        ("speaker", {"text": "好"}, {TEXT: "warning"}),
        ("source", {"text": "好"}, {TEXT: "warning"}),
        ("recording", {"text": "好", "split": "train"}, {}),
        ("recording", {"text": "好", "status": ["ok", "rejected"]}, {}),
        ("recording", {"audio": "x", "offset": [0, 1800]}, {RECORDING: "failed"}),
        ("utterance", {"audio": "x", "offset": [0, 1799.998]}, {}),
        ("utterance", {"audio": "x", "offset": [1799, 0]}, {STRETCH: "failed"}),
        ("source", {"audio": "x", "offset": [0, 1800]}, {RECORDING: "warning"}),
        ("source", {"audio": "x"}, {STRETCH: "failed", RECORDING: "warning"}),
    ],
)
def test_what_two_splits_may_share(basis, shared, verdicts):
    assert unmet(basis, **shared) == verdicts


def test_ids_are_unique():
    assert unmet(utterance_id="a") == {"`utterance_id` is unique": "failed"}


def test_something_must_be_left():
    assert unmet(status="rejected") == {"Some utterance is not rejected": "failed"}


@pytest.mark.parametrize(
    ("limit", "met", "missed", "status"),
    [
        ("max_rejected", 0.5, 0.49, "rejected"),
        ("max_flagged", 0.5, 0, "flagged"),
        ("min_hours", 0.5, 0.51, "flagged"),
    ],
)
def test_limits(limit, met, missed, status):
    assert unmet(limits={limit: met}, status=["ok", status]) == {}
    assert list(unmet(limits={limit: missed}, status=["ok", status]).values()) == ["failed"]
