"""A rule, and what came of checking it. Neither needs Great Expectations to be imported."""

from typing import Any, Literal, Self

from msgspec import Struct
from msgspec.structs import replace

MAX_EXAMPLES = 20

Example = dict[str, str | int | float | bool | None]


class Rule(Struct, frozen=True, omit_defaults=True):
    """An expectation of Great Expectations, on the rows of `table` that `where` selects."""

    table: str
    description: str
    type: str
    kwargs: dict[str, Any] = {}
    where: dict[str, Any] = {}
    severity: Literal["error", "warning"] = "error"
    show: tuple[str, ...] = ()
    """The columns that explain a failing row. By default, those that are checked."""

    @property
    def columns(self) -> list[str]:
        """The columns that the expectation names."""
        single = (self.kwargs.get(key) for key in ("column", "column_A", "column_B"))
        listed = self.kwargs.get("column_list")
        names = (*single, *(listed if isinstance(listed, list) else ()))
        return [name for name in names if isinstance(name, str)]


class Outcome(Struct, frozen=True, omit_defaults=True):
    rule: Rule
    checked: int = 0
    unexpected: int = 0
    examples: tuple[Example, ...] = ()
    """The first failing rows."""
    problem: str | None = None
    """Why the rule failed, where no single row is to blame."""

    def __add__(self, later: Self) -> Self:
        return replace(
            self,
            checked=self.checked + later.checked,
            unexpected=self.unexpected + later.unexpected,
            examples=(*self.examples, *later.examples)[:MAX_EXAMPLES],
            problem=self.problem or later.problem,
        )

    @property
    def verdict(self) -> Literal["passed", "warning", "failed"]:
        if self.problem is None and self._enough_rows_pass():
            return "passed"
        return "failed" if self.rule.severity == "error" else "warning"

    @property
    def cause(self) -> str:
        return self.problem or f"{self.unexpected:,} of {self.checked:,} rows fail"

    def describe(self) -> str:
        """One line on an expectation that was not met."""
        first = f", such as {describe_row(self.examples[0])}" if self.examples else ""
        return f"{self.rule.table}: {self.rule.description}: {self.cause}{first}"

    def _enough_rows_pass(self) -> bool:
        # `mostly` is a share of the whole table, so no one batch can judge it.
        mostly = float(self.rule.kwargs.get("mostly", 1))
        return not self.unexpected or (self.checked - self.unexpected) / self.checked >= mostly


def describe_row(row: Example) -> str:
    return " ".join(f"{name}={'null' if v is None else repr(v)}" for name, v in row.items())
