"""Finds which of this computer's users has made a connection, where the system will say."""

import os
import socket
import sys
from pathlib import Path

_CONNECTIONS = Path("/proc/net/tcp")  # Linux lists each connection here, with its owner.
_ROOT = 0

Address = tuple[str, int]


def is_another_user(client: Address, server: Address) -> bool:
    """Return whether the client's end of a connection is known to belong to another user.

    Root does not count, since root can read any file, and relays connections for WSL.
    """
    try:
        rows = _CONNECTIONS.read_text().splitlines()
    except OSError:
        return False
    ends = [_as_listed(client), _as_listed(server)]
    owners = {int(fields[7]) for fields in map(str.split, rows) if fields[1:3] == ends}
    return bool(owners - {_ROOT, os.getuid()})


def _as_listed(address: Address) -> str:
    host, port = address
    return f"{int.from_bytes(socket.inet_aton(host), sys.byteorder):08X}:{port:04X}"
