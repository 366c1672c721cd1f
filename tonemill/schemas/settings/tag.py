"""How words, tags and readings are chosen."""

from typing import Annotated

from msgspec import Meta

from tonemill.schemas.settings.section import Section


class TagSettings(Section, frozen=True):
    models: Annotated[
        str | None, Meta(description="A folder from `tonemill train`, in place of the built-in.")
    ] = None
