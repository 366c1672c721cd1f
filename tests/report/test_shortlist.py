import pandas as pd

from tonemill.reports.page import shortlist
from tonemill.reports.page.shortlist import Shortlist


def listed(clips, *utterances):
    """Each utterance is an id, an alignment score and the codes of its warnings."""
    rows = pd.DataFrame(
        {"utterance_id": name, "align_score": score, "status": "flagged" if codes else "ok"}
        for name, score, *codes in utterances
    ).assign(part="part", speaker="mei", duration=1.0, text_raw="好")
    warnings = [(name, code) for name, _, *codes in utterances for code in codes]
    findings = pd.DataFrame(warnings, columns=["utterance_id", "code"], dtype=object)
    findings = findings.assign(severity="warning", start=None)
    return Shortlist.of({"utterances": rows, "findings": findings}, clips)


NOISY = [(f"noisy-{n}", float(n), "noisy") for n in range(9)]
FINE = [(f"fine-{n}", 0.0) for n in range(9)]


def test_the_worst_come_first_and_a_rare_fault_is_among_them():
    others = [("rare", 99.0, "rare"), ("both", 50.0, "noisy", "clipped")]
    chosen = list(listed(5, *FINE, *NOISY, *others).chosen()["utterance_id"])
    assert chosen[:4] == ["both", "noisy-0", "noisy-1", "rare"]
    assert chosen[4].startswith("fine-")


def test_what_the_user_excluded_is_not_played():
    chosen = listed(5, ("out", -9.0, "noisy", "excluded"), NOISY[0]).chosen()
    assert list(chosen["utterance_id"]) == ["noisy-0"]


def test_a_sample_fills_the_rest():
    assert list(listed(4, *FINE, NOISY[0]).chosen()["status"]) == ["flagged", "ok", "ok", "ok"]


def test_batches_keep_what_the_whole_would(monkeypatch):
    monkeypatch.setitem(shortlist.LISTED_PER_CODE, "warning", 4)
    added = listed(5, *NOISY[::2], *FINE[:4]) + listed(5, *NOISY[1::2]) + listed(5, *FINE[4:])
    assert list(added.findings["utterance_id"]) == [f"noisy-{n}" for n in range(4)]
    whole = listed(5, *NOISY, *FINE)
    assert list(added.chosen()["utterance_id"]) == list(whole.chosen()["utterance_id"])
