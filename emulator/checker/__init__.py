"""Turns trees into a typed program, lays out its storage, and finds IBM's compile errors."""
