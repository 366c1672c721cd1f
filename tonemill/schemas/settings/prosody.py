"""How tones are checked and breaks labelled."""

from typing import Annotated

from msgspec import Meta

from tonemill.schemas.settings.section import Section


class ProsodySettings(Section, frozen=True):
    choose_tones: Annotated[
        bool, Meta(description="Whether a contour may choose among the tones that the text allows.")
    ] = True
