"""Short names for the expectations that the built-in rules are made of."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any, Literal, Self

from tonemill.reports.validation.outcome import Rule


@dataclass(frozen=True)
class Rows:
    """Some rows of a table, of which things can be expected."""

    table: str
    selection: dict[str, Any] = field(default_factory=dict)
    severity: Literal["error", "warning"] = "error"
    show: tuple[str, ...] = ()

    def where(self, **selection: object) -> Self:
        return replace(self, selection=selection)

    def showing(self, *columns: str) -> Self:
        return replace(self, show=columns)

    def warning(self, lenient: bool = True) -> Self:
        return replace(self, severity="warning" if lenient else "error")

    def expect(self, description: str, kind: str, **kwargs: object) -> Rule:
        given = {name: value for name, value in kwargs.items() if value is not None}
        return Rule(self.table, description, kind, given, self.selection, self.severity, self.show)

    def present(self, description: str, column: str) -> Rule:
        return self.expect(description, "expect_column_values_to_not_be_null", column=column)

    def absent(self, description: str, column: str) -> Rule:
        return self.expect(description, "expect_column_values_to_be_null", column=column)

    def among(self, description: str, column: str, values: Iterable[object]) -> Rule:
        kind = "expect_column_values_to_be_in_set"
        return self.expect(description, kind, column=column, value_set=list(values))

    def true(self, description: str, column: str) -> Rule:
        return self.among(description, column, [True])

    def between(
        self, description: str, column: str, low: float | None, high: float | None = None
    ) -> Rule:
        kind = "expect_column_values_to_be_between"
        return self.expect(description, kind, column=column, min_value=low, max_value=high)

    def equal(self, description: str, column: str, other: str) -> Rule:
        kind = "expect_column_pair_values_to_be_equal"
        return self.expect(description, kind, column_A=column, column_B=other)

    def above(self, description: str, column: str, other: str, *, or_equal: bool = False) -> Rule:
        return self.expect(
            description,
            "expect_column_pair_values_a_to_be_greater_than_b",
            column_A=column,
            column_B=other,
            or_equal=or_equal,
            ignore_row_if="either_value_is_missing",
        )
