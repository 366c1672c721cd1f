"""Columns that put what other rows and tables say beside each row, for the rules to compare."""

import pandas as pd

from tonemill.annotators.pitch.units import FRAME_STEP
from tonemill.reports.batch import KEY, Batch
from tonemill.reports.validation.legality import with_legality
from tonemill.schemas.tables import UTTERANCES


def relate(tables: Batch) -> Batch:
    utterances = _utterances(tables)
    owners = utterances.drop_duplicates(KEY).set_index(KEY)
    owners = pd.DataFrame(
        {
            "owner": range(len(owners)),  # Numbers are checked many times faster than ids.
            "utterance_duration": owners["duration"],
            "text_length": owners["text_raw"].str.len(),
            "aligned": owners["phones"] > 0,
        }
    )
    joined = {
        name: frame.join(owners, on=KEY) for name, frame in tables.items() if name != "utterances"
    }
    return {
        "utterances": utterances,
        "words": _words(joined["words"], tables["syllables"]),
        "syllables": _syllables(joined["syllables"], tables),
        "phones": _phones(joined["phones"], tables["syllables"]),
        "pitch": _pitch(joined["pitch"]),
        "findings": joined["findings"].assign(about_utterance=lambda rows: rows[KEY].notna()),
    }


def _utterances(tables: Batch) -> pd.DataFrame:
    rows, findings = tables["utterances"].filter(UTTERANCES.names), tables["findings"]

    def count(table: str) -> pd.Series:
        return rows[KEY].map(tables[table][KEY].value_counts()).fillna(0).astype(int)

    def has(severity: str) -> pd.Series:
        return rows[KEY].isin(findings.loc[findings["severity"] == severity, KEY])

    by_findings = pd.Series("ok", rows.index).mask(has("warning"), "flagged")
    kept = rows["status"] != "rejected"
    return rows.assign(
        status_by_findings=by_findings.mask(has("error"), "rejected"),
        kept=kept,
        spoken=kept & rows["audio"].notna(),
        words=count("words"),
        phones=count("phones"),
        frames=count("pitch"),
        untracked=rows["duration"] - count("pitch") * FRAME_STEP,
    )


def _words(rows: pd.DataFrame, syllables: pd.DataFrame) -> pd.DataFrame:
    rows = _with_span(rows, syllables, "word_index", "syllables")
    spelled = _joined(rows, syllables, "word_index", "-" + syllables["reading"].fillna("?"))
    readings = spelled.map(lambda text: None if "-?" in text else text[1:], na_action="ignore")
    return rows.assign(
        position=_position(rows), has_syllable=spelled.notna(), syllables_reading=readings
    )


def _syllables(rows: pd.DataFrame, tables: Batch) -> pd.DataFrame:
    keys = [KEY, "word_index"]
    words = tables["words"].drop_duplicates(keys)[[*keys, "lang"]].assign(has_word=True)
    rows = _with_span(rows, tables["phones"], "syllable_index", "phones").merge(words, "left", keys)
    spelled = _joined(
        rows, tables["phones"], "syllable_index", tables["phones"]["phone"].fillna("")
    )
    letters = rows["initial"] + rows["final"]
    return with_legality(rows).assign(
        letters=letters.where(spelled.notna()),
        phones=spelled.where(letters.notna()),
        position=_position(rows),
        position_by_order=rows.groupby(keys, dropna=False).cumcount(),
        shortest=rows[["initial_duration", "final_duration", "pause_after"]].min(axis=1),
    )


def _phones(rows: pd.DataFrame, syllables: pd.DataFrame) -> pd.DataFrame:
    keys = [KEY, "syllable_index"]
    known = syllables[keys].drop_duplicates().astype({"syllable_index": float})
    rows = rows.merge(known.assign(has_syllable=True), "left", keys)
    previous_end = rows.groupby(KEY)["end"].shift(fill_value=0.0)
    return rows.assign(
        position=_position(rows),
        in_syllable=rows["syllable_index"].notna(),
        previous_end=previous_end,
        gap=rows["start"] - previous_end,
        shortfall=(rows["utterance_duration"] - rows["end"]).mask(rows.duplicated(KEY, "last")),
    )


def _pitch(rows: pd.DataFrame) -> pd.DataFrame:
    return rows.assign(
        step=rows.groupby(KEY)["time"].diff(),
        overrun=rows["time"] - rows["utterance_duration"],
    )


def _position(rows: pd.DataFrame) -> pd.Series:
    return rows.groupby(KEY, dropna=False).cumcount()


def _joined(rows: pd.DataFrame, children: pd.DataFrame, index: str, labels: pd.Series) -> pd.Series:
    """For each row, the labels of its rows on the tier below, run together."""
    joined = labels.astype(object).groupby([children[KEY], children[index]]).sum()
    return rows[[KEY, index]].join(joined.rename("labels"), on=[KEY, index])["labels"]


def _with_span(rows: pd.DataFrame, children: pd.DataFrame, index: str, name: str) -> pd.DataFrame:
    """Add the times that the rows of the tier below cover, and the drift from them in seconds."""
    start, end = f"{name}_start", f"{name}_end"
    spans = children.groupby([KEY, index]).agg(**{start: ("start", "min"), end: ("end", "max")})
    rows = rows.join(spans, on=[KEY, index])
    # A time on one side alone is a drift too, so a missing one counts as -1 s.
    own, below = rows[["start", "end"]].fillna(-1.0), rows[[start, end]].fillna(-1.0)
    return rows.assign(drift=(own - below.to_numpy()).abs().max(axis=1))
