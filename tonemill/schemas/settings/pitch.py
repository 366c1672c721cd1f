"""How pitch is tracked and repaired."""

from typing import Annotated

from msgspec import Meta

from tonemill.schemas.settings.section import Section


class PitchSettings(Section, frozen=True):
    repair: Annotated[
        bool, Meta(description="Whether to repair the track. If not, measurements use `f0_raw`.")
    ] = True
