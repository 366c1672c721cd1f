"""Sums over a corpus, small enough to keep whole, from which the report and metrics are made."""

from dataclasses import dataclass, fields
from typing import Self

import numpy as np
import pandas as pd

from tonemill.reports.batch import KEY, Batch

COEFFICIENTS = ["f0_c0", "f0_c1", "f0_c2", "f0_c3"]

VOICING_CHOICES = ("voiced", "devoiced")
"""Values of `repair` that only mark where voicing was judged otherwise than by Praat."""

BIN_WIDTHS = {"utterance": 0.05, "syllable": 0.01, "pause": 0.01, "score": 0.01}
"""Of the measures whose distributions are kept. All but the alignment score are in seconds."""


@dataclass(frozen=True)
class Survey:
    """Each field is indexed by what is counted and holds sums alone, so two surveys add up.

    An unknown speaker or split is the empty string.
    """

    utterances: pd.DataFrame
    """By speaker, lang, split and status: `count`, `seconds`, `words` and `syllables`."""
    codes: pd.DataFrame
    """By code and severity: the `count` of findings, and their `utterances` and `seconds`."""
    tones: pd.DataFrame
    """By speaker, lang and surface tone: `count`, `seconds` and the F0 coefficients."""
    frames: pd.DataFrame
    """By speaker and repair, which may be empty: the `count` of frames that are or were voiced."""
    bins: pd.DataFrame
    """By measure, group and bin number: `count`."""

    @classmethod
    def of(cls, tables: Batch) -> Self:
        utterances = tables["utterances"].fillna({"speaker": "", "split": ""})
        owners = utterances.drop_duplicates(KEY).set_index(KEY)
        syllables = tables["syllables"].join(owners[["speaker", "status"]], on=KEY)
        return cls(
            _utterances(utterances, tables),
            _codes(tables["findings"], owners),
            _tones(syllables, tables["words"]),
            _frames(tables["pitch"], owners),
            _bins(utterances, syllables),
        )

    def __add__(self, other: Self) -> Self:
        pairs = ((getattr(self, f.name), getattr(other, f.name)) for f in fields(self))
        return type(self)(*(pd.concat(p).groupby(p[0].index.names).sum() for p in pairs))

    def by(self, key: str) -> pd.DataFrame:
        """`utterances`, summed over its other keys."""
        return self.utterances.groupby(key).sum()

    @property
    def statuses(self) -> pd.DataFrame:
        return self.by("status").reindex(["ok", "flagged", "rejected"], fill_value=0)

    def distribution(self, measure: str, group: str = "") -> pd.Series:
        """How often each value occurs, by rising value."""
        rows = self.bins.reset_index()
        rows = rows[(rows["measure"] == measure) & (rows["group"] == group)]
        return pd.Series(rows["count"].to_numpy(), rows["bin"].to_numpy() * BIN_WIDTHS[measure])


def _sums(rows: pd.DataFrame, keys: list[str], *columns: str) -> pd.DataFrame:
    return rows.assign(count=1).groupby(keys)[["count", *columns]].sum()


def _utterances(rows: pd.DataFrame, tables: Batch) -> pd.DataFrame:
    sizes = {n: rows[KEY].map(tables[n][KEY].value_counts()) for n in ("words", "syllables")}
    rows = rows[["speaker", "lang", "split", "status"]].assign(seconds=rows["duration"], **sizes)
    return _sums(rows, ["speaker", "lang", "split", "status"], "seconds", *sizes)


def _codes(findings: pd.DataFrame, owners: pd.DataFrame) -> pd.DataFrame:
    rows = findings.dropna(subset=KEY)
    first = ~rows.duplicated([KEY, "code", "severity"])
    seconds = rows[KEY].map(owners["duration"]).where(first)
    rows = rows.assign(utterances=first.astype(int), seconds=seconds)
    return _sums(rows, ["code", "severity"], "utterances", "seconds")


def _tones(syllables: pd.DataFrame, words: pd.DataFrame) -> pd.DataFrame:
    rows = syllables[syllables["status"] != "rejected"].dropna(subset=["f0_c0", "final_duration"])
    rows = rows.merge(words[[KEY, "word_index", "lang"]], on=[KEY, "word_index"])
    rows = rows.assign(tone=rows["surface_tone"].fillna(""), seconds=rows["final_duration"])
    return _sums(rows, ["speaker", "lang", "tone"], "seconds", *COEFFICIENTS)


def _frames(pitch: pd.DataFrame, owners: pd.DataFrame) -> pd.DataFrame:
    rows = pitch[[KEY, "repair"]].assign(voiced=pitch["f0"].notna())
    counts = rows.value_counts(dropna=False, sort=False).reset_index()
    repairs = counts["repair"].astype(object).fillna("")
    counts = counts.assign(repair=repairs.mask(repairs.isin(VOICING_CHOICES), ""))
    counts = counts[counts["voiced"] | (counts["repair"] != "")].join(owners["speaker"], on=KEY)
    return counts.groupby(["speaker", "repair"])[["count"]].sum()


def _bins(utterances: pd.DataFrame, syllables: pd.DataFrame) -> pd.DataFrame:
    kept = utterances[utterances["status"] != "rejected"]
    measures: dict[str, tuple[pd.Series, pd.Series | str]] = {
        "utterance": (kept["duration"], ""),
        "score": (kept["align_score"], ""),
        "syllable": (syllables["end"] - syllables["start"], ""),
        "pause": (syllables["pause_after"], syllables["break_after"]),
    }
    rows = pd.concat(
        pd.DataFrame({"measure": name, "group": group, "bin": np.rint(values / BIN_WIDTHS[name])})
        for name, (values, group) in measures.items()
    )
    return _sums(rows, ["measure", "group", "bin"])
