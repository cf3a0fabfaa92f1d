"""What the readers of TOML and of sheets share."""

from collections.abc import Callable
from dataclasses import dataclass

from pyport.errors import InputError
from pyport.network import Network

MAX_SIZES = 100
TEXT_KEYS = ("name", "to")
LINE_KEYS = (*TEXT_KEYS, "length_miles", "rise_feet", "supply_tpd", "diameter_inches")
REQUIRED_KEYS = ("name", "length_miles")


@dataclass(frozen=True)
class NetworkFile:
    """A network, and a way to place in its file a fault that is found later."""

    network: Network
    place: Callable[[InputError], InputError]
