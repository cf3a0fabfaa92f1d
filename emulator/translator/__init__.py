"""From a typed program to Python source and data. It needs no live machine."""
