"""How pitch is tracked and repaired."""

from tonemill.schemas.settings.section import Section


class PitchSettings(Section, frozen=True):
    pass
