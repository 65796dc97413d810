"""Reads a user's variant of the problem from its YAML file."""

from pathlib import Path

from lrp.formats.tables.columns.vocabulary import PART_OF
from lrp.formats.text import located
from lrp.formats.yaml_file import read_yaml
from lrp.model.errors import InputError, unknown
from lrp.solving.compared_texts import refuse_compared_texts
from lrp.solving.own_code import own_code
from lrp.solving.variant import ProblemVariant

_KEYS = ("name", "target", "extends", "instances", "columns", "parameters", "files", "best_known")
_PRICE = "price(route, data, parameters)"
_SIGNATURE = "evaluate(instance, verdict, columns, parameters)"


def read_variant(name: str | Path) -> ProblemVariant:
    """Read a variant from the YAML file at this path, and load its functions."""
    path = Path(name).expanduser().absolute()
    if path.suffix == ".py":
        raise InputError(f"{path}: a variant is a YAML file with the line 'target: {path.name}'")
    content = read_yaml(path)
    with located(path):
        for key in content:
            if key not in _KEYS:
                raise unknown("key", key, _KEYS)
        columns = content.get("columns") or {}
        parameters = content.get("parameters") or {}
        if not str(content.get("target")).endswith(".py"):
            raise InputError(f"give 'target', a Python file with {_PRICE}")
        if not isinstance(parameters, dict):
            raise InputError("'parameters' must be lines of 'name: value'")
        if not (isinstance(columns, dict) and all(isinstance(x, dict) for x in columns.values())):
            raise InputError("write 'columns' as in {customers: {priority: 1}}, with each default")
        for table in columns:
            if table not in PART_OF:
                raise unknown("table", table, PART_OF)
        files = content.get("files") or []
        best_known = str(content.get("best_known") or "")
        if best_known and isinstance(files, list):
            files = [*files, best_known]
        code = own_code(path.parent, str(content["target"]), files)
        if not callable(getattr(code.module, "price", None)):
            code.function("evaluate", f"{_PRICE}, nor {_SIGNATURE}")
    defaults = {
        table: {str(column): default for column, default in own.items()}
        for table, own in columns.items()
    }
    variant = ProblemVariant(
        name=str(content.get("name", path.stem)),
        code=code,
        defaults=defaults,
        parameters=parameters,
        best_known=best_known,
    )
    if variant.has_price:
        with located(path):
            refuse_compared_texts(code.sources)
    return variant
