"""The flags whose value may be left out, and the value that each then has."""

import re
from collections.abc import Iterator, Sequence

from lrp.showing.maps.tiles import OPENSTREETMAP

# The values of Hydra's flags. The first of each is its default.
CHOICES = {
    "--cfg": ("job",),
    "--info": ("all", "config", "defaults", "defaults-tree", "plugins", "searchpath"),
}
_LONG_FORMS = {"-c": "--cfg", "-i": "--info"}
_SHORTEST_TILES = "--til"  # a shorter beginning could be that of --time-limit


def with_values(words: Sequence[str]) -> Iterator[str]:
    """Fill in the default of a flag that has no value, or it would take the setting after it."""
    for word, following in zip(words, [*words[1:], ""]):
        is_tiles = word.startswith(_SHORTEST_TILES) and "--tiles".startswith(word)
        if is_tiles and not re.search(r"://|\{", following):
            yield f"--tiles={OPENSTREETMAP}"
            continue
        yield word
        choices = CHOICES.get(_LONG_FORMS.get(word, word))
        if choices and following not in choices:
            yield choices[0]
