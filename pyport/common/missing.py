"""Recognises the values that Python and pandas use for missing data."""


def is_missing(value: object) -> bool:
    """Say whether a value is None, NaN, or one of pandas' own marks for no value."""
    # pandas' own NA refuses to be compared, and we do not import pandas to know it.
    if value is None or type(value).__name__ in ("NAType", "NaTType"):
        return True
    return hasattr(value, "is_integer") and value != value
