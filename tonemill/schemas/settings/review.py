"""What validation demands, and what the report shows."""

from typing import Annotated, Any, Literal

from msgspec import Meta, field

from tonemill.schemas.settings.section import Section

Cell = str | bool | int | float
Share = Annotated[float, Meta(ge=0, le=1)]


class UserExpectation(Section, frozen=True, omit_defaults=True):
    """One of Great Expectations' expectations, by its `type` and `kwargs`, on one table."""

    table: Literal["utterances", "words", "syllables", "phones", "pitch", "findings"]
    type: str
    kwargs: dict[str, Any] = field(default_factory=dict)
    where: dict[str, Cell | list[Cell]] = field(default_factory=dict)
    """Only rows in which each of these columns has this value, or one of these values."""
    severity: Literal["error", "warning"] = "error"
    description: str | None = None


class ValidateSettings(Section, frozen=True):
    max_rejected: Annotated[
        Share | None, Meta(description="The largest share of rejected utterances, from 0 to 1.")
    ] = None
    max_flagged: Annotated[
        Share | None, Meta(description="The largest share of flagged utterances, from 0 to 1.")
    ] = None
    min_hours: Annotated[
        Annotated[float, Meta(ge=0)] | None,
        Meta(description="The fewest hours of `ok` speech."),
    ] = None
    expectations: Annotated[
        tuple[UserExpectation, ...],
        Meta(description="Expectations of your own, each with a `table`, `type` and `kwargs`."),
    ] = ()


class ReportSettings(Section, frozen=True):
    clips: Annotated[
        int,
        Meta(ge=0, description="How many utterances can be played: the worst, then a sample."),
    ] = 100
