"""A project's settings: the contents of `params.yaml`, a section for each stage."""

from collections.abc import Mapping
from typing import Any, get_args, get_type_hints

import msgspec

from tonemill.schemas.errors import UsageError, unknown_choice
from tonemill.schemas.settings.alignment import AlignSettings, TrainSettings
from tonemill.schemas.settings.normalize import NormalizeSettings
from tonemill.schemas.settings.pitch import PitchSettings
from tonemill.schemas.settings.prosody import ProsodySettings
from tonemill.schemas.settings.review import ReportSettings, ValidateSettings
from tonemill.schemas.settings.section import Section
from tonemill.schemas.settings.source import AcousticsSettings, IngestSettings
from tonemill.schemas.settings.splits import SplitSettings
from tonemill.schemas.settings.tag import TagSettings


class Settings(Section, frozen=True):
    ingest: IngestSettings = IngestSettings()
    acoustics: AcousticsSettings = AcousticsSettings()
    normalize: NormalizeSettings = NormalizeSettings()
    tag: TagSettings = TagSettings()
    train: TrainSettings = TrainSettings()
    align: AlignSettings = AlignSettings()
    pitch: PitchSettings = PitchSettings()
    prosody: ProsodySettings = ProsodySettings()
    split: SplitSettings = SplitSettings()
    validate: ValidateSettings = ValidateSettings()
    report: ReportSettings = ReportSettings()

    def as_sections(self) -> dict[str, dict[str, Any]]:
        """Plain dicts and lists, as YAML holds them."""
        return msgspec.json.decode(msgspec.json.encode(self), type=dict[str, dict[str, Any]])

    def changed(self, changes: Mapping[str, object]) -> "Settings":
        """A copy with values such as `{"acoustics.channel": 2}`. Numbers may be given as text."""
        settings = self
        for key, value in changes.items():
            sections = settings.as_sections()
            section, _, name = key.partition(".")
            if name not in sections.get(section, {}):
                raise _unknown_setting(key)
            sections[section][name] = value
            try:
                settings = msgspec.convert(sections, Settings, strict=False)
            except msgspec.ValidationError as error:
                cause = str(error).partition(" - at `$")[0]
                raise UsageError(
                    f"The setting {key} cannot be {value!r}: {cause}.\n{key}: {meanings()[key]}"
                ) from None
        return settings


def meanings() -> dict[str, str]:
    """What each setting is for, by its `section.name`."""
    return {
        f"{section}.{name}": get_args(hint)[1].description
        for section, kind in get_type_hints(Settings).items()
        for name, hint in get_type_hints(kind, include_extras=True).items()
    }


def _unknown_setting(key: str) -> UsageError:
    keys = list(meanings())
    nearby = [known for known in keys if known.partition(".")[0] == key.partition(".")[0]]
    return unknown_choice("setting", key, nearby or keys)
