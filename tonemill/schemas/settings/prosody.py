"""How tones are checked and breaks labelled."""

from tonemill.schemas.settings.section import Section


class ProsodySettings(Section, frozen=True):
    pass
