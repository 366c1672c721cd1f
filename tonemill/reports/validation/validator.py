"""Checking a corpus in batches, and adding up what the batches found."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Self

import pandas as pd
from msgspec.structs import replace

from tonemill.reports.validation import engine, storage
from tonemill.reports.validation.corpus_rules import SplitBasis, corpus_rules, digest, relate_corpus
from tonemill.reports.validation.outcome import Outcome, Rule
from tonemill.reports.validation.relations import relate
from tonemill.reports.validation.rules import row_rules
from tonemill.schemas.settings.review import UserExpectation, ValidateSettings


@dataclass(frozen=True)
class BatchResult:
    outcomes: list[Outcome]
    digests: pd.DataFrame
    kept: list[pd.DataFrame]
    """For each of the user's rules that needs a whole table, the columns that it names."""

    @classmethod
    def total(cls, results: Iterable[Self]) -> Self:
        """As if the batches had been one."""
        outcomes: list[Outcome] = []
        digests, kept = [], []
        for result in results:
            pairs = zip(outcomes, result.outcomes, strict=True)
            outcomes = [total + more for total, more in pairs] if outcomes else result.outcomes
            digests.append(result.digests)
            kept.append(result.kept)
        tables = [pd.concat(pieces) for pieces in zip(*kept, strict=True)]
        return cls(outcomes, pd.concat(digests, ignore_index=True), tables)


class Validator:
    """Give `check_batch` every part once, in any process, and `conclude` the results' total."""

    def __init__(self, settings: ValidateSettings, basis: SplitBasis) -> None:
        self._corpus_rules = list(corpus_rules(settings, basis))
        rules = [_as_rule(expectation) for expectation in settings.expectations]
        judged = [Outcome(rule, problem=engine.flaw(rule)) for rule in rules]
        self._flawed = [outcome for outcome in judged if outcome.problem]
        sound = [outcome.rule for outcome in judged if not outcome.problem]
        self._rowwise = [rule for rule in sound if engine.is_rowwise(rule)]
        self._whole = [rule for rule in sound if not engine.is_rowwise(rule)]

    def check_batch(self, parts: Iterable[Sequence[storage.File]]) -> BatchResult:
        files, tables = storage.inspect(parts)
        outcomes = [
            *engine.check(files, storage.RULES),
            *engine.check(relate(tables), row_rules()),
            *engine.check(tables, self._rowwise),
        ]
        kept = [_needed_by(rule, tables[rule.table]) for rule in self._whole]
        return BatchResult(outcomes, digest(tables["utterances"]), kept)

    def conclude(self, total: BatchResult) -> list[Outcome]:
        outcomes = total.outcomes + engine.check(relate_corpus(total.digests), self._corpus_rules)
        for rule, table in zip(self._whole, total.kept, strict=True):
            outcomes += engine.check({rule.table: table}, [rule])
        return outcomes + self._flawed


def _as_rule(given: UserExpectation) -> Rule:
    arguments = ", ".join(f"{name}={value!r}" for name, value in given.kwargs.items())
    description = given.description or f"{given.type}({arguments})"
    rule = Rule(given.table, description, given.type, given.kwargs, given.where, given.severity)
    # Indices alone would not tell which word or syllable fails.
    named = given.table in ("words", "syllables")
    return replace(rule, show=("text", *rule.columns)) if named else rule


def _needed_by(rule: Rule, table: pd.DataFrame) -> pd.DataFrame:
    if rule.type == "expect_column_to_exist" or not (rule.columns or "row_count" in rule.type):
        return table.head(0).copy()  # It is about the names of the columns.
    columns = ("utterance_id", *rule.show, *rule.columns, *rule.where)
    return table.filter(list(dict.fromkeys(columns)))
