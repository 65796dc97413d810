"""The upkeep of this repository. It is not part of the wheel."""
