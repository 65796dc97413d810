"""Turns the sources of an experiment into instances: sets, names, patterns, files and folders."""

import os
from collections.abc import Sequence
from fnmatch import fnmatchcase
from pathlib import Path
from typing import NamedTuple

from lrp.formats.named.catalogue import names
from lrp.formats.reading import instance_files
from lrp.formats.text import located
from lrp.model.errors import InputError, unknown

OWN_SET = "own"


class Entry(NamedTuple):
    set: str
    instance: str
    source: str  # what `read` takes


def select(sources: Sequence[str], only: Sequence[str]) -> list[Entry]:
    if not sources:
        raise InputError("name an experiment=, a problem= or some instances=")
    entries = _told_apart(list(dict.fromkeys(e for source in sources for e in _expand(source))))

    def matches(entry: Entry, pattern: str) -> bool:
        labels = entry.instance, entry.set, f"{entry.set}/{entry.instance}"
        return any(label == pattern or fnmatchcase(label, pattern) for label in labels)

    for pattern in only:
        if not any(matches(entry, pattern) for entry in entries):
            raise unknown("instance", pattern, {entry.instance for entry in entries})
    return [e for e in entries if not only or any(matches(e, pattern) for pattern in only)]


def _expand(source: str) -> list[Entry]:
    known = [name for name in names() if fnmatchcase(name, source) or name.startswith(source + "/")]
    if known:
        return [Entry(name.split("/")[0], name.split("/")[1], name) for name in known]
    if not os.path.exists(path := Path(source).expanduser().absolute()):
        error = unknown("instance or set", source, {*names(), *(n.split("/")[0] for n in names())})
        raise InputError(f"{error} Nor is there such a file or folder.")
    with located(path):
        if path.is_file() or instance_files(path):
            return [_own(OWN_SET, path)]
        members = sorted(
            p for p in path.iterdir() if p.name[0] not in ".~" and p.suffix not in (".sol", ".md")
        )
        if not members:
            raise InputError("the folder holds no instance")
    return [_own(path.resolve().name, member) for member in members]


def _own(group: str, path: Path) -> Entry:
    return Entry(group, path.resolve().name if path.is_dir() else path.stem, str(path))


def _told_apart(entries: list[Entry]) -> list[Entry]:
    """Two files of one name must not share a row of a table."""
    taken, result = set(), []
    for entry in entries:
        name, copies = entry.instance, 1
        while (entry.set, name) in taken:
            copies += 1
            name = f"{entry.instance} ({copies})"
        taken.add((entry.set, name))
        result.append(entry._replace(instance=name))
    return result
