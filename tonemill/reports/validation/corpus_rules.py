"""Rules on the corpus as a whole: unique ids, leaks between splits, and the user's limits."""

from collections.abc import Iterator
from typing import Literal

import pandas as pd

from tonemill.reports.batch import SECONDS_PER_HOUR, Batch
from tonemill.reports.validation.outcome import Rule
from tonemill.reports.validation.vocabulary import Rows
from tonemill.schemas.settings.review import ValidateSettings

SplitBasis = Literal["recording", "utterance", "speaker", "source"]
"""What the splits keep together, or `source` if the user's own column decided them."""

_TOUCHING = 0.005  # Seconds by which neighbouring pieces may overlap through rounding.


def digest(utterances: pd.DataFrame) -> pd.DataFrame:
    """What these rules need of a batch: under 100 bytes an utterance, since all are kept."""
    hashes = {
        name: pd.util.hash_pandas_object(utterances[name], index=False)
        .astype("UInt64")
        .where(utterances[name].fillna("") != "")
        for name in ("text", "audio", "speaker")
    }
    return utterances[["utterance_id", "status", "split", "offset", "duration"]].assign(**hashes)


def corpus_rules(limits: ValidateSettings, basis: SplitBasis) -> Iterator[Rule]:
    corpus, splits = Rows("corpus"), Rows("splits")
    yield Rows("utterances").expect(
        "`utterance_id` is unique", "expect_column_values_to_be_unique", column="utterance_id"
    )
    yield splits.showing("split", "overlaps").absent(
        "No stretch of a recording is in two splits", "overlaps"
    )
    if basis != "utterance":
        yield _apart(splits.warning(basis == "source"), "recording")
    yield _apart(splits.warning(basis in ("speaker", "source")), "text")
    if basis == "speaker":
        yield _apart(splits, "speaker")
    yield _limit(corpus, "Some utterance is not rejected", "kept", min_value=1)
    for status, share in (("rejected", limits.max_rejected), ("flagged", limits.max_flagged)):
        if share is not None:
            description = f"The share of {status} utterances is at most {share:g}"
            yield _limit(corpus, description, status, max_value=share)
    if (hours := limits.min_hours) is not None:
        yield _limit(corpus, f"The usable hours are at least {hours:g}", "hours", min_value=hours)


def relate_corpus(digests: pd.DataFrame) -> Batch:
    status = digests["status"]
    totals = {
        "kept": (status != "rejected").sum(),
        "rejected": (status == "rejected").sum() / max(len(status), 1),
        "flagged": (status == "flagged").sum() / max(len(status), 1),
        "hours": digests.loc[status == "ok", "duration"].sum() / SECONDS_PER_HOUR,
    }
    dealt = digests[(status != "rejected") & digests["split"].notna()]
    splits = dealt[["utterance_id", "split"]].assign(
        overlaps=_overlaps(dealt),
        same_recording_as=_first_elsewhere(dealt, "audio"),
        same_text_as=_first_elsewhere(dealt, "text"),
        same_speaker_as=_first_elsewhere(dealt, "speaker"),
    )
    ids = digests[["utterance_id"]]
    return {"utterances": ids, "splits": splits, "corpus": pd.DataFrame([totals])}


def _apart(splits: Rows, what: str) -> Rule:
    column = f"same_{what}_as"
    return splits.showing("split", column).absent(f"No {what} is in two splits", column)


def _limit(corpus: Rows, description: str, column: str, **bounds: float) -> Rule:
    return corpus.expect(description, "expect_column_max_to_be_between", column=column, **bounds)


def _first_elsewhere(rows: pd.DataFrame, column: str) -> pd.Series:
    """The first utterance with the same value, if that is in another split."""
    rows = rows[rows[column].notna()]
    first = rows.groupby(column)[["utterance_id", "split"]].transform("first")
    return first["utterance_id"].where(first["split"] != rows["split"])


def _overlaps(rows: pd.DataFrame) -> pd.Series:
    """An utterance of another split that is still running when this one starts."""
    rows = rows[rows["audio"].notna()].dropna(subset=["offset", "duration"])
    rows = rows[rows.groupby("audio")["split"].transform("nunique") > 1]
    found = {}
    for _, pieces in rows.sort_values("offset", kind="stable").groupby("audio"):
        reach: dict[str, tuple[float, str]] = {}  # By split: the latest end so far, and whose.
        columns = (pieces[name] for name in ("utterance_id", "split", "offset", "duration"))
        for label, name, split, start, duration in zip(pieces.index, *columns, strict=True):
            for other, (end, owner) in reach.items():
                if other != split and end > start + _TOUCHING:
                    found[label] = owner
            reach[split] = max(reach.get(split, (0.0, "")), (start + duration, str(name)))
    return pd.Series(found, dtype=object)
