"""The findings that the report lists and the utterances that it plays, out of any number."""

from dataclasses import dataclass
from typing import Self

import pandas as pd

from tonemill.reports.batch import KEY, Batch
from tonemill.schemas.findings.corrections import EXCLUDED

SEVERITIES = ["error", "warning", "info"]
LISTED_PER_CODE = {"error": 10_000, "warning": 10_000, "info": 2_000}
EXCERPT_LENGTH = 80
SAMPLE_SHARE = 5  # One clip in five shows an ordinary utterance, to compare the worst with.

_SETTLED = len(SEVERITIES)
_WORST_FIRST = {"gravity": True, "faults": False, "align_score": True, KEY: True, "start": True}
_ABOUT_UTTERANCE = ["part", "speaker", "status", "duration", "align_score", "excerpt"]


@dataclass(frozen=True)
class Shortlist:
    findings: pd.DataFrame
    """The worst of each code, worst first, with the `_ABOUT_UTTERANCE` columns."""
    sample: pd.DataFrame
    """The `ok` utterances with the lowest hashes: the same ones from build to build."""
    clips: int

    @classmethod
    def of(cls, tables: Batch, clips: int) -> Self:
        """`utterances` must have a column `part`, by which the caller finds their rows again."""
        rows = tables["utterances"].drop_duplicates(KEY)
        rows = rows.assign(excerpt=_excerpts(rows["text_raw"]))[[KEY, *_ABOUT_UTTERANCE]]
        findings = tables["findings"].merge(rows, on=KEY)
        faults = (findings["severity"] != "info").groupby(findings[KEY]).transform("sum")
        # What the user has excluded needs no more of their attention.
        settled = findings[KEY].isin(findings.loc[findings["code"] == EXCLUDED.name, KEY])
        gravity = findings["severity"].map(SEVERITIES.index).astype(int).mask(settled, _SETTLED)
        findings = findings.assign(faults=faults, gravity=gravity)
        sample = rows[rows["status"] == "ok"]
        sample = sample.assign(lot=pd.util.hash_pandas_object(sample[KEY], index=False))
        return cls._trimmed(findings, sample, clips)

    def __add__(self, other: Self) -> Self:
        findings = pd.concat([self.findings, other.findings], ignore_index=True)
        sample = pd.concat([self.sample, other.sample], ignore_index=True)
        return self._trimmed(findings, sample, self.clips)

    @classmethod
    def _trimmed(cls, findings: pd.DataFrame, sample: pd.DataFrame, clips: int) -> Self:
        findings = findings.sort_values(list(_WORST_FIRST), ascending=list(_WORST_FIRST.values()))
        rank = findings.groupby(["code", "severity"]).cumcount()
        listed = findings[rank < findings["severity"].map(LISTED_PER_CODE).astype(int)]
        return cls(listed, sample.sort_values(["lot", KEY]).head(clips), clips)

    def chosen(self) -> pd.DataFrame:
        """The utterances to show, in order: the worst, and then the sample."""
        faulty = self.findings[self.findings["gravity"] < SEVERITIES.index("info")]
        if faulty["duration"].notna().any() or self.sample["duration"].notna().any():
            faulty = faulty[faulty["duration"] > 0]  # No room for what cannot be heard.
        room = self.clips - min(len(self.sample), self.clips // SAMPLE_SHARE)
        # Each code in turn gives its worst, so that one common fault does not hide the others.
        turns = faulty.drop_duplicates([KEY, "code"])
        turns = turns.assign(turn=turns.groupby("code").cumcount())
        picked = turns.sort_values("turn", kind="stable")[KEY].drop_duplicates().head(room)
        worst = faulty[faulty[KEY].isin(picked)].drop_duplicates(KEY)
        shown = pd.concat([worst, self.sample], ignore_index=True).head(self.clips)
        return shown[[KEY, "code", *_ABOUT_UTTERANCE]]


def _excerpts(texts: pd.Series) -> pd.Series:
    return texts.where(texts.str.len() <= EXCERPT_LENGTH, texts.str[:EXCERPT_LENGTH] + "…")
