"""The options of each group, put into Hydra's store: it can take neither a path nor a pattern."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any

from hydra.core.config_store import ConfigStore
from omegaconf.errors import OmegaConfBaseException

from lrp.formats.named.catalogue import set_names
from lrp.formats.text import located
from lrp.formats.yaml_file import read_yaml
from lrp.lab.plan.overrides import literal, refuse_hydra_key
from lrp.locations import CONF, EXPERIMENTS
from lrp.model.errors import InputError, unknown
from lrp.solving.registry import bundled
from lrp.toolkit.fingerprint import short_hash

GROUPS = ("experiment", "problem", "instances", "algorithm", "params", "runner", "tracking")
YAML = (".yaml", ".yml")
Config = dict[str, Any]


def listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [] if value is None else [value]


@cache
def defaults() -> Config:
    """Every key, with the value that it has if nothing sets it."""
    content = read_yaml(CONF / "config.yaml")
    for entry in content.pop("defaults")[1:]:
        content |= {g: read_yaml(CONF / g / f"{name}.yaml") for g, name in entry.items() if name}
    return content


class Library:
    """The bundled options, and those in the user's configuration folder."""

    def __init__(self, folder: Path | None = None) -> None:
        self.folder = folder
        self.files = {g: {n: CONF / g / f"{n}.yaml" for n in bundled(g)} for g in GROUPS}
        self.files["experiment"] = {path.stem: path for path in sorted(EXPERIMENTS.glob("*.yaml"))}
        if folder is not None and not folder.is_dir():
            raise InputError(f"{folder}: there is no such configuration folder")
        for group, options in self.files.items():
            for path in sorted(folder.glob(f"{group}/*.y*ml")) if folder else []:
                if path.stem in options:
                    raise InputError(f"{path} has the name of a bundled {group}; rename it")
                options[path.stem] = path.absolute()

    def path(self, group: str, name: str) -> Path:
        if name.endswith(YAML):
            return Path(name).expanduser().absolute()
        if name not in self.files[group]:
            raise unknown("parameter set" if group == "params" else group, name, self.files[group])
        return self.files[group][name]

    def get_group_options(self, group: str, **_: Any) -> list[str]:
        """What glob() chooses from."""
        own = self.folder.glob(f"{group}/*.yaml") if self.folder else []
        sets = set_names() if group == "instances" else []
        return sorted({*self.files.get(group, []), *sets, *(path.stem for path in own)})

    def option(
        self, group: str, value: Any, chosen: Collection[str] = (), within: Sequence[Path] = ()
    ) -> str:
        """Hydra's name for this choice. `chosen` are the groups that the command line sets."""
        if group in ("instances", "algorithm"):
            names = [literal(str(each)) for each in listed(value)]
            content: Config = {group: {"sources": names} if group == "instances" else names}
            return _stored(group, "given", content)
        if isinstance(value, list):
            raise InputError(f"{group} takes one value, not a list")
        path = self.path(group, str(value))
        if CONF in path.parents:
            return path.stem
        content = read_yaml(path)
        with located(path):
            if group == "experiment":
                if path in within:
                    raise InputError("the experiment extends itself")
                bases = list(self._bases(content, path, chosen, [*within, path]))
                return _stored(
                    group, path.stem, self._experiment(content, path) | {"defaults": bases}
                )
            if group == "problem" and "target" in content:
                content = self._variant(content, path)
            if group in ("runner", "tracking"):
                _check_keys(content, defaults()[group], f"{group} setting")
                content = defaults()[group] | content
            return _stored(group, path.stem, {group: content})

    def _variant(self, content: Config, path: Path) -> Config:
        """The settings of a user's variant of the problem, which may extend a bundled problem."""
        base = str(content.get("extends") or "")
        settings = defaults()["problem"] | (read_yaml(self.path("problem", base)) if base else {})
        sources = [literal(str(_beside(path, each))) for each in listed(content.get("instances"))]
        return settings | {
            "instances": sources or settings["instances"],
            "file": literal(str(path)),
        }

    def _bases(
        self, content: Config, path: Path, chosen: Collection[str], within: Sequence[Path]
    ) -> Iterator[Any]:
        """The file's defaults list, with `extends` and each group that it sets by name."""
        entries = [*listed(content.pop("extends", None)), *listed(content.pop("defaults", None))]
        for group in ("problem", "runner", "tracking"):
            if isinstance(content.get(group), str):
                entries.append({group: content.pop(group)})
        problem = content.get("problem")
        if "problem" in chosen and isinstance(problem, dict) and problem.get("file"):
            # The parameters of this file's variant must not pass to the one that replaces it.
            del content["problem"]
        for entry in entries if "_self_" in entries else [*entries, "_self_"]:
            if entry == "_self_":
                yield entry
            elif entry not in ("config", "/config"):
                yield from self._base(entry, path, chosen, within)

    def _base(
        self, entry: Any, path: Path, chosen: Collection[str], within: Sequence[Path]
    ) -> Iterator[Any]:
        if not isinstance(entry, dict):
            group, _, name = str(entry).lstrip("/").partition("/")
            own = group not in GROUPS or (path.parent / str(entry)).exists()
            entry = {"experiment": entry} if own else {group: name}
        for key, value in entry.items():
            group = (str(key).split() or [""])[-1].lstrip("/").partition("@")[0]
            refuse_hydra_key(group)
            if group not in GROUPS:
                yield {f"/{group}@{str(key).partition('@')[2] or group}": value}
            elif value is not None and (group == "experiment" or group not in chosen):
                found = [str(_beside(path, each, ".yaml")) for each in listed(value)]
                for each in [found] if group in ("instances", "algorithm") else found:
                    name = self.option(group, each, chosen, within)
                    bundled_here = (CONF / group / f"{name}.yaml").exists()
                    yield f"/{group}/{name}@{group if bundled_here else '_global_'}"

    def _experiment(self, content: Config, path: Path) -> Config:
        """Writes out the short forms. Paths in an experiment file are relative to that file."""

        def anchored(value: Any) -> Any:
            return value if (found := _beside(path, value)) is value else literal(found)

        for key in content.keys() & {"hydra"}:
            refuse_hydra_key(f"{key}.{next(iter(content[key] or ['']))}")
        # A key of the user's own is a variable, if the file uses it; otherwise it is a slip.
        variables = set(re.findall(r"\$\{(\w+)", repr(content)))
        _check_keys(content, dict.fromkeys([*defaults(), *variables]), "key")
        for group in ("runner", "tracking", "table"):
            _check_keys(content.get(group, {}), defaults()[group], f"{group} setting")
        if "instances" in content:
            given = content["instances"]
            sources = listed(given.get("sources") if isinstance(given, dict) else given)
            content["instances"] = {"sources": list(map(anchored, sources))}
        if algorithms := content.pop("algorithm", None):
            content["variants"] = algorithms
        for part in [content, *(x for x in listed(content.get("sweep")) if isinstance(x, dict))]:
            if "variants" in part:
                part["variants"] = [
                    {k: anchored(x) if k in ("algorithm", "params") else x for k, x in v.items()}
                    for v in written_out(part["variants"])
                ]
            if isinstance(problem := part.get("problem"), dict) and problem.get("file"):
                problem["file"] = anchored(problem["file"])
        if isinstance(content.get("params"), str):
            content["params"] = read_yaml(self.path("params", _beside(path, content["params"])))
        return {"name": literal(path.stem), **content}


def written_out(variants: Any) -> list[Config]:
    """The variants as a list of settings. A bare name stands for `algorithm: name`."""
    return [each if isinstance(each, dict) else {"algorithm": each} for each in listed(variants)]


def _beside(path: Path, value: Any, suffix: str = "") -> Any:
    """The path of the file that `value` names in the folder of `path`, or else `value` itself."""
    for name in (value, value + suffix) if isinstance(value, str) else ():
        if (found := path.parent / name) != path and found.exists():
            return str(found)
    return value


def _stored(group: str, stem: str, content: Config) -> str:
    name = f"{re.sub('[^A-Za-z0-9]+', '-', stem)}_{short_hash(content)[:10]}"
    try:
        ConfigStore.instance().store(name, content, group, "_global_")
    except OmegaConfBaseException as error:
        raise InputError(str(error).splitlines()[0]) from None
    return name


def _check_keys(content: Any, known: Mapping[str, Any], kind: str) -> None:
    if not isinstance(content, dict):
        raise InputError(f"expected lines of '{kind}: value', not {content!r}")
    for key in content.keys() - known.keys():
        raise unknown(kind, key, known)
