"""The base of each stage's settings."""

from msgspec import Struct


class Section(Struct, frozen=True, forbid_unknown_fields=True):
    """A section of `params.yaml`.

    Each field is `Annotated` with a `msgspec.Meta` that holds its limits and its description,
    from which `docs/settings.md` is generated.
    """
