"""The page that a baseline writes, in the report's style."""

from importlib.resources import files

import jinja2
from markupsafe import Markup

import tonemill
from tonemill.reports.page import wording

_REPORT = "tonemill.reports.page"


def render_page(package: str, template: str, *, title: str, **values: object) -> str:
    """Fill a template from the `templates` folder of `package`.

    It extends `layout.html`, and gives the blocks `links`, `main` and, if it likes, `style`.
    """
    environment = jinja2.Environment(
        loader=jinja2.ChoiceLoader([*map(jinja2.PackageLoader, (package, "tonemill.baselines"))]),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    filters = (wording.duration, wording.number, wording.counted, wording.percent)
    environment.filters.update({function.__name__: function for function in filters})
    stylesheet = Markup((files(_REPORT) / "static" / "page.css").read_text(encoding="utf-8"))
    return environment.get_template(template).render(
        title=title, version=tonemill.__version__, stylesheet=stylesheet, **values
    )
