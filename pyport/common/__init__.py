"""Helpers that several parts of `pyport` share. From the rest of it they import only `errors`."""
