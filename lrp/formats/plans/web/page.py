"""Fills the templates of pages. Jinja escapes every value, so a user's ids stay text."""

from pathlib import Path
from typing import Any

import jinja2

from lrp.formats.plans.web.map_data import places_of, plan_of
from lrp.model.instance import Instance
from lrp.model.verify import Verdict


def render_page(template: Path, **values: Any) -> str:
    """The template may extend base.html, which has the styles and the scripts of the map."""
    loader = jinja2.FileSystemLoader([template.parent, Path(__file__).parent])
    environment = jinja2.Environment(
        loader=loader, autoescape=True, undefined=jinja2.StrictUndefined
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    return environment.get_template(template.name).render(values)


def render_map(instance: Instance, verdict: Verdict, tiles: str | None) -> str:
    """`tiles` is the address of a map to put behind the plan."""
    return render_page(
        Path(__file__).with_name("plan.html"),
        title=instance.name or "plan",
        places=places_of(instance, tiles),
        plans=[plan_of(instance, verdict)],
    )
