"""The address of the map tiles behind an HTML plan, and the credit that goes with them."""

import re

from lrp.model.errors import InputError

OPENSTREETMAP = "https://tile.openstreetmap.org/{z}/{x}/{y}.png"
_CREDIT = {
    "credit": "© OpenStreetMap contributors",
    "link": "https://www.openstreetmap.org/copyright",
}
_HOST = re.compile(r"https?://(?:[^/@\s]*@)?([^/:?#\s]+|\[[^\]]+\])\S*", re.IGNORECASE)


def check_url(url: str) -> None:
    """Refuse an address of tiles that is not HTTP, or that lacks {z}, {x} or {y}."""
    if not (_HOST.fullmatch(url) and all(part in url.lower() for part in ("{z}", "{x}", "{y}"))):
        raise InputError(f"--tiles is '{url}'; write an address such as {OPENSTREETMAP}")


def tile_source(url: str) -> dict[str, str]:
    """The address and the credit for the map. A server other than OpenStreetMap's is named."""
    found = _HOST.fullmatch(url)
    host = found[1].lower().removeprefix("{s}.") if found else ""
    own = f".{host}".endswith(".openstreetmap.org")
    # Leaflet's addresses have {s} for any of a server's subdomains, and {r} for sharper tiles.
    address = url.replace("{s}", "a").replace("{r}", "")
    return {"url": address, **(_CREDIT if own else {"credit": f"Tiles from {host}"})}
