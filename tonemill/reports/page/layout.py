"""What the report and the baselines' pages share: a layout, macros and filters."""

import re
from base64 import b64encode
from importlib.resources import files

import jinja2
from markupsafe import Markup

from tonemill.reports import wording

_STATIC = files(__package__) / "static"
_CODE = re.compile(r"(`[^`]+`|(?<= )--[a-z][a-z-]+)")


def render(package: str, template: str, *, title: str, version: str, **values: object) -> str:
    """Fill a template from the `templates` folder of `package`, which may use those of this one."""
    environment = jinja2.Environment(
        loader=jinja2.ChoiceLoader([jinja2.PackageLoader(name) for name in (package, __package__)]),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    filters = (wording.duration, wording.number, wording.counted, wording.percent, prose)
    environment.filters.update({function.__name__: function for function in filters})
    environment.globals.update(static=_static, font=_font)
    return environment.get_template(template).render(title=title, version=version, **values)


def prose(text: str) -> Markup:
    """Escaped text, with flags and what stands between backticks set as code."""
    pieces = _CODE.split(text)
    code = Markup("<code>{}</code>")
    return Markup().join(code.format(p.strip("`")) if i % 2 else p for i, p in enumerate(pieces))


def _static(name: str) -> Markup:
    """Styles and scripts go inside the page, so that it can be mailed alone."""
    return Markup((_STATIC / name).read_text(encoding="utf-8"))


def _font() -> str:
    return b64encode((_STATIC / "rare-han.woff").read_bytes()).decode()
