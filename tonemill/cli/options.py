"""The arguments and options that several commands share."""

from pathlib import Path

import click

from tonemill.lexicons.languages import LANGUAGES

PATH = click.Path(path_type=Path)
EXISTING = click.Path(exists=True, path_type=Path)
INPUT_FILE = click.Path(exists=True, dir_okay=False, path_type=Path)
OUTPUT_FILE = click.Path(dir_okay=False, path_type=Path)

TEXT_LANGUAGES = ", ".join(code for code in LANGUAGES if code != "phones")


def _parse_settings(_: click.Context, __: click.Parameter, pairs: list[str]) -> dict[str, object]:
    """Values stay text for the settings to convert, except YAML's lists, maps and `null`."""
    import yaml

    changes: dict[str, object] = {}
    for pair in pairs:
        key, equals, value = (part.strip() for part in pair.partition("="))
        if not equals:
            raise click.BadParameter(f"{pair!r} is not KEY=VALUE, as in acoustics.channel=2.")
        structured = value in ("", "null") or value.startswith(("[", "{"))
        try:
            changes[key] = yaml.safe_load(value) if structured else value
        except yaml.YAMLError:
            raise click.BadParameter(f"{value!r} is not a YAML list or map.") from None
    return changes


project = click.argument("folder", metavar="DIR", type=PATH)
text_file = click.argument(
    "file", default="-", type=click.Path(dir_okay=False, allow_dash=True, path_type=Path)
)
lang = click.option("--lang", required=True, metavar="LANG", help=f"One of {TEXT_LANGUAGES}.")
lexicons = click.option(
    "--lexicon",
    "lexicons",
    type=INPUT_FILE,
    multiple=True,
    help="A sheet with the columns `word` and `reading`. May be repeated; a later one wins.",
)
encoding = click.option(
    "--encoding", metavar="NAME", help="The input's encoding, such as cp950, if it is not detected."
)
settings = click.option(
    "--set",
    "settings",
    metavar="KEY=VALUE",
    multiple=True,
    callback=_parse_settings,
    help="Change a setting, as in acoustics.channel=2. May be repeated.",
)
