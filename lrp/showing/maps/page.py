"""The page of one plan."""

from pathlib import Path

from lrp.model.instance import Instance
from lrp.model.verify import Verdict
from lrp.showing.maps.map_data import places_of, plan_of
from lrp.showing.pages.page import render_page


def render_map(instance: Instance, verdict: Verdict, tiles: str | None) -> str:
    """The HTML page of a verified plan. `tiles` is the address of a map to put behind it."""
    return render_page(
        Path(__file__).with_name("plan.html"),
        title=instance.name or "plan",
        places=places_of(instance, tiles),
        plans=[plan_of(instance, verdict)],
    )
