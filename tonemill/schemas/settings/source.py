"""How the source is read and its audio decoded."""

from typing import Annotated

from msgspec import Meta

from tonemill.schemas.settings.section import Section


class IngestSettings(Section, frozen=True):
    source: Annotated[str, Meta(description="The source, from the project's folder.")] = ""
    lang: Annotated[str, Meta(description="The language of rows that name none.")] = ""
    encoding: Annotated[
        str | None, Meta(description="The encoding of text files, if detection fails.")
    ] = None
    tiers: Annotated[
        str | None,
        Meta(description="The TextGrid or ELAN tiers that hold transcripts, with commas between."),
    ] = None
    shard_size: Annotated[
        int, Meta(ge=1, description="The most input rows that one task handles.")
    ] = 100


class AcousticsSettings(Section, frozen=True):
    channel: Annotated[
        Annotated[int, Meta(ge=1)] | None,
        Meta(description="The channel to use, from 1. By default all are mixed."),
    ] = None
    raw_rate: Annotated[
        Annotated[int, Meta(ge=4_000, le=768_000)] | None,
        Meta(description="The sample rate in Hz of .pcm, .raw and .vat files."),
    ] = None
