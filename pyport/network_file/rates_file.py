"""A set of rates, kept in a file of its own."""

import os
import tomllib

from pyport.common.files import MAX_FILE_BYTES, Source, read_bytes
from pyport.errors import InputError
from pyport.network import Rates, read_rate


def read_rates_file(path: str | os.PathLike[str]) -> dict[str, float]:
    """Return the rates that a TOML file sets, keyed by the fields of `Rates`."""
    source = Source.of(*read_bytes(path, MAX_FILE_BYTES))
    try:
        document = tomllib.loads(source.text)
        rates = dict(read_rate(k, str(v)) for k, v in document.get("rates", document).items())
        Rates(**rates)
    except (InputError, tomllib.TOMLDecodeError) as error:
        raise source.fault(str(error)) from None
    return rates
