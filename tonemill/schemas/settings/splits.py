"""How utterances are dealt into train, dev and test."""

from tonemill.schemas.settings.section import Section


class SplitSettings(Section, frozen=True):
    pass
