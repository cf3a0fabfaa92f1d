"""Runs submissions one by one, and holds their output to a model deck's or to a page."""
