"""Helpers that several parts of the port share. Of the port, they import only `errors`."""
