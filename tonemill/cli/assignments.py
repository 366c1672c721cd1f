"""The `--set KEY=VALUE` option of the commands that take settings."""

import click


def parse_assignments(_: click.Context, __: click.Parameter, pairs: list[str]) -> dict[str, object]:
    """Values stay text for the settings to convert, except YAML's lists, maps and `null`."""
    import yaml

    settings: dict[str, object] = {}
    for pair in pairs:
        key, equals, value = (part.strip() for part in pair.partition("="))
        if not equals:
            raise click.BadParameter(f"{pair!r} is not KEY=VALUE, as in acoustics.channel=2.")
        structured = value in ("", "null") or value.startswith(("[", "{"))
        try:
            settings[key] = yaml.safe_load(value) if structured else value
        except yaml.YAMLError:
            raise click.BadParameter(f"{value!r} is not a YAML list or map.") from None
    return settings
