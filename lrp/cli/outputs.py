"""The files that `lrp solve` writes: checks their names first, and writes each on its own."""

import sys
from argparse import Namespace
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from lrp.cli.inputs import inputs_of, would_be_read
from lrp.formats.plans import geojson, smio_solution, stop_lists
from lrp.formats.plans.solution_file import Origin, render_solution
from lrp.formats.saving import check_not_input, check_writable, render_csv, save
from lrp.model.errors import InputError
from lrp.model.instance import Instance
from lrp.model.travel import GREAT_CIRCLE
from lrp.model.verify import Verdict
from lrp.showing.maps import tiles
from lrp.showing.plan_workbook import render_plan_workbook

if TYPE_CHECKING:
    from lrp.solving.execution import Result

_PLANS: dict[str, Callable[[Instance, Verdict], str | bytes]] = {
    ".csv": lambda instance, verdict: render_csv(stop_lists.stops_table(instance, verdict)),
    ".geojson": geojson.render_geojson,
    ".sol": smio_solution.render,
    ".xlsx": render_plan_workbook,
}
_PICTURES = (".png", ".pdf", ".svg", ".html")


class Written(NamedTuple):
    """What came of writing the files."""

    paths: list[Path]
    problems: list[str]  # why each other file was not written


class Outputs:
    """The files that --out and --plot ask for.

    It is made before the search, so that no result is lost to a slip in a file name.
    """

    def __init__(self, arguments: Namespace, instance: Instance) -> None:
        self._instance, self._tiles = instance, arguments.tiles
        self.paths = _checked_names(arguments, instance)
        problems = []
        for path in self.paths:
            try:
                check_writable(path)
            except InputError as error:
                problems.append(str(error))
        if problems and len(problems) == len(self.paths):
            raise InputError("\n  ".join(problems))
        for problem in problems:
            print(f"warning: {problem}; the other files will be written", file=sys.stderr)

    def write(self, result: "Result", origin: Origin) -> Written:
        """Write each file. One that fails does not keep the others from being written."""
        written = Written(paths=[], problems=[])
        for path in self.paths:
            try:
                check_writable(path)
                save(path, self._render(path.suffix.lower(), result, origin))
                written.paths.append(path)
            except InputError as error:
                written.problems.append(str(error))
        return written

    def _render(self, suffix: str, result: "Result", origin: Origin) -> str | bytes:
        if suffix == ".html":
            from lrp.showing.maps.page import render_map

            return render_map(self._instance, result.verdict, self._tiles)
        if suffix in _PICTURES:
            from lrp.showing.maps.picture import picture, plot

            return picture(plot(self._instance, result), suffix.removeprefix("."))
        if suffix == ".json":
            return render_solution(self._instance, result, origin)
        return _PLANS[suffix](self._instance, result.verdict)


def _checked_names(arguments: Namespace, instance: Instance) -> list[Path]:
    wanted = [(path, (".json", *_PLANS)) for path in arguments.out]
    if arguments.plot is not None:
        name = arguments.plot or f"{instance.name.split('/')[-1]}.png"
        wanted.append((Path(name), _PICTURES))
    if arguments.tiles is not None:
        tiles.check_url(arguments.tiles)
        has_page = any(path.suffix.lower() == ".html" for path, _ in wanted)
        if not (has_page and instance.rounding == GREAT_CIRCLE):
            raise InputError("--tiles goes with --plot NAME.html, and places in lat and lon")
    inputs = inputs_of(arguments)
    if arguments.start:
        inputs.append(arguments.start)
    for path, allowed in wanted:
        suffix = path.suffix.lower()
        if suffix not in allowed:
            raise InputError(f"{path}: the extension must be one of {', '.join(allowed)}")
        if suffix in (".geojson", *_PICTURES):
            geojson.require_coordinates(instance)
        if suffix == ".sol":
            smio_solution.require_one_type(instance)
        check_not_input(path, inputs)
        if would_be_read(path, arguments):
            raise InputError(
                f"{path} would be read as a table of the instance; choose another name"
            )
    return [path for path, _ in wanted]
