"""How the aligner is trained and applied."""

from typing import Annotated

from msgspec import Meta

from tonemill.schemas.settings.section import Section


class TrainSettings(Section, frozen=True):
    aligner: Annotated[
        str | None, Meta(description="Another project's `models/aligner`, to start from.")
    ] = None


class AlignSettings(Section, frozen=True):
    choose_readings: Annotated[
        bool, Meta(description="Whether the audio may choose among a word's readings.")
    ] = True
