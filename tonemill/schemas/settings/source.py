"""How the source is read and its audio decoded."""

from typing import Annotated

from msgspec import Meta

from tonemill.schemas.settings.section import Section


class IngestSettings(Section, frozen=True):
    source: Annotated[str, Meta(description="The source, from the project's folder.")] = ""
    first_built_in: Annotated[
        str | None,
        Meta(description="Where paths start from if the project has moved without its source."),
    ] = None
    lang: Annotated[str, Meta(description="The language of rows that name none.")] = ""
    encoding: Annotated[
        str | None, Meta(description="The encoding of text files, if detection fails.")
    ] = None
    shard_size: Annotated[
        int, Meta(ge=1, description="The most input rows that one task handles.")
    ] = 100


class AcousticsSettings(Section, frozen=True):
    channel: Annotated[
        Annotated[int, Meta(ge=1)] | None,
        Meta(description="The channel to use, from 1. By default all are mixed."),
    ] = None
