"""How transcripts are read."""

from typing import Annotated, Literal

from msgspec import Meta

from tonemill.schemas.settings.section import Section


class NormalizeSettings(Section, frozen=True):
    lexicons: Annotated[
        tuple[str, ...], Meta(description="The user's lexicon sheets; a later one wins.")
    ] = ()
    given_tones: Annotated[
        Literal["citation", "spoken"],
        Meta(description="Whether a given romanization has citation tones or spoken ones."),
    ] = "citation"
    mandarin_spans: Annotated[
        bool, Meta(description="Whether text between 《 and 》 is spoken in Mandarin.")
    ] = False
