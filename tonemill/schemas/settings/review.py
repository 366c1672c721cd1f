"""What validation demands, and what the report shows."""

from tonemill.schemas.settings.section import Section


class ValidateSettings(Section, frozen=True):
    pass


class ReportSettings(Section, frozen=True):
    pass
