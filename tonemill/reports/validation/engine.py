"""Running rules as Great Expectations suites. Nothing else imports that slow library."""

import json
import logging
import os
import warnings
from collections.abc import Mapping, Sequence
from difflib import get_close_matches
from functools import cache
from itertools import groupby
from typing import Any

import pandas as pd

from tonemill.reports.batch import Batch
from tonemill.reports.validation.outcome import MAX_EXAMPLES, Example, Outcome, Rule

# Expectations with these words in their names compare a row with other rows.
_ACROSS_ROWS = ("to_be_unique", "increasing", "decreasing", "z_score", "outlier")
_ROW_KEYS = ("utterance_id", "word_index", "syllable_index", "phone_index", "time")
_WITH_COUNTS = {"result_format": "BASIC"}
_WITH_ROWS = {"result_format": "SUMMARY", "partial_unexpected_count": MAX_EXAMPLES}


def check(tables: Batch, rules: Sequence[Rule]) -> list[Outcome]:
    """An outcome for each rule, in order. Neighbours on the same rows run as one suite."""
    suites = groupby(rules, lambda rule: (rule.table, rule.where))
    return [
        outcome
        for (table, where), suite in suites
        for outcome in _run_suite(tables[table], where, list(suite))
    ]


def flaw(rule: Rule) -> str | None:
    """Why Great Expectations cannot run this rule, if it cannot."""
    if rule.type not in _catalogue():
        nearest = get_close_matches(rule.type, _catalogue(), n=1)
        guess = f"; did you mean {nearest[0]}?" if nearest else ""
        return f"Great Expectations has no {rule.type!r}{guess}"
    if "row_condition" in rule.kwargs:
        return "choose rows with `where`, not `row_condition`"
    if "$PARAMETER" in str(rule.kwargs):
        return "give the value itself, not a `$PARAMETER`"
    try:
        _expectation(rule)
    except Exception as error:  # Its validators raise errors of many unrelated classes.
        return f"its kwargs are wrong: {' '.join(str(error).split())}"
    return None


def is_rowwise(rule: Rule) -> bool:
    """Whether each row passes or fails alone, so that the table can be checked in batches."""
    by_row = getattr(_catalogue()[rule.type], "map_metric", None) is not None
    return by_row and not any(word in rule.type for word in _ACROSS_ROWS)


def _run_suite(frame: pd.DataFrame, where: Mapping[str, Any], rules: list[Rule]) -> list[Outcome]:
    if frame.empty and all(map(is_rowwise, rules)):
        return [Outcome(rule) for rule in rules]  # Nor has such a batch the source's own columns.
    outcomes = [Outcome(rule, problem=_missing_column(frame, rule)) for rule in rules]
    runnable = {i: rule for i, rule in enumerate(rules) if outcomes[i].problem is None}
    if not runnable:
        return outcomes
    frame = _selected(frame, where)
    # Listing the failing rows doubles the cost of a rule, so only those that fail are asked to.
    results = _validate(frame, runnable, _WITH_COUNTS)
    if failing := {i: runnable[i] for i in runnable if results[i].result.get("unexpected_count")}:
        results |= _validate(frame, failing, _WITH_ROWS)
    for number, rule in runnable.items():
        outcomes[number] = _outcome(rule, results[number], frame)
    return outcomes


def _selected(frame: pd.DataFrame, where: Mapping[str, Any]) -> pd.DataFrame:
    for column, wanted in where.items():
        values = wanted if isinstance(wanted, list) else [wanted]
        # YAML reads `tone: 7` as a number, where the tables hold text.
        frame = frame[frame[column].isin([*values, *map(str, values)])]
    return frame.reset_index(drop=True)


def _validate(
    frame: pd.DataFrame, rules: Mapping[int, Rule], result_format: Mapping[str, object]
) -> dict[int, Any]:
    """The library's result for each rule, under the rule's number."""
    if all(map(is_rowwise, rules.values())):  # The library hashes every column that it is given.
        frame = frame[sorted({column for rule in rules.values() for column in rule.columns})]
    expectations = [_expectation(rule, number) for number, rule in rules.items()]
    suite = _library().ExpectationSuite("tonemill", expectations)
    with warnings.catch_warnings(action="ignore"):
        batch = _batch_definition().get_batch({"dataframe": frame})
        results = batch.validate(suite, result_format=result_format).results
    return {result.expectation_config.meta["number"]: result for result in results}


def _missing_column(frame: pd.DataFrame, rule: Rule) -> str | None:
    missing = [name for name in (*rule.columns, *rule.where) if name not in frame]
    return f"there is no column {missing[0]!r}" if missing else None


def _outcome(rule: Rule, result: Any, frame: pd.DataFrame) -> Outcome:
    found = result.result
    if "unexpected_count" in found:
        checked = found["element_count"] - (found.get("missing_count") or 0)
        failing = frame.loc[found.get("partial_unexpected_index_list") or []]
        return Outcome(rule, int(checked), int(found["unexpected_count"]), _examples(rule, failing))
    if result.success:
        return Outcome(rule, len(frame))
    if "observed_value" in found:
        value = found["observed_value"]
        shown = f"{value:.6g}" if isinstance(value, float) else str(value)[:200]
        return Outcome(rule, len(frame), problem=f"found {shown}")
    return Outcome(rule, problem=_error_message(result.exception_info))


def _error_message(info: Mapping[str, Any]) -> str:
    # An error in a metric is filed under that metric's id.
    reports = [info] if "exception_message" in info else info.values()
    message = next((m for report in reports if (m := report["exception_message"])), None)
    return f"it cannot be checked: {' '.join(message.split())}" if message else "it does not hold"


def _examples(rule: Rule, failing: pd.DataFrame) -> tuple[Example, ...]:
    if failing.empty:
        return ()
    keys = (key for key in _ROW_KEYS if key in failing)
    rows = failing[list(dict.fromkeys((*keys, *(rule.show or rule.columns))))].convert_dtypes()
    return tuple(json.loads(rows.to_json(orient="records", double_precision=6)))


def _expectation(rule: Rule, number: int = 0) -> Any:
    ours = {"meta": {"number": number}, "catch_exceptions": True}
    return _catalogue()[rule.type](**(rule.kwargs | ours))


@cache
def _library() -> Any:
    os.environ["GX_ANALYTICS_ENABLED"] = "false"
    logging.getLogger("great_expectations").setLevel(logging.CRITICAL)
    with warnings.catch_warnings(action="ignore"):
        import great_expectations

    return great_expectations


@cache
def _catalogue() -> dict[str, Any]:
    """The classes of the expectations on a table's rows, by name."""
    classes = vars(_library().expectations).values()
    named = {getattr(kind, "expectation_type", ""): kind for kind in classes}
    return {n: kind for n, kind in named.items() if n.startswith("expect_") and "query" not in n}


@cache
def _batch_definition() -> Any:
    library = _library()
    from great_expectations.data_context.types import base

    config = base.DataContextConfig(
        store_backend_defaults=base.InMemoryStoreBackendDefaults(),
        progress_bars=base.ProgressBarsConfig(globally=False),
        analytics_enabled=False,
    )
    context = library.get_context(project_config=config, mode="ephemeral")
    asset = context.data_sources.add_pandas("tonemill").add_dataframe_asset("tables")
    return asset.add_batch_definition_whole_dataframe("batch")
