"""Formats of the routing literature that we know and do not read."""

import re

from lrp.model.errors import InputError

_HEAD_LENGTH = 3000  # characters from which a format is told
_NUMBER = r"-?[\d.]+"
_KNOWN = {
    rf"\A\s*(?:\d+[ \t]+){{2}}\d+\s*\n\s*0(?:[ \t]+{_NUMBER}){{8}}\s*$": (
        "Li and Lim's",
        "shipments from one customer to another",
    ),
    r"(?i)^\s*StringID\s+Type\s": ("Schneider's E-VRPTW", "charging"),
    r"(?i)^\s*(ARISTAS_REQ|LISTA_ARISTAS_REQ)": ("the CARP's", "demands on edges"),
    r"(?i)^\s*(FLEET_SECTION|SATELLITES\s*:)": ("the two-echelon VRP's", "satellites"),
    r"<instance>\s*<info>": ("VRP-REP's XML", "its own elements"),
}


def refuse(text: str) -> None:
    """Raise an error that names the format of the text, if it is one that we do not read."""
    for pattern, (name, feature) in _KNOWN.items():
        if re.search(pattern, text[:_HEAD_LENGTH], re.MULTILINE):
            raise InputError(f"this is {name} format, with {feature}; lrp does not read it")
