"""Turns a typed program into Python source and data. Nothing here needs a running machine."""
