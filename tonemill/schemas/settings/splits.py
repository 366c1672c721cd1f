"""How utterances are dealt into train, dev and test."""

from typing import Annotated, Literal

from msgspec import Meta

from tonemill.schemas.settings.section import Section


class SplitSettings(Section, frozen=True):
    by: Annotated[
        Literal["recording", "utterance", "speaker"],
        Meta(
            description="What stays in one split: a `recording`, an `utterance` (so that a long "
            "recording may be divided), or a `speaker`."
        ),
    ] = "recording"
    dev: Annotated[float, Meta(ge=0, le=0.5, description="The share that goes to dev.")] = 0.05
    test: Annotated[float, Meta(ge=0, le=0.5, description="The share that goes to test.")] = 0.05
