"""Turns the sources of an experiment into instances: sets, names, patterns, files and folders."""

import os
from collections.abc import Sequence
from fnmatch import fnmatchcase
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from lrp.formats.named.catalogue import names
from lrp.formats.reading import instance_files
from lrp.formats.text import located
from lrp.model.errors import InputError, unknown

OWN_SET = "own"  # the set of a user's instances that are named one by one


class ListedInstance(NamedTuple):
    """One instance of an experiment, with the names under which tables show it."""

    set: str
    instance: str
    source: str  # what `read` takes


def select(sources: Sequence[str], only: Sequence[str]) -> list[ListedInstance]:
    """Return the sources' instances; if `only` has names or patterns, those that match one."""
    if not sources:
        raise InputError("name an experiment=, a problem= or some instances=")
    expanded = chain.from_iterable(map(_expand, sources))
    entries = _told_apart(list(dict.fromkeys(expanded)))
    if not only:
        return entries
    for pattern in only:
        if not any(_matches(entry, pattern) for entry in entries):
            raise unknown("instance", pattern, {entry.instance for entry in entries})
    return [entry for entry in entries if any(_matches(entry, pattern) for pattern in only)]


def _matches(entry: ListedInstance, pattern: str) -> bool:
    labels = entry.instance, entry.set, f"{entry.set}/{entry.instance}"
    return any(label == pattern or fnmatchcase(label, pattern) for label in labels)


def _expand(source: str) -> list[ListedInstance]:
    known = [name for name in names() if fnmatchcase(name, source) or name.startswith(source + "/")]
    if known:
        return list(map(_named, known))
    path = Path(source).expanduser().absolute()
    if not os.path.exists(path):
        sets = {_named(name).set for name in names()}
        error = unknown("instance or set", source, {*names(), *sets})
        raise InputError(f"{error} Nor is there such a file or folder.")
    with located(path):
        if path.is_file() or instance_files(path):
            return [_own(OWN_SET, path)]
        members = sorted(filter(_may_be_instance, path.iterdir()))
        if not members:
            raise InputError("the folder holds no instance")
    return [_own(path.resolve().name, member) for member in members]


def _may_be_instance(path: Path) -> bool:
    """Hidden files, editors' locks, solutions and notes may lie among the instances of a folder."""
    return not path.name.startswith((".", "~")) and path.suffix not in (".sol", ".md")


def _named(name: str) -> ListedInstance:
    set_name, _, instance = name.partition("/")
    return ListedInstance(set_name, instance, name)


def _own(set_name: str, path: Path) -> ListedInstance:
    return ListedInstance(set_name, path.resolve().name if path.is_dir() else path.stem, str(path))


def _told_apart(entries: list[ListedInstance]) -> list[ListedInstance]:
    """Two files of one name must not share a row of a table."""
    taken = set()
    result = []
    for entry in entries:
        name = entry.instance
        copies = 1
        while (entry.set, name) in taken:
            copies += 1
            name = f"{entry.instance} ({copies})"
        taken.add((entry.set, name))
        result.append(entry._replace(instance=name))
    return result
